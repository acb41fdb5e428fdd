// A vector of doubles in AVX-512.

// Some operations are masked with all ones because GCC 12 warns about its own header on the unmasked forms.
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
  void store(float* p) const { _mm256_storeu_ps(p, _mm512_maskz_cvtpd_ps(0xff, v)); }
};

inline Vector operator+(Vector a, Vector b) { return {_mm512_add_pd(a.v, b.v)}; }
inline Vector operator-(Vector a, Vector b) { return {_mm512_sub_pd(a.v, b.v)}; }
inline Vector operator*(Vector a, Vector b) { return {_mm512_mul_pd(a.v, b.v)}; }
inline Vector operator/(Vector a, Vector b) { return {_mm512_div_pd(a.v, b.v)}; }
inline Vector::Mask greater(Vector a, Vector b) { return _mm512_cmp_pd_mask(a.v, b.v, _CMP_GT_OQ); }
inline Vector select(Vector::Mask mask, Vector a, Vector b) { return {_mm512_mask_blend_pd(mask, b.v, a.v)}; }
inline Vector abs(Vector a) { return {_mm512_abs_pd(a.v)}; }
inline Vector max(Vector a, Vector b) { return {_mm512_maskz_max_pd(0xff, a.v, b.v)}; }
inline Vector min(Vector a, Vector b) { return {_mm512_maskz_min_pd(0xff, a.v, b.v)}; }
inline Vector sqrt(Vector a) { return {_mm512_maskz_sqrt_pd(0xff, a.v)}; }
inline Vector operator-(Vector a) {
  return {_mm512_castsi512_pd(_mm512_xor_si512(_mm512_castpd_si512(_mm512_set1_pd(-0.0)), _mm512_castpd_si512(a.v)))};
}
inline Vector binade(Vector a) {
  const __m512i exponent = _mm512_castpd_si512(_mm512_set1_pd(HUGE_VAL));
  return {_mm512_castsi512_pd(_mm512_and_si512(exponent, _mm512_castpd_si512(a.v)))};
}
inline bool any(Vector::Mask mask) { return mask != 0; }
inline Vector negMulAdd(Vector a, Vector b, Vector c) { return {_mm512_fnmadd_pd(a.v, b.v, c.v)}; }
inline Vector mulAdd(Vector a, Vector b, Vector c) { return {_mm512_fmadd_pd(a.v, b.v, c.v)}; }
inline Vector productError(Vector a, Vector b, Vector p) { return {_mm512_fmsub_pd(a.v, b.v, p.v)}; }

/** Three perfect shuffles. */
inline void transpose(Vector (&m)[8]) {
  const __m512i low = _mm512_set_epi64(11, 3, 10, 2, 9, 1, 8, 0), high = _mm512_set_epi64(15, 7, 14, 6, 13, 5, 12, 4);
  UNROLLED for (int round = 0; round < 3; round++) {
    Vector shuffled[8];
    UNROLLED for (int k = 0; k < 4; k++) {
      shuffled[2 * k].v = _mm512_permutex2var_pd(m[k].v, low, m[k + 4].v);
      shuffled[2 * k + 1].v = _mm512_permutex2var_pd(m[k].v, high, m[k + 4].v);
    }
    UNROLLED for (int k = 0; k < 8; k++) m[k] = shuffled[k];
  }
}

#include "kernels/vectors/fused-lane.h"
