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
};

inline Vector operator+(Vector a, Vector b) { return {_mm256_add_pd(a.v, b.v)}; }
inline Vector operator-(Vector a, Vector b) { return {_mm256_sub_pd(a.v, b.v)}; }
inline Vector operator*(Vector a, Vector b) { return {_mm256_mul_pd(a.v, b.v)}; }
inline Vector operator/(Vector a, Vector b) { return {_mm256_div_pd(a.v, b.v)}; }
inline Vector::Mask greater(Vector a, Vector b) { return _mm256_cmp_pd(a.v, b.v, _CMP_GT_OQ); }
inline Vector select(Vector::Mask mask, Vector a, Vector b) { return {_mm256_blendv_pd(b.v, a.v, mask)}; }
inline Vector abs(Vector a) { return {_mm256_andnot_pd(_mm256_set1_pd(-0.0), a.v)}; }
inline Vector max(Vector a, Vector b) { return {_mm256_max_pd(a.v, b.v)}; }
inline Vector mulAdd(Vector a, Vector b, Vector c) { return {_mm256_fmadd_pd(a.v, b.v, c.v)}; }
inline Vector productError(Vector a, Vector b, Vector p) { return {_mm256_fmsub_pd(a.v, b.v, p.v)}; }

#include "kernels/vectors/fused-lane.h"
