// The data of a least-squares problem, scaled by powers of two so that nothing but underflow changes them.
#pragma once

#include <optional>
#include <span>

#include "solvers/least-squares/dense.h"

namespace lapack_native::solvers::least_squares {

/** The weights wᵢ = 4^exponents[i]·fractions[i], with fractions from 1 to 4. An empty list stands for no factor. */
struct Weights {
  std::vector<int> exponents;
  std::vector<double> fractions, roots;

  /** From positive numbers. */
  static Weights of(std::span<const double> w);

  int exponent(Index i) const { return exponents.empty() ? 0 : exponents[i]; }
  double root(Index i) const { return roots.empty() ? 1 : roots[i]; }

  /** Multiplies a matrix that holds the rows from `top` on by the rounded roots of their fractions. */
  template <class T>
  void applyRoots(const Dense<T>& a, Index top = 0) const {
    for (Index j = 0; j < a.cols && !roots.empty(); j++) {
      for (Index i = 0; i < a.rows; i++) a(i, j) *= roots[top + i];
    }
  }
};

/** What the entries of a matrix leave out: it is A + `tail`, give or take twice `lost` in each part. */
template <class T>
struct Rest {
  View<T> tail, lost;
};

/** Thrown for a matrix that holds NaN or Inf. */
struct NonFinite {};

/**
 * S = 2^weights.exponents·A·2^cols. With the fractions of the weights in a diagonal D, the matrix of the problem is
 * M = D^½·S, and that of its normal equations is N = Sᴴ·D·S.
 */
template <class T>
struct Equilibrated {
  /** The columns get lengths from 1 to 2; or, if `relative` is given, those exponents plus a common one. */
  Equilibrated(const View<T>& a, Weights rowWeights, std::span<const int> relative = {});

  /** The same matrix with its rest, or with the adjoint of that. There are no weights. */
  Equilibrated with(const std::optional<Rest<T>>& rest, bool adjoint) &&;

  Dense<T> s;
  Weights weights;
  std::vector<int> cols;
  /** Whether no entry underflowed. One that did has moved by at most 2⁻¹⁰⁷⁴ in each part. */
  bool exact = true;
  /** The scaled tail, and the most that the length of each column can be off by. Both are empty without a rest. */
  Dense<T> tail;
  std::vector<double> lost;
};

/** The exponent of a zero: below any sum of real ones, and still far from overflow. */
inline constexpr int kNoExponent = -(1 << 20);

template <class T>
int exponentOfEntry(T x) {
  return x == T(0) ? kNoExponent : exponentOf(largestPart(x));
}

/** The largest exponent among xᵢ·2^exponents[i], where an empty list is zeros. It is below kNoExponent / 2 for x = 0.
 */
template <class T>
int topExponent(Index n, const T* x, std::span<const int> exponents) {
  int top = kNoExponent;
  for (Index i = 0; i < n; i++) top = std::max(top, exponentOfEntry(x[i]) + (exponents.empty() ? 0 : exponents[i]));
  return top;
}

/** yᵢ = xᵢ·2^(exponents[i] + common). Returns whether that is exact. */
template <class T>
bool shiftEach(Index n, const T* x, std::span<const int> exponents, int common, T* y);

/** Makes y as above, with its largest entry near 2^`top`, and returns the common exponent. */
template <class T>
int normalize(Index n, const T* x, std::span<const int> exponents, int top, T* y) {
  const int largest = topExponent(n, x, exponents), common = largest < kNoExponent / 2 ? 0 : top - largest;
  shiftEach(n, x, exponents, common, y);
  return common;
}

}  // namespace lapack_native::solvers::least_squares
