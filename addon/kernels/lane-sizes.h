// The magnitudes of real or complex elements, one to a lane. Each instruction set includes this.

/** Part 0 or 1 of consecutive elements. */
template <class V, class T>
inline V partAt(const T* x, int part) {
  if constexpr (kComplex<T>) {
    return V::gather(partsOf(x) + part, 2);
  } else {
    return V::load(x);
  }
}

/** abs1 of consecutive elements. */
template <class V, class T>
inline V sizeAt(const T* x) {
  const V size = abs(partAt<V>(x, 0));
  return kComplex<T> ? size + abs(partAt<V>(x, 1)) : size;
}

template <class V>
struct Unpacked {
  explicit Unpacked(V v) { v.store(lanes); }
  double lanes[V::kLanes];
};

template <class V>
inline double greatestOf(V v, double greatest) {
  for (const double lane : Unpacked<V>(v).lanes) greatest = lane > greatest ? lane : greatest;
  return greatest;
}

template <class V>
inline double leastOf(V v, double least) {
  for (const double lane : Unpacked<V>(v).lanes) least = lane < least ? lane : least;
  return least;
}

/** For a sum of magnitudes, which unlike a maximum remembers a NaN on every processor. */
template <class V>
inline bool hasNaN(V sum) {
  double total = 0;
  for (const double lane : Unpacked<V>(sum).lanes) total += lane;
  return total != total;
}
