// Sums of products in threefold precision, with a running bound on their error. docs/verified.md rests on every line.
// Each instruction set includes this after sweeps.h.

/** Knuth's TwoSum: replaces `sum` by sum + term, rounded, and returns what the rounding lost. */
template <class V>
inline V addExactly(V& sum, V term) {
  const V before = sum;
  sum = before + term;
  const V taken = sum - before;
  return (before - (sum - taken)) + (term - taken);
}

struct ThreefoldColumns {
  const double* x;
  Triples sum;

  template <class V, int kCols>
  void visit(const double* a, Index stride, Index j, Index begin, Index end) const {
    const Triples out = sum;
    V xs[kCols];
    UNROLLED for (int k = 0; k < kCols; k++) xs[k] = V::all(x[j + k]);
    for (Index i = begin; i < end; i += V::kLanes) {
      V high = V::load(out.high + i), middle = V::load(out.middle + i), low = V::load(out.low + i);
      V rounded = V::load(out.rounded + i);
      UNROLLED for (int k = 0; k < kCols; k++) {
        const V entry = V::load(a + k * stride + i), product = entry * xs[k];
        const V first = addExactly(middle, productError(entry, xs[k], product));
        const V rest = first + addExactly(middle, addExactly(high, product));
        low = low + rest;
        rounded = rounded + (abs(rest) + abs(low));
      }
      high.store(out.high + i), middle.store(out.middle + i), low.store(out.low + i), rounded.store(out.rounded + i);
    }
  }
};

void addThreefold(const Panel<double>& a, const double* x, Triples sum) { traverse(a, ThreefoldColumns{x, sum}); }
