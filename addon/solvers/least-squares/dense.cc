#include "solvers/least-squares/dense.h"

#include <climits>

#include "backend/abort.h"
#include "solvers/least-squares/vectors.h"

namespace lapack_native::solvers::least_squares {

template <class T>
Svd<T> svdOf(const Dense<T>& a, bool vectors) {
  const Int m = a.rows, n = a.cols, k = std::min(m, n);
  const Index count = vectors ? k : 0;
  // LAPACK counts its workspace of about 4k² + max(m, n) in 32 bits.
  if (5 * count * count + std::max(m, n) > INT_MAX) throw std::bad_alloc();
  Svd<T> svd{{}, {m, count}, {k, vectors ? n : 0}};
  const char job = vectors ? 'S' : 'N';
  const Scratch<Real<T>> s(k), rwork(kComplex<T> ? 7 * Index{k} + count * (3 * count + 2 * std::max(m, n)) : 1);
  const Scratch<Int> iwork(8 * Index{k});
  const auto attempt = [&](bool divides) {
    backend::throwIfAborted();
    const Dense<T> copy(a.view());
    const auto call = [&](T* work, Int length, auto... real) {
      T *f = copy.data(), *u = svd.u.data(), *vt = svd.vt.data();
      if (divides)
        return lapack<T, "gesdd">(job, m, n, f, m, s.data(), u, m, vt, k, work, length, real..., iwork.data());
      return lapack<T, "gesvd">(job, job, m, n, f, m, s.data(), u, m, vt, k, work, length, real...);
    };
    return withWorkspace<T>(call, rwork.data()) == 0;
  };
  // Divide and conquer is the faster, but fails on some matrices that the QR iteration handles.
  if (!attempt(true) && !attempt(false)) throw NoConvergence();
  svd.values.assign(s.data(), s.data() + k);
  return svd;
}

template <class T>
void substitute(const Dense<T>& r, bool adjoint, const Dense<T>& b) {
  using namespace cblas;
  const Int n = r.rows, op = trans(adjoint ? kAdjoint<T> : 'N');
  if (b.cols == 1) return blas<T, "trsv">(uplo('U'), op, diag('N'), n, r.data(), n, b.data(), 1);
  blas<T, "trsm">(kLeft, uplo('U'), op, diag('N'), n, b.cols, scalar(T(1)), r.data(), n, b.data(), n);
}

template <class T>
Dense<T> inverseOf(const Dense<T>& r) {
  Dense<T> x(r.view());
  if (lapack<T, "trtri">('U', 'N', x.rows, x.data(), x.rows) != 0) std::fill_n(x.data(), x.size(), T(kInfinity));
  return x;
}

template <class T>
std::vector<double> rowNorms(const Dense<T>& a) {
  constexpr Int kStrip = 32;
  std::vector<double> norms(a.rows);
  for (Int top = 0; top < a.rows; top += kStrip) {
    const Dense<T> strip(a.view().block(top, 0, std::min(kStrip, a.rows - top), a.cols).transposed());
    for (Int i = 0; i < strip.cols; i++) norms[top + i] = norm2(a.cols, strip.column(i));
  }
  return norms;
}

#define INSTANTIATE(T)                                                              \
  template Svd<T> svdOf(const Dense<T>&, bool);                                     \
  template Svd<WithParts<T, float>> svdOf(const Dense<WithParts<T, float>>&, bool); \
  template void substitute(const Dense<T>&, bool, const Dense<T>&);                 \
  template Dense<T> inverseOf(const Dense<T>&);                                     \
  template std::vector<double> rowNorms(const Dense<T>&);
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
