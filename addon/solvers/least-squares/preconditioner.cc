// The factor R: by Cholesky's method, once or twice, where that is as good as Householder's and several times as fast.
#include "solvers/least-squares/preconditioner.h"

#include "kernels/products.h"
#include "solvers/least-squares/cholesky-qr.h"
#include "solvers/least-squares/vectors.h"

namespace lapack_native::solvers::least_squares {
namespace {

/** The normal equations square the largest ‖Mⱼ‖·‖Xⱼ‖. Up to the first limit that is harmless; up to the second,
 * curable. */
constexpr double kMostForOnePass = 4, kMostForTwoPasses = 0x1p20;

/** Replaces B by B·R⁻¹. */
template <class T>
void divide(const Dense<T>& b, const Dense<T>& r) {
  using namespace cblas;
  constexpr Int kRight = kLeft + 1;
  blas<T, "trsm">(kRight, uplo('U'), trans('N'), diag('N'), b.rows, b.cols, scalar(T(1)), r.data(), r.rows, b.data(),
                  b.rows);
}

}  // namespace

template <class T>
Preconditioner<T>::Preconditioner(Equilibrated<T> matrix, std::optional<View<T>> given) : a(std::move(matrix)) {
  const double m = a.s.rows, n = a.s.cols;
  // A column at an end of the range has lost digits in the given factor.
  constexpr int kMostExponent = 900;
  if (given && std::ranges::all_of(a.cols, [](int exponent) { return std::abs(exponent) <= kMostExponent; })) {
    r = Dense<T>(*given);
    for (Index j = 0; j < r.cols; j++) shift(j + 1, r.column(j), a.cols[j], r.column(j));
    invert();
  } else if (m < 2 * n || !factorByCholesky()) {
    factorByHouseholder();
  }
  // What a sum has lost must not come near to changing its rank.
  constexpr double kMostLeak = 1.0 / 16;
  for (Index j = 0; j < std::ssize(a.lost); j++) leak_ += a.lost[j] * sensitivities[j];
  if (!(leak_ <= kMostLeak)) return;
  // The contraction if all rounding errors add up at their worst. Where even that is small, nothing need be measured.
  const double worst = 32 * (m + n) * n * kEps<T> * condition_;
  constexpr double kMostAssumed = 0.1, kMeasuredErrorPerCorrection = 16;
  if (worst <= kMostAssumed) {
    errorPerCorrection_ = 2 * worst;
  } else if (kEps<T> * condition_ <= n && contracts()) {
    errorPerCorrection_ = kMeasuredErrorPerCorrection;
  }
}

/** Finds all that follows from R, and returns the largest ‖Mⱼ‖·‖Xⱼ‖. */
template <class T>
double Preconditioner<T>::invert() {
  inverse = inverseOf(r);
  sensitivities = rowNorms(inverse);
  lengths.resize(r.cols);
  double largest = condition_ = 0;
  for (Index j = 0; j < r.cols; j++) {
    lengths[j] = norm2(j + 1, r.column(j));
    condition_ += lengths[j] * sensitivities[j];
    largest = std::max(largest, lengths[j] * sensitivities[j]);
    // M·X is only nearly orthonormal.
    sensitivities[j] *= 2;
  }
  return condition_ < kInfinity ? largest : kInfinity;
}

template <class T>
bool Preconditioner<T>::factorByCholesky() {
  CholeskyQr<T> qr(a.s.view(), a.weights.roots);
  if (!qr.factor()) return false;
  r = Dense<T>(qr.r.view());
  const double inflation = invert();
  if (inflation <= kMostForOnePass) return true;
  if (inflation > kMostForTwoPasses || !qr.repeat()) return false;
  r = std::move(qr.r);
  invert();
  return true;
}

template <class T>
void Preconditioner<T>::factorByHouseholder() {
  const Int m = a.s.rows, n = a.s.cols, nb = std::min(n, n < 400 ? 32 : 64);
  const Dense<T> v(a.s.view()), t(nb, n), work(nb, n);
  a.weights.applyRoots(v);
  lapack<T, "geqrt">(m, n, nb, v.data(), m, t.data(), nb, work.data());
  r = Dense<T>(v.view().block(0, 0, n, n).triangle('U'));
  invert();
}

template <class T>
double Preconditioner<T>::rcond() const {
  const double condition = kernels::normInf(r.view().transposed()) * kernels::normInf(inverse.view().transposed());
  return condition > 0 ? 1 / condition : 0;
}

/** N⁻¹ = X·(Bᴴ·B)⁻¹·Xᴴ for B = M·X, which is well-conditioned. So only that product needs doubled precision. */
template <class T>
Dense<T> Preconditioner<T>::rootOfInverse() const {
  constexpr double kMostUncorrected = 256;
  const Index n = r.cols;
  Dense<T> root(inverse.view());
  if (condition_ <= kMostUncorrected + 2 * static_cast<double>(n)) return root;
  std::vector<kernels::Trial<T>> columns(n);
  for (Index j = 0; j < n; j++) columns[j] = {nullptr, inverse.column(j)};
  const Index m = a.s.rows, height = std::max<Index>(512, (1 << 15) / n);
  const Dense<T> h(n, n, 0);
  for (Index top = 0; top < m; top += height) {
    const Dense<T> block(std::min(height, m - top), n);
    kernels::residuals<T>(a.s.view().block(top, 0, block.rows, n), kernels::Precision::doubled, columns, block.data());
    a.weights.applyRoots(block, top);
    std::transform(h.data(), h.data() + h.size(), gram(block.view(), {}).data(), h.data(), std::plus());
  }
  if (cholesky(h)) divide(root, h);
  return root;
}

#define INSTANTIATE(T) template class Preconditioner<T>;
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
