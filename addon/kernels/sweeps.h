// The matrix-vector kernels, written once. Each instruction set includes this after defining Vector and Lane.

template <class V>
struct Pair {
  V head, tail;
};

// A rule says how a sum takes in one product, and another sum.

struct Plain {
  static constexpr bool kTails = false;

  template <class V>
  static void addProduct(Pair<V>& sum, V a, Pair<V> x) {
    sum.head = mulAdd(a, x.head, sum.head);
  }
  template <class V>
  static void add(Pair<V>& sum, Pair<V> term) {
    sum.head = sum.head + term.head;
  }
};

struct Magnitudes : Plain {
  template <class V>
  static void addProduct(Pair<V>& sum, V a, Pair<V> x) {
    sum.head = mulAdd(abs(a), x.head, sum.head);
  }
};

/** Dot2 of Ogita, Rump and Oishi: the tail collects the exact error of each product and each addition. */
struct Doubled {
  static constexpr bool kTails = true;

  template <class V>
  static void addProduct(Pair<V>& sum, V a, Pair<V> x) {
    const V product = a * x.head;
    add(sum, {product, mulAdd(a, x.tail, productError(a, x.head, product))});
  }
  template <class V>
  static void add(Pair<V>& sum, Pair<V> term) {
    const V head = sum.head + term.head, taken = head - sum.head;
    sum = {head, sum.tail + (term.tail + ((sum.head - (head - taken)) + (term.head - taken)))};
  }
};

template <class Rule, class V>
inline Pair<V> load(Pairs pairs, Index i) {
  return {V::load(pairs.head + i), Rule::kTails ? V::load(pairs.tail + i) : V::all(0)};
}

template <class Rule, class V>
inline void store(Pair<V> pair, Pairs pairs, Index i) {
  pair.head.store(pairs.head + i);
  if constexpr (Rule::kTails) pair.tail.store(pairs.tail + i);
}

/** Loads from a column, and sends for the same rows of the next group: the hardware loses track at each new column. */
template <class V, int kCols, class S>
inline V stream(const S* entry, Index stride) {
  if constexpr (kCols == 4 && V::kLanes > 1) PREFETCH(entry + kCols * stride);
  return V::load(entry);
}

// A visitor's `visit<V, kCols>(a, stride, j, begin, end)` takes those rows of columns j to j + kCols − 1, which start
// at a.

template <class Rule>
struct Columns {
  Pairs x, sum;

  template <class V, int kCols, class S>
  void visit(const S* a, Index stride, Index j, Index begin, Index end) const {
    const Pairs out = sum;
    Pair<V> xs[kCols];
    UNROLLED for (int k = 0; k < kCols; k++) xs[k] = {V::all(x.head[j + k]), V::all(Rule::kTails ? x.tail[j + k] : 0)};
    for (Index i = begin; i < end; i += V::kLanes) {
      Pair<V> s = load<Rule, V>(out, i);
      UNROLLED for (int k = 0; k < kCols; k++) Rule::addProduct(s, stream<V, kCols>(a + k * stride + i, stride), xs[k]);
      store<Rule>(s, out, i);
    }
  }
};

template <class Rule>
struct Dots {
  Pairs x, sum;

  template <class V, int kCols, class S>
  void visit(const S* a, Index stride, Index j, Index begin, Index end) const {
    Pair<V> s[kCols];
    UNROLLED for (int k = 0; k < kCols; k++) s[k] = {V::all(0), V::all(0)};
    for (Index i = begin; i < end; i += V::kLanes) {
      const Pair<V> xi = load<Rule, V>(x, i);
      UNROLLED for (int k = 0; k < kCols; k++) Rule::addProduct(s[k], stream<V, kCols>(a + k * stride + i, stride), xi);
    }
    UNROLLED for (int k = 0; k < kCols; k++) {
      double head[V::kLanes], tail[V::kLanes];
      store<Rule>(s[k], {head, tail}, 0);
      Pair<Lane> total = load<Rule, Lane>(sum, j + k);
      for (Index lane = 0; lane < V::kLanes; lane++) Rule::add(total, load<Rule, Lane>({head, tail}, lane));
      store<Rule>(total, sum, j + k);
    }
  }
};

