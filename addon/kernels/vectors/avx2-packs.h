// Registers of AVX2 in either precision. kernels/dense/elements.h says what the operations do.

template <class R>
struct Pack;

/** A mask of the first `words` of 32 bits. */
inline __m256i firstWords(Index words) {
  return _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(words)), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

template <>
struct Pack<double> {
  static constexpr Index kLanes = 4;
  __m256d v;

  static Pack all(double x) { return {_mm256_set1_pd(x)}; }
  static Pack load(const double* p) { return {_mm256_loadu_pd(p)}; }
  static Pack load(const double* p, Index count) { return {_mm256_maskload_pd(p, firstWords(2 * count))}; }
  void store(double* p) const { _mm256_storeu_pd(p, v); }
  void store(double* p, Index count) const { _mm256_maskstore_pd(p, firstWords(2 * count), v); }

  Pack operator+(Pack b) const { return {_mm256_add_pd(v, b.v)}; }
  Pack operator*(Pack b) const { return {_mm256_mul_pd(v, b.v)}; }
  Pack operator/(Pack b) const { return {_mm256_div_pd(v, b.v)}; }
  Pack minus(Pack a, Pack b) const { return {_mm256_fnmadd_pd(a.v, b.v, v)}; }
  Pack abs() const { return {_mm256_andnot_pd(_mm256_set1_pd(-0.0), v)}; }
  Pack max(Pack b) const { return {_mm256_max_pd(v, b.v)}; }
  Pack ifAbove(Pack b, Pack yes, Pack no) const {
    return {_mm256_blendv_pd(no.v, yes.v, _mm256_cmp_pd(v, b.v, _CMP_GT_OQ))};
  }
  Pack lane(int k) const {
    const __m256i words = _mm256_set1_epi64x((std::int64_t{2 * k + 1} << 32) + 2 * k);
    return {_mm256_castps_pd(_mm256_permutevar8x32_ps(_mm256_castpd_ps(v), words))};
  }
  template <int d>
  Pack exchanged() const {
    return {d == 1 ? _mm256_permute_pd(v, 5) : _mm256_permute2f128_pd(v, v, 1)};
  }
};

template <>
struct Pack<float> {
  static constexpr Index kLanes = 8;
  __m256 v;

  static Pack all(float x) { return {_mm256_set1_ps(x)}; }
  static Pack load(const float* p) { return {_mm256_loadu_ps(p)}; }
  static Pack load(const float* p, Index count) { return {_mm256_maskload_ps(p, firstWords(count))}; }
  void store(float* p) const { _mm256_storeu_ps(p, v); }
  void store(float* p, Index count) const { _mm256_maskstore_ps(p, firstWords(count), v); }

  Pack operator+(Pack b) const { return {_mm256_add_ps(v, b.v)}; }
  Pack operator*(Pack b) const { return {_mm256_mul_ps(v, b.v)}; }
  Pack operator/(Pack b) const { return {_mm256_div_ps(v, b.v)}; }
  Pack minus(Pack a, Pack b) const { return {_mm256_fnmadd_ps(a.v, b.v, v)}; }
  Pack abs() const { return {_mm256_andnot_ps(_mm256_set1_ps(-0.0f), v)}; }
  Pack max(Pack b) const { return {_mm256_max_ps(v, b.v)}; }
  Pack ifAbove(Pack b, Pack yes, Pack no) const {
    return {_mm256_blendv_ps(no.v, yes.v, _mm256_cmp_ps(v, b.v, _CMP_GT_OQ))};
  }
  Pack lane(int k) const { return {_mm256_permutevar8x32_ps(v, _mm256_set1_epi32(k))}; }
  template <int d>
  Pack exchanged() const {
    if constexpr (d <= 2) return {_mm256_permute_ps(v, d == 1 ? 0xb1 : 0x4e)};
    return {_mm256_permute2f128_ps(v, v, 1)};
  }
};
