// The problems that share a vector: their way in and out of the lanes, their memory, and the verdict on each.

class Group {
 public:
  const Batch& batch;
  const Index n;

  /** `places` tells where each number of a stored matrix goes in a Square. Spare lanes repeat the last problem. */
  Group(const Batch& given, Index first, Index used, const Int* places, double* work)
      : batch(given), n(given.n), first_(first), used_(used), places_(places), free_(work), info_(all(0)) {}

  /** That of the results. */
  double eps() const { return batch.single ? kEps<float> : kEps<double>; }

  template <class E>
  E* take(Index count) {
    E* taken = reinterpret_cast<E*>(free_);
    free_ += count * kPartsOf<E> * kLanes;
    return taken;
  }

  template <class E>
  Square<E> takeSquare() {
    return {take<E>(n * n), n};
  }

  template <class E>
  Square<E> loadSquare(const void* from) {
    const Square<E> a = takeSquare<E>();
    load(from, n * n * kPartsOf<E>, places_, reinterpret_cast<Vector*>(a.data));
    return a;
  }

  template <class E>
  E* loadVector(const void* from) {
    E* x = take<E>(n);
    load(from, n * kPartsOf<E>, nullptr, reinterpret_cast<Vector*>(x));
    return x;
  }

  template <class E>
  void store(int result, Square<E> a) const {
    store(batch.results[result], n * n * kPartsOf<E>, places_, reinterpret_cast<const Vector*>(a.data));
  }

  template <class E>
  void store(int result, const E* x, Index count) const {
    store(batch.results[result], count * kPartsOf<E>, nullptr, reinterpret_cast<const Vector*>(x));
  }

  // The first verdict on a problem stands. A comparison with NaN is false, so it is `doubtUnless` that catches one.

  void failIf(Mask mask, Index info) { judge(select(mask, all(static_cast<double>(info)), all(0))); }
  void doubtIf(Mask mask) { failIf(mask, kInDoubt); }
  void doubtUnless(Mask mask) { judge(select(mask, all(0), all(kInDoubt))); }

  template <class E>
  void failUnlessFinite(Square<E> a) {
    Vector faults = all(0);
    for (Index j = 0; j < n; j++) {
      const Vector* parts = reinterpret_cast<const Vector*>(a.column(j));
      Vector sum = all(0);
      for (Index p = 0; p < n * kPartsOf<E>; p++) sum = sum + parts[p] * all(0);
      faults = faults + sum;
    }
    judge(select(greater(all(1), faults), all(0), all(static_cast<double>(n + kNotFinite))));
  }

  /** Those of these lanes that have no verdict yet. */
  Mask among(Mask mask) const { return both(mask, greater(all(1), abs(info_))); }

  void storeInfo() const { scatter(info_, batch.info + first_, 1); }

 private:
  void judge(Vector info) { info_ = select(greater(abs(info_), all(0)), info_, info); }

  template <class S>
  Vector gather(const S* from, Index stride) const {
    if (used_ == kLanes) return Vector::gather(from, stride);
    double lanes[kLanes];
    for (Index k = 0; k < kLanes; k++) lanes[k] = from[std::min(k, used_ - 1) * stride];
    return Vector::load(lanes);
  }

  template <class S>
  void scatter(Vector v, S* to, Index stride) const {
    double lanes[kLanes];
    v.store(lanes);
    if (used_ == kLanes) {
      UNROLLED for (Index k = 0; k < kLanes; k++) to[k * stride] = static_cast<S>(lanes[k]);
    } else {
      for (Index k = 0; k < used_; k++) to[k * stride] = static_cast<S>(lanes[k]);
    }
  }

  /** Each problem has `size` numbers, which are transposed in square blocks. */
  template <class S>
  void loadAs(const S* from, Index size, const Int* places, Vector* to) const {
    from += first_ * size;
    Index p = 0;
    for (const Index end = used_ == kLanes ? size : 0; p + kLanes <= end; p += kLanes) {
      Vector block[kLanes];
      UNROLLED for (Index k = 0; k < kLanes; k++) block[k] = Vector::load(from + k * size + p);
      // The next group arrives while this one is worked on.
      for (Index q = 0; q < kLanes * kLanes; q += 64 / sizeof(S)) PREFETCH(from + kLanes * (size + p) + q);
      transpose(block);
      UNROLLED for (Index k = 0; k < kLanes; k++) to[places ? places[p + k] : p + k] = block[k];
    }
    for (; p < size; p++) to[places ? places[p] : p] = gather(from + p, size);
  }

  template <class S>
  void storeAs(S* to, Index size, const Int* places, const Vector* from) const {
    to += first_ * size;
    Index p = 0;
    for (const Index end = used_ == kLanes ? size : 0; p + kLanes <= end; p += kLanes) {
      Vector block[kLanes];
      UNROLLED for (Index k = 0; k < kLanes; k++) block[k] = from[places ? places[p + k] : p + k];
      transpose(block);
      UNROLLED for (Index k = 0; k < kLanes; k++) block[k].store(to + k * size + p);
    }
    for (; p < size; p++) scatter(from[places ? places[p] : p], to + p, size);
  }

  void load(const void* from, Index size, const Int* places, Vector* to) const {
    if (batch.single) return loadAs(static_cast<const float*>(from), size, places, to);
    loadAs(static_cast<const double*>(from), size, places, to);
  }

  void store(void* to, Index size, const Int* places, const Vector* from) const {
    if (batch.single) return storeAs(static_cast<float*>(to), size, places, from);
    storeAs(static_cast<double*>(to), size, places, from);
  }

  const Index first_, used_;
  const Int* const places_;
  double* free_;
  Vector info_;
};