struct Survey {
  Margins rows, cols;

  template <class V, int kCols, class S>
  void visit(const S* a, Index stride, Index j, Index begin, Index end) const {
    const Margins out = rows;
    V colSum[kCols], colMax[kCols];
    UNROLLED for (int k = 0; k < kCols; k++) colSum[k] = colMax[k] = V::all(0);
    for (Index i = begin; i < end; i += V::kLanes) {
      V rowSum = V::load(out.sum + i), rowMax = V::load(out.max + i);
      UNROLLED for (int k = 0; k < kCols; k++) {
        const V size = abs(stream<V, kCols>(a + k * stride + i, stride));
        rowSum = rowSum + size, rowMax = max(rowMax, size);
        colSum[k] = colSum[k] + size, colMax[k] = max(colMax[k], size);
      }
      rowSum.store(out.sum + i), rowMax.store(out.max + i);
    }
    UNROLLED for (int k = 0; k < kCols; k++) {
      double sums[V::kLanes], maxima[V::kLanes];
      colSum[k].store(sums), colMax[k].store(maxima);
      double total = cols.sum[j + k];
      Lane largest{cols.max[j + k]};
      for (Index lane = 0; lane < V::kLanes; lane++) total += sums[lane], largest = max(largest, Lane{maxima[lane]});
      cols.sum[j + k] = total, cols.max[j + k] = largest.v;
    }
  }
};

template <class S>
inline Index beginOf(const Panel<S>& p, Index j) {
  return p.parts * (j > p.above ? j - p.above : 0);
}

template <class S>
inline Index endOf(const Panel<S>& p, Index j) {
  return p.parts * (j + p.below < p.rows ? j + p.below + 1 : p.rows);
}

template <int kCols, class S, class Visitor>
inline void visitRows(const Panel<S>& p, const Visitor& visitor, Index j, Index begin, Index end) {
  if (begin >= end) return;
  const S* a = p.origin + j * p.stride;
  const Index rest = end - ((end - begin) & (Vector::kLanes - 1));
  if (begin < rest) visitor.template visit<Vector, kCols>(a, p.stride, j, begin, rest);
  if (rest < end) visitor.template visit<Lane, kCols>(a, p.stride, j, rest, end);
}

/** Visits every entry once: four columns at a time in the rows that they share, and their ragged ends singly. */
template <class S, class Visitor>
void traverse(const Panel<S>& p, const Visitor& visitor) {
  constexpr int kGroup = 4;
  Index j = 0;
  for (; j + kGroup <= p.cols && p.below + p.above >= kGroup; j += kGroup) {
    const Index begin = beginOf(p, j + kGroup - 1), end = endOf(p, j);
    visitRows<kGroup>(p, visitor, j, begin, end);
    if (begin == 0 && end == p.parts * p.rows) continue;
    for (Index k = j; k < j + kGroup; k++) {
      if (begin < end) visitRows<1>(p, visitor, k, beginOf(p, k), begin);
      visitRows<1>(p, visitor, k, begin < end ? end : beginOf(p, k), endOf(p, k));
    }
  }
  for (; j < p.cols; j++) visitRows<1>(p, visitor, j, beginOf(p, j), endOf(p, j));
}

template <class S, class Visitor, class Argument>
void sweep(const Panel<S>& panel, Argument first, Argument second) {
  traverse(panel, Visitor{first, second});
}

template <class S, class Rule>
constexpr Sweeps<S> kSweeps{sweep<S, Columns<Rule>>, sweep<S, Dots<Rule>>};

// Plain arithmetic in double is already more than twice as precise as float.
template <class S>
constexpr Kernels<S> kKernels{kSweeps<S, Plain>, kSweeps<S, std::conditional_t<sizeof(S) == 4, Plain, Doubled>>,
                              kSweeps<S, Magnitudes>, sweep<S, Survey>};
