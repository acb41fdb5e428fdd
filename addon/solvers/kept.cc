#include "solvers/kept.h"

#include <stdexcept>

#include "kernels/copy.h"
#include "solvers/least-squares/least-squares.h"
#include "solvers/matrix-copy.h"

namespace lapack_native::solvers {
namespace {

/** The inverse of a real matrix, for complex columns. */
template <class T>
class ByParts final : public Inverse<std::complex<T>> {
 public:
  ByParts(const Inverse<T>& real, bool transposed)
      : Inverse<std::complex<T>>(real.n), real_(real), transposed_(transposed) {}

  void apply(std::complex<T>* b, Int count, bool adjoint) const override {
    const Index size = Index{this->n} * count;
    Buffer<T> parts(2 * size);
    for (Index i = 0; i < size; i++) parts[i] = b[i].real(), parts[size + i] = b[i].imag();
    real_.apply(parts.data(), 2 * count, adjoint != transposed_);
    for (Index i = 0; i < size; i++) b[i] = {parts[i], parts[size + i]};
  }

 private:
  const Inverse<T>& real_;
  bool transposed_;
};

/** The power of two that takes a matrix away from the ends of the range, where its factors would lose digits. */
template <class T>
int exponentFor(Method method, const kernels::Survey& survey) {
  constexpr int kMost = std::numeric_limits<Real<T>>::max_exponent;
  // Room for the growth of pivots and for the length of a column. Cholesky's factor is smaller than A.
  constexpr int kHeadroom = 8;
  if (method != Method::cholesky && survey.cols.norm > powerOfTwo(kMost - kHeadroom)) return -kHeadroom;
  const double largest = survey.cols.greatestMax;
  if (largest == 0 || largest >= 1 / kSafeRange<T>) return 0;
  return std::min(-exponentOf(largest), std::numeric_limits<double>::max_exponent - 2) / 2 * 2;
}

}  // namespace

template <class T>
void KeptMatrix<T>::factor(const View<T>& given, Method method, char uplo, bool pivot) {
  const Index m = given.rows, n = given.cols;
  method_ = method, a_ = View<T>::full(nullptr, m, n, m);
  if (m == 0 || n == 0) return;
  const bool symmetric = method == Method::cholesky || method == Method::ldl;
  const bool oneTriangle = symmetric && (uplo == 'L' || uplo == 'U');
  const View<T> a = oneTriangle ? trimmed(given.triangle(uplo)) : m == n ? trimmed(given) : given;
  const Index reach = std::max(a.below, a.above);
  Copy<T> copy(copy_, m, n, oneTriangle ? reach : a.below, oneTriangle ? reach : a.above);
  a_ = copy.view;
  // Least squares reads whole columns, so a band that is not square is kept with its zeros.
  if (m != n && (a.below < m - 1 || a.above < n - 1)) {
    std::fill_n(copy.origin, m * n, T(0));
    a_ = View<T>::full(copy.origin, m, n, m);
  }
  if (oneTriangle) {
    refuseNonFinite(a, Status::nonFiniteA);
    copy.fill([mirrored = a.triangle(uplo, Mirror::hermitian)](Index i, Index j) { return mirrored.at(i, j); });
  } else {
    kernels::copy(a, copy.origin, a_.stride);
  }
  const kernels::Survey survey = kernels::survey(a_);
  if (survey.cols.norm == kInfinity) refuseNonFinite(a_, Status::nonFiniteA);

  View<T> factored = a_;
  Mirror symmetry = Mirror::hermitian;
  Buffer<T> meanStorage;
  hermitian_ = oneTriangle || (symmetric && !findAsymmetry(a_, symmetry));
  if (symmetric && !hermitian_) {
    symmetry = symmetryFor(method, a_, std::sqrt(kEps<T>));
    Copy<T> mean(meanStorage, n, n, reach, 0);
    mean.fill([&](Index i, Index j) {
      const T lower = a_.at(i, j), upper = symmetry == Mirror::hermitian ? conjugate(a_.at(j, i)) : a_.at(j, i);
      return lower + (upper - lower) / Real<T>(2);
    });
    factored = mean.view;
  }

  exponent_ = exponentFor<T>(method, survey);
  const Buffer<double> scale(exponent_ != 0 ? n : 0, powerOfTwo(exponent_));
  if (exponent_ != 0) factored.colScale = scale.data();
  // Q is full, and only the full factorization forms it.
  const Storage storage = method != Method::qr && isNarrow(a_) ? Storage::band : Storage::full;
  const Int info = pivot ? factors_.factorWithPivoting(factored) : factors_.factor(method, factored, symmetry, storage);
  if (method == Method::cholesky && info != 0) {
    throw Report{.status = Status::notPositiveDefinite, .method = method, .fault = {info, 0}};
  }
  if (!symmetric || hermitian_) factors_.streamline(factored);
}

template <class T>
template <class U>
void KeptMatrix<T>::prepareAs(Variant<U>& variant, bool adjoint) const {
  if constexpr (sizeof(Real<U>) < sizeof(Real<T>) || (kComplex<T> && !kComplex<U>)) {
    throw std::logic_error("the type of b does not hold that of A");
  } else {
    const View<T> a = a_.op(adjoint ? 'C' : 'N');
    View<U> view{};
    if constexpr (std::is_same_v<T, U>) view = a;
    if (!std::is_same_v<T, U> || a.conjugated) {
      Copy<U> copy(variant.copy, a.rows, a.cols, a.below, a.above);
      if (a.rows > 0) copy.fill([&](Index i, Index j) { return U(a(i, j)); });
      view = copy.view;
    }
    if constexpr (sizeof(Real<U>) == sizeof(double)) {
      if (a.rows != a.cols) {
        // The factor R serves if its columns are those of A.
        std::optional<View<U>> r;
        if constexpr (std::is_same_v<T, U>) {
          const Int* pivots = factors_.pivots();
          const bool inOrder = !pivots || std::is_sorted(pivots, pivots + a.cols);
          if (a.rows > a.cols && exponent_ == 0 && inOrder)
            r = factors_.packed().block(0, 0, a.cols, a.cols).triangle('U');
        }
        variant.leastSquares =
            std::make_shared<least_squares::LeastSquares<U>>(view, least_squares::Weights(), kEps<U>, r);
        return;
      }
    }
    const auto grownSize = [this] { return factors_.grownSize(); };
    if (a.rows == 0) {
      variant.given = {method_, nullptr, 0, 0, grownSize, nullptr};
    } else if constexpr (std::is_same_v<Real<T>, Real<U>>) {
      // Factors in single precision lack the digits of a double, so only those of the same precision serve.
      GivenFactors<U>& given =
          variant.given.emplace(GivenFactors<U>{method_, nullptr, exponent_, factors_.info(), grownSize, nullptr});
      if constexpr (std::is_same_v<T, U>) {
        if (adjoint) variant.adapter = std::make_unique<InverseOfOp<T>>(factors_.inverse(), 'C');
        if (!adjoint) given.inverse = &factors_.inverse(), given.factorization = &factors_;
      } else {
        variant.adapter = std::make_unique<ByParts<T>>(factors_.inverse(), adjoint);
      }
      if (variant.adapter) given.inverse = variant.adapter.get();
    }
    // Without factors, the method stays what the user chose if it has no conditions.
    const bool general = method_ == Method::lu || method_ == Method::qr;
    const auto forced = !variant.given && general ? std::optional(method_) : std::nullopt;
    variant.system.emplace(view, Use::repeatedly, forced, variant.given ? &*variant.given : nullptr);
  }
}

#define INSTANTIATE(T) template class KeptMatrix<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
