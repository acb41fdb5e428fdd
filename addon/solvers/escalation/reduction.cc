#include "solvers/escalation/reduction.h"

#include <numeric>
#include <tuple>

#include "backend/abort.h"
#include "backend/lapack.h"
#include "kernels/products.h"
#include "solvers/elimination.h"
#include "solvers/escalation/singularity.h"
#include "solvers/matching.h"
#include "solvers/scaling.h"

namespace lapack_native::solvers {
namespace {

/** Three balanced digits hold this many bits, with room for the carry. */
constexpr int kThreeDigits = 3 * kDigitBits - 2;

/** Rounding X changes X·B by about 2^−kGuardBits in each entry at most, which the next step takes away. */
constexpr int kGuardBits = 12;

/** Entries that still span more bits than this after equilibration may have misled it. */
constexpr int kWildSpan = 100;

/** From this order on, an A that has digits far below kLastPlace is cut there. It serves conditions up to about 1e30.
 */
constexpr Index kLeastOrderCut = 128;
constexpr int kLastPlace = kFirstGrid - 11 * kDigitBits;

/** A solve is refused either way, so it spends no more than some milliseconds on proving A singular. */
constexpr double kPromptOperations = 1e8;

/** Lifting runs on gemv, which is about this much slower than the gemm for which kMostOperations is meant. */
constexpr double kGemvSlowness = 50;

/** The least and the greatest exponent among the parts of 2^rows·A·2^cols that are not zero. */
template <class S>
std::pair<int, int> rangeOf(const View<S>& a, const std::vector<int>& rows, const std::vector<int>& cols) {
  int least = INT_MAX / 2, greatest = INT_MIN / 2;
  for (Index j = 0; j < a.cols; j++) {
    for (Index i = a.begin(j); i < a.end(j); i++) {
      for (const double part : {std::real(a(i, j)), std::imag(a(i, j))}) {
        if (part == 0) continue;
        const int exponent = exponentOf(std::fabs(part)) + rows[i] + cols[j];
        least = std::min(least, exponent), greatest = std::max(greatest, exponent);
      }
    }
  }
  return {least, greatest};
}

/** ‖B − I‖∞. */
template <class T>
double distanceToIdentity(Index n, const T* b) {
  std::vector<double> sums(n);
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < n; i++) sums[i] += abs1(b[i + j * n] - T(i == j));
  }
  return maxAbs(n, sums.data());
}

}  // namespace

template <class S>
Reduction<S>::Reduction(const View<S>& a, Purpose purpose)
    : rows(a.rows), cols(a.rows), order(a.rows), b(a.rows, a.rows), a_(a), n_(a.rows), purpose_(purpose) {
  // One step makes B about six digits long.
  if (6.0 * sizeof(T) * n_ * n_ > kMostBytes) verdict_ = Status::overLimit;
  if ((a.below == 0 || a.above == 0) && firstZeroPivot(a) != 0) verdict_ = Status::singular;
  if (!verdict_) scale();
}

template <class S>
void Reduction<S>::scale() {
  Scaled<S> even(a_, kernels::survey(a_));
  const auto adopt = [&] {
    for (Index i = 0; i < n_; i++) rows[i] = even.row(i), cols[i] = even.col(i);
    return rangeOf(a_, rows, cols);
  };
  even.equilibrate();
  auto [least, greatest] = adopt();
  if (least > greatest) return void(verdict_ = Status::singular);
  if (greatest > least + kWildSpan) {
    if (!matchColumns(a_, cols.data())) return void(verdict_ = Status::singular);
    even.weigh(cols.data());
    std::tie(least, greatest) = adopt();
  }
  for (int& row : rows) row -= greatest + 1;
  mostSlack_ = shifted(kMostSlack, purpose_ == Purpose::solutions ? -spread(n_, cols.data()) : 0);
  cuts_ = n_ >= kLeastOrderCut && least - greatest < kLastPlace && mostSlack_ > powerOfTwo(kLastPlace + kThreeDigits);
}

/** Starts from B = A₀. */
template <class S>
void Reduction<S>::load() {
  factors.clear();
  multipliers = {1};
  slack = cuts_ ? shifted(static_cast<double>(kParts<T> * n_), kLastPlace) : 0;
  // Pivots grow only in matrices of a special form, which does not survive a shuffle of the columns.
  std::iota(order.begin(), order.end(), 0);
  for (Index j = n_ - 1; j > 0; j--) {
    const Index other = std::min(j, static_cast<Index>((2 * noise_.positive() - 1) * static_cast<double>(j + 1)));
    if (other != j) std::swap(order[j], order[other]), multipliers[0] *= -1;
  }
  Digits<T> a(n_, n_);
  for (Index j = 0; j < n_; j++) {
    backend::throwIfAborted();
    for (Index k = order[j], i = a_.begin(k); i < a_.end(k); i++) {
      a.add(i + j * n_, T(a_(i, k)), rows[i] + cols[k], kFirstGrid, cuts_ ? kLastPlace : INT_MIN);
      if (a.bytes() > kMostBytes) return void(verdict_ = Status::overLimit);
    }
  }
  a.carry();
  const bool prompt = purpose_ == Purpose::solutions || cuts_;
  const Singularity found = findSingularity(a, prompt ? kPromptOperations : kMostOperations / kGemvSlowness);
  if (found == Singularity::none) {
    b = std::move(a);
  } else if (!std::exchange(cuts_, false)) {
    verdict_ = found == Singularity::proved ? Status::singular : Status::presumedSingular;
  }
}

