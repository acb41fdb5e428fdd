#include "solvers/factorization.h"

#include <optional>

#include "backend/lapack.h"
#include "backend/openblas-buffer.h"
#include "kernels/copy.h"
#include "kernels/dense/dense.h"
#include "kernels/products.h"
#include "solvers/elimination.h"
#include "solvers/single-precision.h"

namespace lapack_native::solvers {
namespace {

/** Below the least order, plain loops are as quick, and their factors fit the room that a Buffer has of its own. */
template <class T>
bool suitsOwnKernels(Index order) {
  constexpr Index kLeastOrder = kComplex<T> ? 5 : 9;
  return order >= kLeastOrder && order <= kernels::denseKernels<T>().mostOrder;
}

template <class T>
Int getrf(Int m, Int n, T* a, Int* ipiv) {
  if (m == n && n <= kSmallOrder) return luByColumns(View<T>::full(a, n, n, n), a, false, ipiv);
  std::optional<backend::OneThread> alone;
  if (backend::panelsOverflow(m, n, sizeof(T))) alone.emplace();
  return lapack<T, "getrf">(m, n, a, m, ipiv);
}

/** Of the lower triangle, like sytrf below. */
template <class T>
Int potrf(Int n, T* a) {
  const View<T> l = View<T>::full(a, n, n, n);
  return n <= kSmallOrder ? choleskyByColumns(l, a) : firstFailingMinor(l, lapack<T, "potrf">('L', n, a, n));
}

/** The columns of workspace for a blocked factorization: a tenth of the matrix at most, where that matters. */
Int workspaceColumns(Int n) { return std::clamp(n / 10, 8, 64); }

template <class T>
Int sytrf(Int n, T* a, Int* ipiv, Mirror symmetry) {
  const Int lwork = n * workspaceColumns(n);
  Buffer<T> work(lwork);
  if constexpr (kComplex<T>) {
    if (symmetry == Mirror::hermitian) return lapack<T, "hetrf">('L', n, a, n, ipiv, work.data(), lwork);
  }
  return lapack<T, "sytrf">('L', n, a, n, ipiv, work.data(), lwork);
}

/** The reflectors in a block of QR. */
template <class T>
Int blockOfReflectors(Int m, Int n) {
  const Int count = std::min(m, n);
  return reflectsByLoops<T>(m, n) ? 1 : std::min(count, count < 400 ? 32 : 64);
}

/** As geqr2. */
template <class T>
void reflectByLoops(Int m, Int n, T* a, T* tau) {
  for (Int j = 0; j < std::min(m, n); j++) {
    T* const v = a + j + j * m;
    lapackOnVectors<T, "larfg">(m - j, v, v + 1, 1, tau + j);
    applyReflector(v, conjugate(tau[j]), Submatrix<T>{v + m, m - j, n - j - 1, m});
  }
}

/** As geqrt, with column pivoting. */
template <class T>
void geqp3(Int m, Int n, Int nb, T* a, T* t, Int* jpvt) {
  const Int k = std::min(m, n), lwork = static_cast<Int>(checkedSize<T>(Index{n} + 1, k > 128 ? 34 : 3));
  Buffer<T> tau(k), work(lwork);
  std::fill_n(jpvt, n, 0);
  if constexpr (kComplex<T>) {
    Buffer<Real<T>> rwork(Index{2} * n);
    lapack<T, "geqp3">(m, n, a, m, jpvt, tau.data(), work.data(), lwork, rwork.data());
  } else {
    lapack<T, "geqp3">(m, n, a, m, jpvt, tau.data(), work.data(), lwork);
  }
  for (Int j = 0; j < k; j += nb) {
    lapack<T, "larft">('F', 'C', m - j, std::min(nb, k - j), a + j + Index{j} * m, m, &tau[j], t + Index{j} * nb, nb);
  }
}

}  // namespace

template <class T>
void Factorization<T>::start(Method method, Mirror symmetry, bool inBand) {
  method_ = method, symmetry_ = symmetry, inBand_ = inBand;
  pivoted_ = method == Method::lu || method == Method::ldl;
  packed_ = {}, q_ = {};
}

/** Copies what the method reads of A, with zeros where A stores nothing. */
template <class T>
template <class U>
U* Factorization<T>::copyInFull(const View<T>& a, Index extra) {
  const Index m = a.rows, n = a.cols, size = checkedSize<T>(m, n);
  // Single precision takes half of the room for double, so that a second attempt needs no more.
  U* f = reinterpret_cast<U*>(storage_.reserve(size + extra));
  const bool triangular = method_ == Method::triangular || method_ == Method::diagonal;
  if (a.below + a.above < (triangular ? n - 1 : m + n - 2)) std::fill_n(f, size, U(0));
  kernels::copy(method_ == Method::cholesky || method_ == Method::ldl ? a.triangle('L') : a, f, m);
  if constexpr (std::is_same_v<T, U>) packed_ = View<T>::full(f, m, n, m);
  return f;
}

template <class T>
template <class U>
Int Factorization<T>::factorByOwnKernels(const View<T>& a, std::unique_ptr<Inverse<U>>& inverse) {
  const Int n = static_cast<Int>(a.rows);
  const bool definite = method_ == Method::cholesky;
  kernels::Bordered<U> f(n);
  // Single precision takes the room for double, so that a second attempt needs no more.
  f.data = reinterpret_cast<U*>(storage_.reserve(std::max(f.size(), kernels::Bordered<T>(n).size())));
  if (a.below < n - 1 || (!definite && a.above < n - 1)) std::fill_n(f.data, f.size(), U(0));
  f.clearBorder(definite);
  kernels::copy(definite ? a.triangle('L') : a, f.data, f.ld);
  if constexpr (std::is_same_v<T, U>) packed_ = View<T>::full(f.data, n, n, f.ld);
  const Array<U> array{f.data, static_cast<Int>(f.ld)};
  if (definite) {
    inverse = std::make_unique<CholeskyFactor<U>>(n, array, 'L');
    return kernels::factorCholesky(f);
  }
  inverse = std::make_unique<LuFactors<U>>(n, array, pivots_.reserve(n));
  kernels::factorLu(f, pivots_.data());
  return firstZeroPivot(View<U>::full(f.data, n, n, f.ld));
}

template <class T>
template <class U>
Int Factorization<T>::factorFull(const View<T>& a, std::unique_ptr<Inverse<U>>& inverse) {
  const Int m = static_cast<Int>(a.rows), n = static_cast<Int>(a.cols);
  if (m == n && (method_ == Method::lu || method_ == Method::cholesky) && suitsOwnKernels<U>(n))
    return factorByOwnKernels(a, inverse);
  U* f = copyInFull<U>(a, 0);
  Int* ipiv = pivots_.reserve(pivoted_ ? std::min(m, n) : 0);
  const Array<U> array{f, m};
  switch (method_) {
    case Method::cholesky:
      inverse = std::make_unique<CholeskyFactor<U>>(n, array, 'L');
      return potrf(n, f);
    case Method::ldl:
      inverse = std::make_unique<LdlFactors<U>>(n, array, ipiv, 'L', symmetry_);
      return sytrf(n, f, ipiv, symmetry_);
    case Method::lu:
      inverse = std::make_unique<LuFactors<U>>(n, array, ipiv);
      return getrf(m, n, f, ipiv);
    default:
      inverse = std::make_unique<TriangularFactor<U>>(n, array, a.below > 0 ? 'L' : 'U', 'N');
      return firstZeroPivot(View<U>::full(f, n, n, n));
  }
}

/** LU by LAPACK's recursive routine, which unlike the tuned ones takes care over a tiny pivot. */
template <class T>
Int Factorization<T>::factorByDivision(const View<T>& a) {
  const Int m = static_cast<Int>(a.rows), n = static_cast<Int>(a.cols);
  T* f = copyInFull<T>(a, 0);
  inverse_ = std::make_unique<LuFactors<T>>(n, Array<T>{f, m}, pivots_.data());
  return lapack<T, "getrf2">(m, n, f, m, pivots_.data());
}

template <class T>
Int Factorization<T>::reflect(const View<T>& a, bool pivoted) {
  const Int m = static_cast<Int>(a.rows), n = static_cast<Int>(a.cols), k = std::min(m, n),
            nb = blockOfReflectors<T>(m, n);
  T *f = copyInFull<T>(a, Index{nb} * k), *t = f + Index{m} * n;
  pivoted_ = pivoted;
  if (pivoted) {
    geqp3(m, n, nb, f, t, pivots_.reserve(n));
  } else if (reflectsByLoops<T>(m, n)) {
    reflectByLoops(m, n, f, t);
  } else {
    Buffer<T> work(Index{nb} * n);
    lapack<T, "geqrt">(m, n, nb, f, m, t, nb, work.data());
  }
  q_ = {m, k, nb, f, t};
  inverse_ = std::make_unique<QrFactors<T>>(q_, pivots());
  return firstZeroPivot(packed_);
}

template <class T>
Int Factorization<T>::factor(Method method, const View<T>& a, Mirror symmetry, Storage storage) {
  const bool band = storage == Storage::band || storage == Storage::compact;
  start(method, symmetry, method == Method::triangular ? 2 * a.width() <= a.rows : band && method != Method::ldl);
  if (inBand_) return info_ = factorBand(a, storage);
  if (method == Method::qr) return info_ = reflect(a, false);
  if constexpr (!std::is_same_v<T, Single<T>>) {
    if (storage == Storage::single) {
      std::unique_ptr<Inverse<Single<T>>> single;
      info_ = factorFull(a, single);
      inverse_ = std::make_unique<InverseInSingle<T>>(std::move(single));
      return info_;
    }
  }
  if (method == Method::triangular && isWholeTriangle(a)) {
    packed_ = a, inverse_ = std::make_unique<TriangularFactor<T>>(asFactor(a));
    return info_ = firstZeroPivot(a);
  }
  info_ = factorFull(a, inverse_);
  if (method == Method::lu && hasSubnormalPivot(packed_)) info_ = factorByDivision(a);
  return info_;
}

template <class T>
Int Factorization<T>::factorWithPivoting(const View<T>& a) {
  start(Method::qr, Mirror::none, false);
  return info_ = reflect(a, true);
}

template <class T>
void Factorization<T>::adopt(Method method, const View<T>& triangle, std::unique_ptr<Inverse<T>> inverse,
                             std::complex<double> determinantOfQ) {
  start(method, Mirror::hermitian, false);
  packed_ = triangle, inverse_ = std::move(inverse), determinantOfQ_ = determinantOfQ;
  info_ = firstZeroPivot(packed_);
}

template <class T>
double Factorization<T>::grownSize() const {
  // Those of a tridiagonal matrix grow by 2 at most.
  if (!packed_.origin) return 0;
  if (method_ == Method::lu) return kernels::normInf(packed_.triangle('U').transposed());
  // The first column of a block of D is about as large as the block.
  double largest = 0;
  for (Index k = 0, order; method_ == Method::ldl && k < packed_.rows; k += order) {
    order = pivots_[k] > 0 ? 1 : std::min<Index>(2, packed_.rows - k);
    largest = std::max(largest, maxAbs(order, packed_.origin + packed_.offset(k, k)));
  }
  return largest;
}

#define INSTANTIATE(T)                                                                                              \
  template Int Factorization<T>::factor(Method, const View<T>&, Mirror, Storage);                                   \
  template Int Factorization<T>::factorWithPivoting(const View<T>&);                                                \
  template void Factorization<T>::adopt(Method, const View<T>&, std::unique_ptr<Inverse<T>>, std::complex<double>); \
  template double Factorization<T>::grownSize() const;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
