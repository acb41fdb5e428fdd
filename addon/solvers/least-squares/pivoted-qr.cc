#include "solvers/least-squares/pivoted-qr.h"

#include <numeric>

namespace lapack_native::solvers::least_squares {
namespace {

/** Sizes whose exponents differ by less than this count as alike. */
constexpr int kLeastSpread = 3;

/** Calls `visit(i, j, exponent)` for each entry that is not zero. */
template <class T, class Visit>
void forExponents(const View<T>& a, const Visit& visit) {
  for (Index p = 0; p < (a.byRows ? a.rows : a.cols); p++) {
    for (Index q = 0; q < (a.byRows ? a.cols : a.rows); q++) {
      const T entry = a.origin[q + p * a.stride];
      if (entry != T(0)) visit(a.byRows ? p : q, a.byRows ? q : p, exponentOfEntry(entry));
    }
  }
}

/** The exponent of the largest entry in each row of A·2^cols. */
template <class T>
std::vector<int> rowSizes(const View<T>& a, const std::vector<int>& cols) {
  std::vector<int> sizes(a.rows, kNoExponent);
  forExponents(a, [&](Index i, Index j, int e) { sizes[i] = std::max(sizes[i], e + cols[j]); });
  return sizes;
}

/** The exponents that bring the largest entry of each row of A·2^cols near 1. */
template <class T>
std::vector<int> levelRows(const View<T>& a, const std::vector<int>& cols) {
  std::vector<int> rows = rowSizes(a, cols);
  for (int& size : rows) size = size == kNoExponent ? 0 : -size;
  return rows;
}

/** Exponents for the columns that make the geometric mean of each row and column near 1 (Curtis and Reid). */
template <class T>
std::vector<int> geometricScaling(const View<T>& a) {
  constexpr int kMostSweeps = 32;
  std::vector<double> cols(a.cols);
  const auto level = [](const View<T>& b, const std::vector<double>& across) {
    std::vector<double> sums(b.rows), counts(b.rows);
    forExponents(b, [&](Index i, Index j, int e) { sums[i] -= e + across[j], counts[i]++; });
    for (Index i = 0; i < b.rows; i++) sums[i] /= std::max(1.0, counts[i]);
    return sums;
  };
  for (int sweep = 0; sweep < kMostSweeps; sweep++) {
    const std::vector<double> previous = std::exchange(cols, level(a.transposed(), level(a, cols)));
    if (std::ranges::equal(cols, previous, [](double p, double q) { return std::fabs(p - q) < 0.25; })) break;
  }
  return {cols.begin(), cols.end()};
}

}  // namespace

template <class T>
PivotedQr<T>::PivotedQr(const Equilibrated<T>& matrix)
    : a(matrix),
      pivots(a.s.cols),
      sizes_(rowSizes(a.s.view(), std::vector<int>(a.s.cols))),
      order_(a.s.rows),
      v_(a.s.rows, a.s.cols),
      tau_(a.s.cols, 1) {
  const Int m = a.s.rows, n = a.s.cols;
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, std::greater(), [&](Int i) { return sizes_[i]; });
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < m; i++) v_(i, j) = a.s(order_[i], j) * a.weights.root(order_[i]);
  }
  const auto factor = [&](T* work, Int length, auto... real) {
    return lapack<T, "geqp3">(m, n, v_.data(), m, pivots.data(), tau_.data(), work, length, real...);
  };
  withWorkspace<T>(factor, Scratch<double>(2 * Index{n}).data());
  for (Int& pivot : pivots) pivot--;
  r = Dense<T>(v_.view().block(0, 0, std::min(m, n), n).triangle('U'));
  // A pivot that cancels to zero is as well given the size of a rounding error, which leaves the solutions finite.
  for (Index j = 0; j < r.rows; j++) {
    if (r(j, j) == T(0)) r(j, j) = shifted(kEps<T> / 16, sizes_[order_[j]]);
  }
}

