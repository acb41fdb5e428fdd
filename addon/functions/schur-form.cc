// The first step of every Schur method.
#include "functions/schur-form.h"

#include <cmath>
#include <tuple>

#include "backend/function.h"
#include "kernels/buffer.h"
#include "kernels/small-product.h"

namespace lapack_native::functions {
namespace {

/** Up to this order, what slow convergence costs Z in orthogonality can exceed the n·eps of any other rounding. */
constexpr Int kLargestReorthogonalized = 16;

/**
 * The QR algorithm converges only linearly to a defective eigenvalue, and its many sweeps leave Z up to 70 eps from
 * unitary, which Z·F·Zᴴ would inherit several times. One Newton-Schulz step removes that: Z + Z·(I − Zᴴ·Z)/2.
 */
template <class T>
void reorthogonalize(Int n, T* z) {
  if (n < 2 || n > kLargestReorthogonalized) return;
  const Buffer<T> work(2 * n * n);
  const Submatrix<T> Z{z, n, n, n}, excess{work.data(), n, n, n}, step{work.data() + n * n, n, n, n};
  multiply<T>(1, Z, true, Z, 0, excess);
  for (Int i = 0; i < n; ++i) excess(i, i) -= 1;
  kernels::product(0.5, Z, excess, 0, step);
  for (Int k = 0; k < n * n; ++k) z[k] -= step.data[k];
}

/** The length that a workspace query gave, which single precision may have rounded down. */
template <class T>
Int lengthOf(T answer) {
  const double length = std::ceil(std::real(answer) * (1 + 2.0 * kEps<T>));
  if (!(length >= 1 && length <= std::numeric_limits<Int>::max())) throw std::bad_alloc();
  return static_cast<Int>(length);
}

template <class T>
Int diagonalForm(Submatrix<T> a, Submatrix<T> z) {
  const Int n = a.rows;
  const Buffer<Real<T>> w(n);
  std::copy_n(a.data, Index{n} * n, z.data);
  const auto call = [&](T* work, Int lwork, [[maybe_unused]] Real<T>* rwork, [[maybe_unused]] Int lrwork, Int* iwork,
                        Int liwork) {
    if constexpr (kComplex<T>) {
      return lapack<T, "heevd">('V', 'L', n, z.data, n, w.data(), work, lwork, rwork, lrwork, iwork, liwork);
    } else {
      return lapack<T, "syevd">('V', 'L', n, z.data, n, w.data(), work, lwork, iwork, liwork);
    }
  };
  T best{};
  Real<T> bestReal = 1;
  Int liwork = 1;
  call(&best, -1, &bestReal, -1, &liwork, -1);
  const Int lwork = lengthOf(best), lrwork = lengthOf(bestReal);
  const Int info =
      call(Scratch<T>(lwork).data(), lwork, Buffer<Real<T>>(lrwork).data(), lrwork, Buffer<Int>(liwork).data(), liwork);
  std::fill_n(a.data, Index{n} * n, T{});
  for (Int i = 0; i < n; ++i) a(i, i) = w[i];
  return info;
}

/** The steps of gees, without its scaling, its search for zeros and its queries, which are dear beside a small A. */
template <class T>
Int generalForm(Submatrix<T> a, Submatrix<T> z) {
  /** Up to this order LAPACK forms no block reflector. Above it there is room for its widest and their triangle. */
  constexpr Int kUnblocked = 32, kWidest = 64;
  const Int n = a.rows, lwork = n <= kUnblocked ? n : (n + kWidest + 1) * kWidest;
  const Buffer<T> room(Index{2} * n + lwork);
  T *const tau = room.data(), *const work = tau + 2 * n;
  lapack<T, "gehrd">(n, 1, n, a.data, n, tau, work, lwork);
  std::copy_n(a.data, Index{n} * n, z.data);
  for (Int j = 0; j + 2 < n; ++j) std::fill_n(&a(j + 2, j), n - j - 2, T{});
  Int info;
  if constexpr (kComplex<T>) {
    lapack<T, "unghr">(n, 1, n, z.data, n, tau, work, lwork);
    info = lapack<T, "hseqr">('S', 'V', n, 1, n, a.data, n, tau, z.data, n, work, lwork);
  } else {
    lapack<T, "orghr">(n, 1, n, z.data, n, tau, work, lwork);
    info = lapack<T, "hseqr">('S', 'V', n, 1, n, a.data, n, tau, tau + n, z.data, n, work, lwork);
  }
  reorthogonalize(n, z.data);
  return info;
}

/** Each block [a b; c a], with bc < 0, has the eigenvector (±√|b|, i√|c|) for a + i√|bc|: a rotation's first column. */
template <class T>
void rsf2csf(Int n, T* t, Int ldt, T* z, Int ldz) {
  const Submatrix<T> S{t, n, n, ldt}, Z{z, n, n, ldz};
  for (Int k = 0; k + 1 < n; ++k) {
    const Real<T> a = S(k, k).real(), b = S(k, k + 1).real(), c = S(k + 1, k).real();
    if (c == 0) continue;
    const Real<T> p = std::sqrt(std::abs(b)), q = std::sqrt(std::abs(c)), length = std::hypot(p, q);
    const Real<T> cosine = std::copysign(p / length, b);
    const T sine{0, q / length};
    const auto rotate = [cosine](T& x, T& y, T s) {
      std::tie(x, y) = std::pair{cosine * x + s * y, s * x + cosine * y};
    };
    for (Int j = k + 2; j < n; ++j) rotate(S(k, j), S(k + 1, j), -sine);
    for (Int i = 0; i < k; ++i) rotate(S(i, k), S(i, k + 1), sine);
    for (Int i = 0; i < n; ++i) rotate(Z(i, k), Z(i, k + 1), sine);
    S(k, k) = {a, p * q};
    S(k + 1, k + 1) = {a, -p * q};
    S(k, k + 1) = b + c;
    S(k + 1, k) = 0;
  }
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "reorthogonalize", &reorthogonalize<T>);
  if constexpr (kComplex<T>) provide(letter + "rsf2csf", &rsf2csf<T>);
});

}  // namespace

template <class T>
Int schurForm(Submatrix<T> a, bool hermitian, Submatrix<T> z) {
  return hermitian ? diagonalForm(a, z) : generalForm(a, z);
}

#define INSTANTIATE(T) template Int schurForm(Submatrix<T>, bool, Submatrix<T>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::functions
