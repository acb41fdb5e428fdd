#include "solvers/least-squares/equilibrated.h"

#include <atomic>

#include "solvers/least-squares/vectors.h"

namespace lapack_native::solvers::least_squares {

Weights Weights::of(std::span<const double> w) {
  Weights split{std::vector<int>(w.size()), std::vector<double>(w.size()), std::vector<double>(w.size())};
  for (std::size_t i = 0; i < w.size(); i++) {
    split.exponents[i] = exponentOf(w[i]) >> 1;
    split.fractions[i] = shifted(w[i], -2 * split.exponents[i]);
    split.roots[i] = std::sqrt(split.fractions[i]);
  }
  return split;
}

template <class T>
bool shiftEach(Index n, const T* x, std::span<const int> exponents, int common, T* y) {
  if (exponents.empty()) return shift(n, x, common, y);
  bool exact = true;
  for (Index i = 0; i < n; i++) {
    const T before = x[i];
    y[i] = shifted(before, exponents[i] + common);
    exact &= shifted(y[i], -exponents[i] - common) == before;
  }
  return exact;
}

template <class T>
Equilibrated<T>::Equilibrated(const View<T>& a, Weights rowWeights, std::span<const int> relative)
    : s(a.byRows || a.conjugated ? Dense<T>(a) : Dense<T>(a.rows, a.cols)),
      weights(std::move(rowWeights)),
      cols(a.cols) {
  const Index m = a.rows, n = a.cols;
  const std::span<const int> rows = weights.exponents;
  const auto columnOf = [&](Index j) { return a.byRows || a.conjugated ? s.column(j) : a.origin + j * a.stride; };
  if (!relative.empty()) {
    int top = kNoExponent / 2;
    for (Index j = 0; j < n; j++) top = std::max(top, topExponent(m, columnOf(j), rows) + relative[j]);
    for (Index j = 0; j < n; j++) cols[j] = relative[j] - top;
  }
  std::atomic<bool> finite = true, lossless = true;
  const auto scale = [&](Index j) {
    const T* from = columnOf(j);
    T* to = s.column(j);
    if (!relative.empty() || !rows.empty()) {
      if (relative.empty()) cols[j] = -topExponent(m, from, rows);
      if (!shiftEach(m, std::exchange(from, to), rows, cols[j], to)) lossless = false;
    }
    const auto [fraction, exponent] = lengthOf(m, from);
    if (fraction == kInfinity) finite = false;
    if (!relative.empty()) return;
    const int rest = fraction > 0 && fraction < kInfinity ? -exponentOf(fraction) - exponent : 0;
    if (!shift(m, from, rest, to)) lossless = false;
    cols[j] = fraction > 0 ? cols[j] + rest : -kNoExponent;
  };
  forColumns(m, n, scale);
  if (!finite) throw NonFinite();
  // A column of zeros is scaled as the longest is.
  const int least = std::ranges::min(cols);
  std::ranges::replace(cols, -kNoExponent, least == -kNoExponent ? 0 : least);
  exact = lossless;
}

template <class T>
Equilibrated<T> Equilibrated<T>::with(const std::optional<Rest<T>>& rest, bool adjoint) && {
  if (!rest) return std::move(*this);
  tail = Dense<T>(rest->tail.op(adjoint ? 'C' : 'N'));
  const Dense<T> losses(rest->lost.op(adjoint ? 'T' : 'N'));
  for (Index j = 0; j < s.cols; j++) {
    shift(s.rows, tail.column(j), cols[j], tail.column(j)), shift(s.rows, losses.column(j), cols[j], losses.column(j));
    lost.push_back(2 * norm2(s.rows, losses.column(j)));
  }
  return std::move(*this);
}

#define INSTANTIATE(T)             \
  template struct Equilibrated<T>; \
  template bool shiftEach(Index, const T*, std::span<const int>, int, T*);
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
