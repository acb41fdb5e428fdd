// A vector of doubles in Neon.

struct Vector {
  using Mask = uint64x2_t;
  static constexpr Index kLanes = 2;
  float64x2_t v;

  static Vector all(double x) { return {vdupq_n_f64(x)}; }
  static Vector load(const double* p) { return {vld1q_f64(p)}; }
  static Vector load(const float* p) { return {vcvt_f64_f32(vld1_f32(p))}; }
  template <class S>
  static Vector gather(const S* p, Index stride) {
    return {vsetq_lane_f64(p[stride], vdupq_n_f64(p[0]), 1)};
  }
  void store(double* p) const { vst1q_f64(p, v); }
  void store(float* p) const { vst1_f32(p, vcvt_f32_f64(v)); }
};

inline Vector operator+(Vector a, Vector b) { return {vaddq_f64(a.v, b.v)}; }
inline Vector operator-(Vector a, Vector b) { return {vsubq_f64(a.v, b.v)}; }
inline Vector operator*(Vector a, Vector b) { return {vmulq_f64(a.v, b.v)}; }
inline Vector operator/(Vector a, Vector b) { return {vdivq_f64(a.v, b.v)}; }
inline Vector::Mask greater(Vector a, Vector b) { return vcgtq_f64(a.v, b.v); }
inline Vector select(Vector::Mask mask, Vector a, Vector b) { return {vbslq_f64(mask, a.v, b.v)}; }
inline Vector abs(Vector a) { return {vabsq_f64(a.v)}; }
inline Vector max(Vector a, Vector b) { return {vmaxq_f64(a.v, b.v)}; }
inline Vector min(Vector a, Vector b) { return {vminq_f64(a.v, b.v)}; }
inline Vector sqrt(Vector a) { return {vsqrtq_f64(a.v)}; }
inline Vector operator-(Vector a) { return {vnegq_f64(a.v)}; }
inline Vector binade(Vector a) {
  return {vreinterpretq_f64_u64(vandq_u64(vreinterpretq_u64_f64(vdupq_n_f64(HUGE_VAL)), vreinterpretq_u64_f64(a.v)))};
}
inline bool any(Vector::Mask mask) { return vmaxvq_u32(vreinterpretq_u32_u64(mask)) != 0; }
inline Vector negMulAdd(Vector a, Vector b, Vector c) { return {vfmsq_f64(c.v, a.v, b.v)}; }
inline Vector mulAdd(Vector a, Vector b, Vector c) { return {vfmaq_f64(c.v, a.v, b.v)}; }
inline Vector productError(Vector a, Vector b, Vector p) { return {vfmaq_f64(vnegq_f64(p.v), a.v, b.v)}; }

inline void transpose(Vector (&m)[2]) {
  const float64x2_t first = vzip1q_f64(m[0].v, m[1].v), second = vzip2q_f64(m[0].v, m[1].v);
  m[0].v = first, m[1].v = second;
}

#include "kernels/vectors/fused-lane.h"