template <class S>
Status Reduction<S>::run() {
  Buffer<T> rounded;
  while (!verdict_) {
    if (slack > mostSlack_) cuts_ = false, b.planes.clear();
    if (inversions_ == kMostInversions) {
      verdict_ = Status::overLimit;
    } else if (b.planes.empty()) {
      load();
    } else {
      b.round(rounded.reserve(n_ * n_));
      if (norm1_ == 0) norm1_ = kernels::normInf(View<T>::full(rounded.data(), n_, n_, n_).transposed());
      if (distanceToIdentity(n_, rounded.data()) <= kNearIdentity) verdict_ = Status::solved;
      if (!verdict_) step(rounded.data());
    }
  }
  if (verdict_ != Status::solved) b.planes.clear(), factors.clear();
  return *verdict_;
}

/** Nothing rests on LAPACK's results: a poor X only leaves more to do. */
template <class S>
void Reduction<S>::step(T* rounded) {
  const Int n = static_cast<Int>(n_);
  const double largest = maxAbs(n_ * n_, rounded);
  // The noise keeps the condition of what is inverted near 1/u, so that three digits of the inverse are enough.
  for (Index k = 0; k < kParts<T> * n_ * n_; k++) partsOf(rounded)[k] += 2 * kEps<T> * largest * noise_.signedValue();
  const Scratch<Int> pivots(n);
  backend::throwIfAborted();
  const bool factored = lapack<T, "getrf">(n, n, rounded, n, pivots.data()) == 0;
  backend::throwIfAborted();
  if (factored && purpose_ == Purpose::determinant) {
    applyTriangles(rounded, pivots.data());
  } else if (factored) {
    const Int length = 128 * n;
    const Scratch<T> work(length);
    lapack<T, "getri">(n, rounded, n, pivots.data(), work.data(), length);
    apply(rounded, -exponentOf(largest) - kGuardBits);
  }
  inversions_++;
}

template <class S>
void Reduction<S>::applyTriangles(T* lu, const Int* pivots) {
  const Int n = static_cast<Int>(n_);
  for (const auto& [place, digits] : b.planes) {
    for (T* column = digits.data(); column < digits.data() + n_ * n_; column += n) {
      for (Int i = 0; i < n; i++) std::swap(column[i], column[pivots[i] - 1]);
    }
  }
  for (Int i = 0; i < n; i++) multipliers[0] *= pivots[i] == i + 1 ? 1 : -1;
  const Scratch<T> x(n_ * n_);
  for (const bool lower : {true, false}) {
    for (Index j = 0; j < n; j++) {
      for (Index i = 0; i < n; i++) x[i + j * n] = (i > j) == lower ? lu[i + j * n] : T(i == j);
    }
    lapack<T, "trtri">(lower ? 'L' : 'U', 'N', n, x.data(), n);
    double least = kInfinity;
    for (Index i = 0; i < n; i++) least = std::min(least, largestPart(x[i * (n + 1)]));
    if (least == 0) return;
    // U⁻¹ goes on to magnify the errors of L⁻¹·B.
    apply(x.data(), lower ? -53 : exponentOf(least) - kGuardBits);
  }
}

/** Rounds X to three digits, or to more if its last place would be above 2^finest, and multiplies B by it. */
template <class S>
void Reduction<S>::apply(T* x, int finest) {
  const double largest = maxAbs(n_ * n_, x);
  if (!(largest > 0 && largest < kInfinity)) return;
  int grid = exponentOf(largest) + 1 - kThreeDigits;
  while (grid > finest) grid -= kDigitBits;
  Digits<T> factor(n_, n_);
  for (Index k = 0; k < kParts<T> * n_ * n_; k++) {
    const double units = shifted(partsOf(x)[k], -grid);
    if (std::fabs(units) < 0x1p52) partsOf(x)[k] = shifted(std::rint(units), grid);
  }
  for (Index k = 0; k < n_ * n_; k++) factor.add(k, x[k], 0, grid);
  factor.carry();

  const bool triangle = purpose_ == Purpose::determinant;
  const double cost = Digits<T>::costOf(factor, b) / (triangle ? 2 : 1);
  if (operations_ + cost > kMostOperations || b.bytes() + factor.bytes() > kMostBytes)
    return void(verdict_ = Status::overLimit);
  Digits<T> product = Digits<T>::product(factor, b);
  for (Index i = 0; i < n_ && triangle; i++) multipliers.push_back(x[i * (n_ + 1)]);
  if (!triangle) factors.push_back(std::move(factor));
  // The last factor covers the rounding errors of the norm.
  if (cuts_) slack *= kernels::normInf(View<T>::full(x, n_, n_, n_)) * (1 + 0x1p-20);
  b = std::move(product);
  operations_ += cost;
}

/** One step of Hager's method on R = Xₖ···X₁, which is exact if R has rank one, as it nearly has. */
template <class S>
double Reduction<S>::rcond() const {
  Digits<T> y(n_, 1), z(1, n_);
  std::vector<T> v(n_);
  Noise noise;
  for (Index i = 0; i < n_; i++) y.add(i, noise.signedValue(), 0, 0);
  y.carry();
  for (const Digits<T>& x : factors) y = Digits<T>::product(x, y);
  y.round(v.data(), -y.top());
  for (Index i = 0; i < n_; i++) z.add(i, v[i] == T(0) ? T(1) : conjugate(v[i]) / std::abs(v[i]), 0, 0);
  z.carry();
  for (auto x = factors.rbegin(); x != factors.rend(); ++x) z = Digits<T>::product(z, *x);
  z.round(v.data(), -z.top());
  return shifted(1 / (norm1_ * maxAbs(n_, v.data())), -z.top());
}

#define INSTANTIATE(S) template class Reduction<S>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
