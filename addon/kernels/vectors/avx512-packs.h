// Registers of AVX-512 in either precision. kernels/dense/elements.h says what the operations do.

template <class R>
struct Pack;

// Some operations are masked with all ones because GCC 12 warns about its own header on the unmasked forms.
template <>
struct Pack<double> {
  static constexpr Index kLanes = 8;
  __m512d v;

  static __mmask8 first(Index count) { return static_cast<__mmask8>((1u << count) - 1); }
  static Pack all(double x) { return {_mm512_set1_pd(x)}; }
  static Pack load(const double* p) { return {_mm512_loadu_pd(p)}; }
  static Pack load(const double* p, Index count) { return {_mm512_maskz_loadu_pd(first(count), p)}; }
  void store(double* p) const { _mm512_storeu_pd(p, v); }
  void store(double* p, Index count) const { _mm512_mask_storeu_pd(p, first(count), v); }

  Pack operator+(Pack b) const { return {_mm512_add_pd(v, b.v)}; }
  Pack operator*(Pack b) const { return {_mm512_mul_pd(v, b.v)}; }
  Pack operator/(Pack b) const { return {_mm512_div_pd(v, b.v)}; }
  Pack minus(Pack a, Pack b) const { return {_mm512_fnmadd_pd(a.v, b.v, v)}; }
  Pack abs() const { return {_mm512_abs_pd(v)}; }
  Pack max(Pack b) const { return {_mm512_maskz_max_pd(0xff, v, b.v)}; }
  Pack ifAbove(Pack b, Pack yes, Pack no) const {
    return {_mm512_mask_blend_pd(_mm512_cmp_pd_mask(v, b.v, _CMP_GT_OQ), no.v, yes.v)};
  }
  Pack lane(int k) const { return {_mm512_maskz_permutexvar_pd(0xff, _mm512_set1_epi64(k), v)}; }
  template <int d>
  Pack exchanged() const {
    if constexpr (d == 1) return {_mm512_maskz_permute_pd(0xff, v, 0x55)};
    return {_mm512_maskz_shuffle_f64x2(0xff, v, v, d == 2 ? 0xb1 : 0x4e)};
  }
};

template <>
struct Pack<float> {
  static constexpr Index kLanes = 16;
  __m512 v;

  static __mmask16 first(Index count) { return static_cast<__mmask16>((1u << count) - 1); }
  static Pack all(float x) { return {_mm512_set1_ps(x)}; }
  static Pack load(const float* p) { return {_mm512_loadu_ps(p)}; }
  static Pack load(const float* p, Index count) { return {_mm512_maskz_loadu_ps(first(count), p)}; }
  void store(float* p) const { _mm512_storeu_ps(p, v); }
  void store(float* p, Index count) const { _mm512_mask_storeu_ps(p, first(count), v); }

  Pack operator+(Pack b) const { return {_mm512_add_ps(v, b.v)}; }
  Pack operator*(Pack b) const { return {_mm512_mul_ps(v, b.v)}; }
  Pack operator/(Pack b) const { return {_mm512_div_ps(v, b.v)}; }
  Pack minus(Pack a, Pack b) const { return {_mm512_fnmadd_ps(a.v, b.v, v)}; }
  Pack abs() const { return {_mm512_abs_ps(v)}; }
  Pack max(Pack b) const { return {_mm512_maskz_max_ps(0xffff, v, b.v)}; }
  Pack ifAbove(Pack b, Pack yes, Pack no) const {
    return {_mm512_mask_blend_ps(_mm512_cmp_ps_mask(v, b.v, _CMP_GT_OQ), no.v, yes.v)};
  }
  Pack lane(int k) const { return {_mm512_maskz_permutexvar_ps(0xffff, _mm512_set1_epi32(k), v)}; }
  template <int d>
  Pack exchanged() const {
    if constexpr (d <= 2) return {_mm512_maskz_permute_ps(0xffff, v, d == 1 ? 0xb1 : 0x4e)};
    return {_mm512_maskz_shuffle_f32x4(0xffff, v, v, d == 4 ? 0xb1 : 0x4e)};
  }
};
