#include "solvers/scaling.h"

#include <climits>

#include "kernels/passes.h"
#include "kernels/products.h"

namespace lapack_native::solvers {
namespace {

/** Factors up to this power of two can be applied to the vectors of a product, with range to spare. */
constexpr int kMostFactorExponent = 256;

/** A matrix within this power of two of 1 can be factored as it is, even in single precision. */
constexpr int kModerate = 40;

/** Scaling that changes no line by more than this power of two against another is not worth doing. */
constexpr int kEven = 3;

bool fitFactors(Index n, const int* exponents) {
  int misfits = 0;
  for (Index i = 0; i < n; i++) misfits |= exponents[i] > kMostFactorExponent || exponents[i] < -kMostFactorExponent;
  return misfits == 0;
}

void toFactors(Index n, const int* exponents, double* factors) {
  kernels::forPieces(n, [=](Index begin, Index end) {
    std::transform(exponents + begin, exponents + end, factors + begin, powerOfTwo);
  });
}

/** The exponents that bring each row of A·2^cols to a size of about 1. */
template <class T>
void evenRows(const View<T>& a, const int* cols, int* rows) {
  const Index n = a.rows;
  if (fitFactors(n, cols)) {
    Buffer<double> c(n), sums(n);
    toFactors(n, cols, c.data());
    kernels::magnitudes(a, c.data(), sums.data());
    const auto take = [rows, sizes = sums.data()](Index begin, Index end) {
      for (Index i = begin; i < end; i++) {
        if (!(sizes[i] > 0x1p-900 && sizes[i] < kInfinity)) return false;
        rows[i] = -exponentOf(sizes[i]);
      }
      return true;
    };
    if (kernels::reduce(n, take, std::logical_and())) return;
  }
  // Sums would overflow or underflow, so the largest entry of each row stands for it.
  std::fill_n(rows, n, INT_MAX);
  for (Index j = 0; j < n; j++) {
    for (Index i = a.begin(j); i < a.end(j); i++) {
      if (a(i, j) != T(0)) rows[i] = std::min(rows[i], -exponentOf(largestPart(a(i, j))) - cols[j]);
    }
  }
  std::replace(rows, rows + n, INT_MAX, 0);
}

}  // namespace

int spread(Index n, const int* p, const int* q) {
  if (!p && !q) return 0;
  int least = INT_MAX, greatest = INT_MIN;
  for (Index i = 0; i < n; i++) {
    const int difference = (p ? p[i] : 0) - (q ? q[i] : 0);
    least = std::min(least, difference), greatest = std::max(greatest, difference);
  }
  return greatest - least;
}

template <class T>
bool Scaled<T>::scaleIfEven() {
  const double largest = survey_.rows.greatestMax;
  if (std::min(survey_.rows.leastMax, survey_.cols.leastMax) * 10 < largest) return false;
  const int exponent = largest > 0 ? exponentOf(largest) : 0;
  if (std::abs(exponent) > kModerate) {
    std::fill_n(rows_.reserve(a_.rows), a_.rows, -exponent);
    std::fill_n(cols_.reserve(a_.rows), a_.rows, 0);
    apply();
  }
  return true;
}

// Sinkhorn's iteration. One round is not enough: rows scaled while a single column dominates them stay uneven.
template <class T>
void Scaled<T>::equilibrate() {
  if (scaleIfEven()) return;
  constexpr int kMostRounds = 4;
  const Index n = a_.rows;
  Buffer<int> next(n);
  std::fill_n(cols_.reserve(n), n, 0);
  evenRows(a_, cols_.data(), rows_.reserve(n));
  for (int round = 0; round < kMostRounds; round++) {
    evenRows(a_.transposed(), rows_.data(), next.data());
    if (spread(n, next.data(), cols_.data()) <= kEven) break;
    std::copy_n(next.data(), n, cols_.data());
    evenRows(a_, cols_.data(), rows_.data());
  }
  apply();
}

// Ruiz's iteration for an indefinite matrix, which halves the exponents of the unevenness in each round.
template <class T>
void Scaled<T>::equilibrateSymmetric(bool definite) {
  if (scaleIfEven()) return;
  constexpr int kMostRounds = 12;
  const Index n = a_.rows;
  int *rows = rows_.reserve(n), *cols = cols_.reserve(n);
  for (Index i = 0; i < n; i++) {
    const double diagonal = std::real(a_(i, i));
    cols[i] = definite && diagonal > 0 ? -(exponentOf(diagonal) >> 1) : 0;
  }
  for (int round = 0; !definite && round < kMostRounds; round++) {
    evenRows(a_, cols, rows);
    int largestStep = 0;
    for (Index i = 0; i < n; i++) {
      const int step = (rows[i] - cols[i]) / 2;
      cols[i] += step;
      largestStep = std::max(largestStep, std::abs(step));
    }
    if (largestStep <= 1) break;
  }
  std::copy_n(cols, n, rows);
  apply();
}

template <class T>
void Scaled<T>::weigh(const int* cols) {
  std::copy_n(cols, a_.rows, cols_.reserve(a_.rows));
  evenRows(a_, cols, rows_.reserve(a_.rows));
  apply();
}

template <class T>
void Scaled<T>::makeView() {
  const Index n = a_.rows;
  view_ = a_;
  if (fitFactors(n, rows_.data()) && fitFactors(n, cols_.data())) {
    double* factors = factors_.reserve(2 * n);
    toFactors(n, rows_.data(), factors);
    toFactors(n, cols_.data(), factors + n);
    view_.rowScale = factors, view_.colScale = factors + n;
  } else {
    const bool banded = a_.below + a_.above + 1 < n;
    const Index stride = banded ? a_.below + a_.above : n;
    T* origin = copy_.reserve((stride + 1) * n) + (banded ? a_.above : 0);
    for (Index j = 0; j < n; j++) {
      for (Index i = a_.begin(j); i < a_.end(j); i++) origin[i + j * stride] = shifted(a_(i, j), rows_[i] + cols_[j]);
    }
    view_ = {origin, stride, n, n, a_.below, a_.above};
  }
  scaled_ = true;
}

template <class T>
void Scaled<T>::apply() {
  makeView();
  norm1_ = kernels::normInf(view_.transposed());
  normInf_ = kernels::normInf(view_);
}

template <class T>
int Scaled<T>::scaleRightHandSide(const View<T>& b, Index k, T* scaled) const {
  // A large b is brought down no further than it must be, so that its small entries survive.
  constexpr int kLargest = sizeof(Real<T>) == 4 ? 40 : 600;
  const T* column = b.origin + b.offset(0, k);
  if (b.byRows || b.conjugated) {
    for (Index i = 0; i < b.rows; i++) scaled[i] = b(i, k);
    column = scaled;
  }
  const auto topOf = [column, exponents = rows()](Index begin, Index end) {
    int top = INT_MIN;
    if (!exponents) {
      const double size = kernels::largest(kParts<T> * (end - begin), partsOf(column + begin));
      return size > 0 ? exponentOf(size) : top;
    }
    for (Index i = begin; i < end; i++) {
      if (column[i] != T(0)) top = std::max(top, exponentOf(largestPart(column[i])) + exponents[i]);
    }
    return top;
  };
  const int top = kernels::reduce(b.rows, topOf, [](int p, int q) { return std::max(p, q); });
  const int shift = top == INT_MIN ? 0 : std::clamp(top, 0, kLargest) - top;
  kernels::copyShifted(b.rows, column, rows(), shift, scaled);
  return shift;
}

#define INSTANTIATE(T) template class Scaled<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
