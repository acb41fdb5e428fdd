// A vector of doubles in AVX2.

struct Vector {
  using Mask = __m256d;
  static constexpr Index kLanes = 4;
  __m256d v;

  static Vector all(double x) { return {_mm256_set1_pd(x)}; }
  static Vector load(const double* p) { return {_mm256_loadu_pd(p)}; }
  static Vector load(const float* p) { return {_mm256_cvtps_pd(_mm_loadu_ps(p))}; }
  template <class S>
  static Vector gather(const S* p, Index stride) {
    return {_mm256_setr_pd(p[0], p[stride], p[2 * stride], p[3 * stride])};
  }
  void store(double* p) const { _mm256_storeu_pd(p, v); }
  void store(float* p) const { _mm_storeu_ps(p, _mm256_cvtpd_ps(v)); }
};

inline Vector operator+(Vector a, Vector b) { return {_mm256_add_pd(a.v, b.v)}; }
inline Vector operator-(Vector a, Vector b) { return {_mm256_sub_pd(a.v, b.v)}; }
inline Vector operator*(Vector a, Vector b) { return {_mm256_mul_pd(a.v, b.v)}; }
inline Vector operator/(Vector a, Vector b) { return {_mm256_div_pd(a.v, b.v)}; }
inline Vector::Mask greater(Vector a, Vector b) { return _mm256_cmp_pd(a.v, b.v, _CMP_GT_OQ); }
inline Vector select(Vector::Mask mask, Vector a, Vector b) { return {_mm256_blendv_pd(b.v, a.v, mask)}; }
inline Vector abs(Vector a) { return {_mm256_andnot_pd(_mm256_set1_pd(-0.0), a.v)}; }
inline Vector max(Vector a, Vector b) { return {_mm256_max_pd(a.v, b.v)}; }
inline Vector min(Vector a, Vector b) { return {_mm256_min_pd(a.v, b.v)}; }
inline Vector sqrt(Vector a) { return {_mm256_sqrt_pd(a.v)}; }
inline Vector operator-(Vector a) { return {_mm256_xor_pd(_mm256_set1_pd(-0.0), a.v)}; }
inline Vector binade(Vector a) { return {_mm256_and_pd(_mm256_set1_pd(HUGE_VAL), a.v)}; }
inline bool any(Vector::Mask mask) { return _mm256_movemask_pd(mask) != 0; }
inline Vector negMulAdd(Vector a, Vector b, Vector c) { return {_mm256_fnmadd_pd(a.v, b.v, c.v)}; }
inline Vector mulAdd(Vector a, Vector b, Vector c) { return {_mm256_fmadd_pd(a.v, b.v, c.v)}; }
inline Vector productError(Vector a, Vector b, Vector p) { return {_mm256_fmsub_pd(a.v, b.v, p.v)}; }

inline void transpose(Vector (&m)[4]) {
  const __m256d even01 = _mm256_unpacklo_pd(m[0].v, m[1].v), odd01 = _mm256_unpackhi_pd(m[0].v, m[1].v);
  const __m256d even23 = _mm256_unpacklo_pd(m[2].v, m[3].v), odd23 = _mm256_unpackhi_pd(m[2].v, m[3].v);
  m[0].v = _mm256_permute2f128_pd(even01, even23, 0x20), m[1].v = _mm256_permute2f128_pd(odd01, odd23, 0x20);
  m[2].v = _mm256_permute2f128_pd(even01, even23, 0x31), m[3].v = _mm256_permute2f128_pd(odd01, odd23, 0x31);
}

#include "kernels/vectors/fused-lane.h"
