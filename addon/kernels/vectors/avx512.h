// A vector of doubles in AVX-512.

// Two operations are masked with all ones because GCC 12 warns about its own header on the unmasked forms.
struct Vector {
  using Mask = __mmask8;
  static constexpr Index kLanes = 8;
  __m512d v;

  static Vector all(double x) { return {_mm512_set1_pd(x)}; }
  static Vector load(const double* p) { return {_mm512_loadu_pd(p)}; }
  static Vector load(const float* p) { return {_mm512_maskz_cvtps_pd(0xff, _mm256_loadu_ps(p))}; }
  template <class S>
  static Vector gather(const S* p, Index stride) {
    return {_mm512_setr_pd(p[0], p[stride], p[2 * stride], p[3 * stride], p[4 * stride], p[5 * stride], p[6 * stride],
                           p[7 * stride])};
  }
  void store(double* p) const { _mm512_storeu_pd(p, v); }
};

inline Vector operator+(Vector a, Vector b) { return {_mm512_add_pd(a.v, b.v)}; }
inline Vector operator-(Vector a, Vector b) { return {_mm512_sub_pd(a.v, b.v)}; }
inline Vector operator*(Vector a, Vector b) { return {_mm512_mul_pd(a.v, b.v)}; }
inline Vector operator/(Vector a, Vector b) { return {_mm512_div_pd(a.v, b.v)}; }
inline Vector::Mask greater(Vector a, Vector b) { return _mm512_cmp_pd_mask(a.v, b.v, _CMP_GT_OQ); }
inline Vector select(Vector::Mask mask, Vector a, Vector b) { return {_mm512_mask_blend_pd(mask, b.v, a.v)}; }
inline Vector abs(Vector a) { return {_mm512_abs_pd(a.v)}; }
inline Vector max(Vector a, Vector b) { return {_mm512_maskz_max_pd(0xff, a.v, b.v)}; }
inline Vector mulAdd(Vector a, Vector b, Vector c) { return {_mm512_fmadd_pd(a.v, b.v, c.v)}; }
inline Vector productError(Vector a, Vector b, Vector p) { return {_mm512_fmsub_pd(a.v, b.v, p.v)}; }

#include "kernels/vectors/fused-lane.h"
