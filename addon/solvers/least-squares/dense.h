// A matrix that owns its memory, and the LAPACK that least squares needs of it.
#pragma once

#include <vector>

#include "kernels/copy.h"
#include "kernels/submatrix.h"
#include "memory/scratch.h"

/** Expands `X(T)` for the two types in which least squares works. Single precision is widened to them. */
#define FOR_EACH_WIDE(X) X(double) X(std::complex<double>)

namespace lapack_native::solvers::least_squares {

/** Contiguous columns, uninitialised unless a value or a matrix is given. */
template <class T>
class Dense {
 public:
  Dense() = default;
  Dense(Index m, Index n) : rows(static_cast<Int>(m)), cols(static_cast<Int>(n)), storage_(m * n + 1) {}
  Dense(Index m, Index n, T value) : Dense(m, n) { std::fill_n(data(), size(), value); }

  template <class S>
  explicit Dense(const View<S>& a) : Dense(a.rows, a.cols) {
    if (a.below < a.rows - 1) std::fill_n(data(), size(), T(0));
    if (size() > 0) kernels::copy(a, data(), rows);
    if (a.conjugated) std::transform(data(), data() + size(), data(), conjugate<T>);
  }

  Index size() const { return Index{rows} * cols; }
  T* data() const { return storage_.data(); }
  T* column(Index j) const { return data() + j * rows; }
  T& operator()(Index i, Index j) const { return column(j)[i]; }
  View<T> view() const { return View<T>::full(data(), rows, cols, rows); }
  operator Submatrix<T>() const { return {data(), rows, cols, rows}; }

  Int rows = 0, cols = 0;

 private:
  Scratch<T> storage_;
};

/** Makes `call(work, length)` ask for its workspace and then run. Only a complex routine is given `rwork` too. */
template <class T, class Call>
Int withWorkspace(const Call& call, Real<T>* rwork) {
  const auto run = [&](T* work, Int length) {
    if constexpr (kComplex<T>) {
      return call(work, length, rwork);
    } else {
      return call(work, length);
    }
  };
  T asked = 0;
  run(&asked, -1);
  // Single precision can round the length down.
  const double length = std::real(asked) * (1 + 0x1p-20) + 1;
  if (!(length >= 1 && length <= std::numeric_limits<Int>::max())) throw std::bad_alloc();
  return run(Scratch<T>(static_cast<std::size_t>(length)).data(), static_cast<Int>(length));
}

/** Thrown if neither of LAPACK's algorithms for the SVD converges. */
struct NoConvergence {};

/** The thin SVD. */
template <class T>
struct Svd {
  std::vector<double> values;
  Dense<T> u, vt;
};

/** Without `vectors`, only the values. */
template <class T>
Svd<T> svdOf(const Dense<T>& a, bool vectors);

/** How many of the descending singular values are above `tolerance` times the first. */
inline Int rankAt(const std::vector<double>& sigma, double tolerance) {
  return static_cast<Int>(std::ranges::count_if(sigma, [&](double value) { return value > tolerance * sigma[0]; }));
}

/** Replaces B by R⁻¹·B, or by R⁻ᴴ·B if `adjoint`, for an upper triangular R. */
template <class T>
void substitute(const Dense<T>& r, bool adjoint, const Dense<T>& b);

/** The inverse of an upper triangular R. It holds infinities if R is singular. */
template <class T>
Dense<T> inverseOf(const Dense<T>& r);

/** The 2-norm of each row. */
template <class T>
std::vector<double> rowNorms(const Dense<T>& a);

}  // namespace lapack_native::solvers::least_squares