template <class T>
std::unique_ptr<PivotedQr<T>> PivotedQr<T>::ofGradedRows(const View<T>& a, const Weights& weights, double tolerance) {
  const Index k = std::min(a.rows, a.cols);
  std::unique_ptr<PivotedQr> best;
  std::vector<int> tried;
  for (const bool geometric : {false, true}) {
    const std::vector<int> guess = geometric ? geometricScaling(a) : std::vector<int>(a.cols);
    const std::vector<int> cols = levelRows(a.transposed(), levelRows(a, guess));
    for (std::size_t j = 0; j < tried.size(); j++) tried[j] -= cols[j];
    if (geometric && std::ranges::max(tried) - std::ranges::min(tried) < kLeastSpread) break;
    tried = cols;

    std::vector<int> sizes = rowSizes(a, cols);
    for (Index i = 0; i < a.rows; i++) sizes[i] += weights.exponent(i);
    std::erase_if(sizes, [](int size) { return size < kNoExponent / 2; });
    const Index leading = std::min(k, std::ssize(sizes));
    std::ranges::partial_sort(sizes, sizes.begin() + leading, std::greater());
    if (leading == 0 || sizes[0] - sizes[leading - 1] < kLeastSpread) continue;

    auto scaled =
        std::make_unique<Equilibrated<T>>(a, a.rows > a.cols ? weights : Weights{levelRows(a, cols), {}, {}}, cols);
    auto qr = std::make_unique<PivotedQr>(*scaled);
    qr->owned_ = std::move(scaled);
    std::vector<int> levels(k);
    for (Index i = 0; i < k; i++) levels[i] = i < leading ? -std::max(qr->sizes_[qr->order_[i]], -1022) : 0;
    const Dense<T> levelled(k, a.cols);
    for (Index j = 0; j < a.cols; j++) shiftEach(k, qr->r.column(j), levels, 0, levelled.column(j));
    qr->rank = rankAt(svdOf(levelled, false).values, tolerance);
    if (!best || qr->rank > best->rank) best = std::move(qr);
    if (best->rank == k) break;
  }
  return best;
}

template <class T>
std::vector<int> PivotedQr<T>::cappedExponents() const {
  std::vector<int> exponents(a.s.rows);
  const int cap = sizes_[order_[a.s.cols - 1]];
  for (Index i = 0; i < a.s.rows; i++) exponents[i] = a.weights.exponent(i) - std::max(0, sizes_[i] - cap);
  return exponents;
}

/** Replaces x by Q·x or Qᴴ·x. LAPACK's ormqr writes to the reflectors, so jobs could not share them. */
template <class T>
void PivotedQr<T>::reflect(T* x, bool adjoint) const {
  for (Int step = 0; step < v_.cols; step++) {
    const Int j = adjoint ? step : v_.cols - 1 - step, below = v_.rows - j - 1;
    const Submatrix<T> v{&v_(j + 1, j), below, 1, v_.rows}, rest{x + j + 1, below, 1, v_.rows};
    T share = x[j];
    if (below > 0) multiply<T>(1, v, true, rest, 1, {&share, 1, 1, 1});
    share *= adjoint ? conjugate(tau_(j, 0)) : tau_(j, 0);
    x[j] -= share;
    for (Int i = 0; i < below; i++) rest.data[i] -= share * v.data[i];
  }
}

template <class T>
void PivotedQr<T>::solve(const Dense<T>& f, const Dense<T>& g) const {
  const Index m = a.s.rows, n = a.s.cols;
  const Dense<T> d(m, 1), h(n, 1);
  for (Index i = 0; i < m; i++) d(i, 0) = f(order_[i], 0) * a.weights.root(order_[i]);
  for (Index j = 0; j < n; j++) h(j, 0) = g(pivots[j], 0);
  // With Qᴴ·f = (d₁, d₂) and h = R⁻ᴴ·g, the solution is u = Q·(h, d₂) and y = R⁻¹·(d₁ − h).
  reflect(d.data(), true);
  substitute(r, true, h);
  for (Index j = 0; j < n; j++) h(j, 0) = std::exchange(d(j, 0), h(j, 0)) - h(j, 0);
  substitute(r, false, h);
  reflect(d.data(), false);
  for (Index i = 0; i < m; i++) f(order_[i], 0) = d(i, 0) / a.weights.root(order_[i]);
  for (Index j = 0; j < n; j++) g(pivots[j], 0) = h(j, 0);
}

#define INSTANTIATE(T) template class PivotedQr<T>;
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
