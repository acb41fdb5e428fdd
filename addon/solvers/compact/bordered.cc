// A = L·D·U for a narrow band, by bordering: step i finds row i of L and column i of U, each from the other factor so
// far. Every entry is then one short sum, which stays in a register.
#include "kernels/buffer.h"
#include "kernels/target.h"
#include "solvers/compact/compact.h"
#include "solvers/compact/pivots.h"

namespace lapack_native::solvers {
namespace {

/** Partial pivoting would keep the multipliers of L within 1. Here those of L, or else those of U, stay within this. */
constexpr double kMostMultiplier = 2;

/** Elimination at most doubles the largest entry of a dominant matrix (Wilkinson). */
constexpr double kMostGrowth = 4;

/** Up to this many diagonals on each side, a loop over real numbers costs more than its arithmetic. */
constexpr int kMostUnrolled = 8;

/**
 * A unit triangle, as the rows of L or the columns of U. Each line has K entries beside the diagonal, or if K is 0 a
 * number that the compiler does not know. As many lines of zeros lie before the first and after the last.
 */
template <class T, int K>
struct Lines {
  T* data;
  Index variableWidth;

  Index width() const { return K > 0 ? K : variableWidth; }
  /** The entry of line i that is t places from the diagonal. */
  T& operator()(Index i, Index t) const { return data[(i + 1) * width() - t]; }
};

/** The largest sizes so far. */
struct Extremes {
  double given = 0, reduced = 0, multiplier = 0;
};

/** Finds line i of `own`, and in `reduced` the same times D. `a` is A for a row of L, and Aᵀ for a column of U. */
template <bool kConjugate, class T, int K>
inline void border(const View<T>& a, Index i, Lines<T, K> own, Lines<T, K> other, const T* reciprocals, T* reduced,
                   Extremes& most) {
  const Index stored = std::min(i, a.below), step = a.byRows ? 1 : a.stride;
  const T* diagonal = a.origin + i * (a.stride + 1);
  const bool plain = !a.rowScale && !a.colScale && !(kComplex<T> && a.conjugated);
  Extremes line;
  UNROLLED for (Index t = own.width(); t > 0; t--) {
    T sum = t > stored ? T(0) : plain ? diagonal[-t * step] : entryOf(a, i, i - t);
    line.given = std::max(line.given, abs1(sum));
    for (Index s = std::min(own.width(), t + other.width()); s > t; s--) {
      sum -= times<kConjugate>(other(i - t, s - t), reduced[s]);
    }
    const T multiplier = times(sum, reciprocals[i - t]);
    reduced[t] = sum, own(i, t) = multiplier;
    line.reduced = std::max(line.reduced, abs1(sum)), line.multiplier = std::max(line.multiplier, abs1(multiplier));
  }
  most = {std::max(most.given, line.given), std::max(most.reduced, line.reduced),
          std::max(most.multiplier, line.multiplier)};
}

/** Solves with the lines as rows, or going back with D times the lines as columns. */
template <bool kBack, bool kConjugate, class T, int K>
void sweep(Index n, const Lines<T, K> lines, const T* reciprocals, T* x) {
  // The unknowns that were found last come last and from registers, so that the other products need not wait.
  constexpr int kRecent = std::max(K, 1);
  T recent[kRecent] = {};
  for (Index step = 0; step < n; step++) {
    const Index i = kBack ? n - 1 - step : step;
    const auto entry = [&](Index t) { return lines(kBack ? i + t : i, t); };
    T sum = kBack ? times<kConjugate>(reciprocals[i], x[i]) : x[i];
    for (Index t = std::min(lines.width(), step); t > kRecent; t--) {
      sum -= times<kConjugate>(entry(t), x[kBack ? i + t : i - t]);
    }
    UNROLLED for (int t = kRecent; t > 0; t--) sum -= times<kConjugate>(entry(t), recent[t - 1]);
    UNROLLED for (int t = kRecent - 1; t > 0; t--) recent[t] = recent[t - 1];
    x[i] = recent[0] = sum;
  }
}

template <class T, int K>
class BorderedFactors final : public Inverse<T> {
 public:
  BorderedFactors(const View<T>& a, bool definite) : Inverse<T>(static_cast<Int>(a.rows)), definite_(definite) {
    const Index below = K > 0 ? K : std::max<Index>(a.below, 1), above = K > 0 ? K : std::max<Index>(a.above, 1);
    const Index margin = std::max(below, above), length = a.rows + 2 * margin;
    T* next = storage_.reserve(length * (1 + below + (definite ? 0 : above)));
    const auto take = [&](Index width) {
      T* first = std::fill_n(next, margin * width, T(0));
      next = std::fill_n(first + a.rows * width, margin * width, T(0));
      return first;
    };
    reciprocals_ = take(1), l_ = {take(below), below};
    u_ = definite ? l_ : Lines<T, K>{take(above), above};
  }

