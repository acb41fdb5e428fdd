// Registers of Neon in either precision. kernels/dense/elements.h says what the operations do.

template <class R>
struct Pack;

template <>
struct Pack<double> {
  static constexpr Index kLanes = 2;
  float64x2_t v;

  static Pack all(double x) { return {vdupq_n_f64(x)}; }
  static Pack load(const double* p) { return {vld1q_f64(p)}; }
  static Pack load(const double* p, Index) { return {vsetq_lane_f64(*p, vdupq_n_f64(0), 0)}; }
  void store(double* p) const { vst1q_f64(p, v); }
  void store(double* p, Index) const { *p = vgetq_lane_f64(v, 0); }

  Pack operator+(Pack b) const { return {vaddq_f64(v, b.v)}; }
  Pack operator*(Pack b) const { return {vmulq_f64(v, b.v)}; }
  Pack operator/(Pack b) const { return {vdivq_f64(v, b.v)}; }
  Pack minus(Pack a, Pack b) const { return {vfmsq_f64(v, a.v, b.v)}; }
  Pack abs() const { return {vabsq_f64(v)}; }
  Pack max(Pack b) const { return ifAbove(b, *this, b); }
  Pack ifAbove(Pack b, Pack yes, Pack no) const { return {vbslq_f64(vcgtq_f64(v, b.v), yes.v, no.v)}; }
  Pack lane(int k) const { return {k == 0 ? vdupq_laneq_f64(v, 0) : vdupq_laneq_f64(v, 1)}; }
  template <int>
  Pack exchanged() const {
    return {vextq_f64(v, v, 1)};
  }
};

template <>
struct Pack<float> {
  static constexpr Index kLanes = 4;
  float32x4_t v;

  static Pack all(float x) { return {vdupq_n_f32(x)}; }
  static Pack load(const float* p) { return {vld1q_f32(p)}; }
  static Pack load(const float* p, Index count) {
    const float lanes[] = {p[0], count > 1 ? p[1] : 0, count > 2 ? p[2] : 0, 0};
    return load(lanes);
  }
  void store(float* p) const { vst1q_f32(p, v); }
  void store(float* p, Index count) const {
    p[0] = vgetq_lane_f32(v, 0);
    if (count > 1) p[1] = vgetq_lane_f32(v, 1);
    if (count > 2) p[2] = vgetq_lane_f32(v, 2);
  }

  Pack operator+(Pack b) const { return {vaddq_f32(v, b.v)}; }
  Pack operator*(Pack b) const { return {vmulq_f32(v, b.v)}; }
  Pack operator/(Pack b) const { return {vdivq_f32(v, b.v)}; }
  Pack minus(Pack a, Pack b) const { return {vfmsq_f32(v, a.v, b.v)}; }
  Pack abs() const { return {vabsq_f32(v)}; }
  Pack max(Pack b) const { return ifAbove(b, *this, b); }
  Pack ifAbove(Pack b, Pack yes, Pack no) const { return {vbslq_f32(vcgtq_f32(v, b.v), yes.v, no.v)}; }
  Pack lane(int k) const {
    float lanes[kLanes];
    store(lanes);
    return all(lanes[k]);
  }
  template <int d>
  Pack exchanged() const {
    return {d == 1 ? vrev64q_f32(v) : vextq_f32(v, v, 2)};
  }
};
