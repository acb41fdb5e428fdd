// Compensated sums in double precision, along contiguous numbers and across them (Ogita, Rump and Oishi, "Accurate sum
// and dot product", 2005).

using arithmetic::Term;
using arithmetic::Terms;
using arithmetic::Totals;

template <class V>
struct RunningSum {
  V head, tail;

  void add(V x) {
    const V sum = head + x, taken = sum - head;
    tail = tail + ((head - (sum - taken)) + (x - taken));
    head = sum;
  }
  void add(RunningSum other) {
    add(other.head);
    tail = tail + other.tail;
  }
};

/** The other part of each complex number, for the numbers `x` that were loaded from `data` + k. */
template <class R>
inline Lane otherParts(Lane, const R* data, Index k) {
  return Lane::load(data + (k ^ 1));
}

#ifdef KERNELS_PACKS
#include KERNELS_PACKS

template <class R>
inline Vector otherParts(Vector x, const R*, Index) {
  return {Pack<double>{x.v}.exchanged<1>().v};
}
#endif

/** Adds the terms from k on to `run`, which has a vector for each sum. */
template <class V, class R, Term kind>
inline void addTerms(const Terms<R, kind>& terms, Index k, V* run) {
  const V x = V::load(terms.x + k);
  if constexpr (kind == Term::kEntry) {
    run[0] = mulAdd(x, V::all(terms.scale), run[0]);
  } else if constexpr (kind == Term::kSquare) {
    const V scaled = x * V::all(terms.scale);
    run[0] = mulAdd(scaled, scaled, run[0]);
  } else {
    const V y = V::load(terms.y + k);
    run[0] = mulAdd(x, y, run[0]);
    if constexpr (kind == Term::kComplexProduct) run[1] = mulAdd(x, otherParts(y, terms.y, k), run[1]);
  }
}

/** The sums of the terms from `begin` up to `end`, whose places count from `begin`. */
template <class T>
Totals sumAlong(const T terms, Index begin, Index end) {
  // Independent chains of additions hide their latency.
  constexpr Index kLanes = Vector::kLanes, kChains = 4, kStep = kChains * kLanes;
  [[maybe_unused]] constexpr Index kLinesAhead = 16;
  Totals totals{};
  Index k = begin;
  if (k + kStep <= end) {
    RunningSum<Vector> sums[T::kSums][kChains] = {};
    while (k + kStep <= end) {
      Vector runs[kChains][T::kSums] = {};
      for (Index count = 0; count < T::kRun && k + kStep <= end; count++, k += kStep) {
        UNROLLED for (Index c = 0; c < kChains; c++) addTerms(terms, k + c * kLanes, runs[c]);
        // Two arrays that straddle cache lines are too much for the processor's own prefetching.
        if constexpr (T::kReadsY) {
          UNROLLED for (Index line = 0; line < kStep; line += T::kInLine) {
            PREFETCH(terms.x + k + line + kLinesAhead * T::kInLine);
            PREFETCH(terms.y + k + line + kLinesAhead * T::kInLine);
          }
        }
      }
      UNROLLED for (int s = 0; s < T::kSums; s++) {
        UNROLLED for (Index c = 0; c < kChains; c++) sums[s][c].add(runs[c][s]);
      }
    }
    UNROLLED for (int s = 0; s < T::kSums; s++) {
      // Only terms at places of one parity may meet.
      constexpr Index kLeft = kLanes == 1 ? 2 : 1;
      UNROLLED for (Index c = kLeft; c < kChains; c++) sums[s][c % kLeft].add(sums[s][c]);
      double heads[kLeft * kLanes], tails[kLeft * kLanes];
      UNROLLED for (Index c = 0; c < kLeft; c++) {
        sums[s][c].head.store(heads + c);
        sums[s][c].tail.store(tails + c);
      }
      for (Index i = 0; i < kLeft * kLanes; i++) arithmetic::accumulate(totals.of[s][i % 2], {heads[i], tails[i]});
    }
  }
  for (; k < end; k += 2) {
    UNROLLED for (Index parity = 0; parity < 2; parity++) {
      Lane run[T::kSums] = {};
      if (k + parity < end) addTerms(terms, k + parity, run);
      UNROLLED for (int s = 0; s < T::kSums; s++) arithmetic::accumulate(totals.of[s][parity], {run[s].v, 0});
    }
  }
  return totals;
}

/** Adds to one vector of running sums the terms at k, k + m, and so on for `count` columns. */
template <class V, class T>
inline void addColumns(const T& terms, Index k, Index m, Index count, double* head, double* tail) {
  RunningSum<V> sum{V::load(head), V::load(tail)};
  V run = V::all(0);
  for (Index j = 0; j < count; j++) {
    addTerms(terms, k + j * m, &run);
    if constexpr (T::kRun == 1) sum.add(std::exchange(run, V::all(0)));
  }
  if constexpr (T::kRun > 1) sum.add(run);
  sum.head.store(head);
  sum.tail.store(tail);
}

/** The sum of each row from `top` up to `bottom`, of terms that lie as an m×n matrix by columns. */
template <class T>
void sumAcross(const T terms, Index m, Index n, Index top, Index bottom, double* sums) {
  constexpr Index kColumns = 8;
  static_assert(T::kRun == 1 || T::kRun == kColumns);
  const Index rows = bottom - top;
  alignas(64) double heads[arithmetic::kMostRows], tails[arithmetic::kMostRows];
  for (Index i = 0; i < rows; i++) heads[i] = tails[i] = 0;
  for (Index j = 0; j < n; j += kColumns) {
    const Index count = n - j < kColumns ? n - j : kColumns, first = top + j * m;
    Index i = 0;
    for (; i + Vector::kLanes <= rows; i += Vector::kLanes) {
      addColumns<Vector>(terms, first + i, m, count, heads + i, tails + i);
    }
    for (; i < rows; i++) addColumns<Lane>(terms, first + i, m, count, heads + i, tails + i);
  }
  for (Index i = 0; i < rows; i++) sums[top + i] = arithmetic::rounded({heads[i], tails[i]});
}