  bool factor(const View<T> a) {
    const View<T> transposed = a.transposed();
    const Lines<T, K> l = l_, u = u_;
    const bool definite = definite_, conjugates = kComplex<T> && definite;
    T row[(K > 0 ? K : kMostBordered) + 1], column[std::size(row)];
    Extremes rows, cols;
    for (Index i = 0; i < a.rows; i++) {
      conjugates ? border<true>(a, i, l, u, reciprocals_, row, rows)
                 : border<false>(a, i, l, u, reciprocals_, row, rows);
      if (!definite) border<false>(transposed, i, u, l, reciprocals_, column, cols);
      const T diagonal = entryOf(a, i, i);
      T pivot = diagonal;
      double terms = 0;
      for (Index t = std::min(l.width(), u.width()); t > 0; t--) {
        const T term = times(conjugates ? conjugate(u(i, t)) : u(i, t), row[t]);
        pivot -= term, terms += abs1(term);
      }
      if (conjugates) pivot = std::real(pivot);
      if (!isStablePivot(pivot, diagonal, terms, definite)) return false;
      if (std::min(rows.multiplier, cols.multiplier) > kMostMultiplier) return false;
      reciprocals_[i] = reciprocalOf(pivot), rows.given = std::max(rows.given, abs1(diagonal));
    }
    // A NaN can only follow an overflow, which these maxima have seen.
    return std::max(rows.multiplier, cols.multiplier) < kInfinity &&
           std::max(rows.reduced, cols.reduced) / kMostGrowth <= std::max(rows.given, cols.given);
  }

  void apply(T* b, Int count, bool adjoint) const override {
    const Index n = this->n;
    const T* r = reciprocals_;
    for (T* x = b; x < b + n * count; x += n) {
      adjoint && !definite_ ? sweep<false, kComplex<T>>(n, u_, r, x) : sweep<false, false>(n, l_, r, x);
      adjoint || definite_ ? sweep<true, kComplex<T>>(n, l_, r, x) : sweep<true, false>(n, u_, r, x);
    }
  }

 private:
  const bool definite_;
  Buffer<T> storage_;
  /** Those of the pivots. */
  T* reciprocals_;
  /** A definite matrix has U = Lᴴ, which is read from L. */
  Lines<T, K> l_, u_;
};

/** Pads a band to the least width that is unrolled, from K on. */
template <int K, class T>
std::unique_ptr<Inverse<T>> withWidth(const View<T>& a, bool definite) {
  if constexpr (K > 0) {
    if (std::max(a.below, a.above) > K) return withWidth<(K < kMostUnrolled ? K + 1 : 0)>(a, definite);
  }
  auto factors = std::make_unique<BorderedFactors<T, K>>(a, definite);
  return factors->factor(a) ? std::move(factors) : nullptr;
}

}  // namespace

template <class T>
std::unique_ptr<Inverse<T>> borderedFactors(const View<T>& a, bool definite) {
  return withWidth<(kComplex<T> ? 0 : 2)>(a, definite);
}

#define INSTANTIATE(T) template std::unique_ptr<Inverse<T>> borderedFactors(const View<T>&, bool);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
