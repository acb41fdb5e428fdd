// One number with the operations of a vector: for the ends of columns, and for CPUs without vectors.
// Each instruction set includes this in its own namespace, and then defines mulAdd, negMulAdd and productError.

struct Lane {
  using Mask = bool;
  static constexpr Index kLanes = 1;
  double v;

  static Lane all(double x) { return {x}; }
  static Lane load(const double* p) { return {*p}; }
  static Lane load(const float* p) { return {*p}; }
  template <class S>
  static Lane gather(const S* p, Index) {
    return {*p};
  }
  void store(double* p) const { *p = v; }
  void store(float* p) const { *p = static_cast<float>(v); }
};

inline Lane operator+(Lane a, Lane b) { return {a.v + b.v}; }
inline Lane operator-(Lane a, Lane b) { return {a.v - b.v}; }
inline Lane operator*(Lane a, Lane b) { return {a.v * b.v}; }
inline Lane operator/(Lane a, Lane b) { return {a.v / b.v}; }
inline Lane::Mask greater(Lane a, Lane b) { return a.v > b.v; }
inline Lane select(Lane::Mask mask, Lane a, Lane b) { return {mask ? a.v : b.v}; }
inline Lane abs(Lane a) { return {std::fabs(a.v)}; }
inline Lane max(Lane a, Lane b) { return {a.v > b.v ? a.v : b.v}; }
inline Lane min(Lane a, Lane b) { return {a.v < b.v ? a.v : b.v}; }
inline Lane sqrt(Lane a) { return {std::sqrt(a.v)}; }
inline Lane operator-(Lane a) { return {-a.v}; }
inline bool any(Lane::Mask mask) { return mask; }

/** The greatest power of two up to |a|: 0 for a subnormal number, and infinity for one that is not finite. */
inline Lane binade(Lane a) {
  return {std::bit_cast<double>(std::bit_cast<std::uint64_t>(a.v) & std::bit_cast<std::uint64_t>(HUGE_VAL))};
}

/** Exchanges lane i of m[j] with lane j of m[i]. */
inline void transpose(Lane (&)[1]) {}
