#include "verified/sums.h"

#include "kernels/dispatch.h"
#include "kernels/parallel.h"

namespace lapack_native::verified {
namespace {

/** Replaces a and b by their rounded sum and its error. */
void carry(double& a, double& b) {
  const Doubled<double> sum = Doubled<double>::sum(a, b);
  a = sum.head, b = sum.tail;
}

}  // namespace

template <class T>
void Sums<T>::reset(Index n, const T* x) {
  length_ = kParts<T> * n;
  double* data = storage_.data();
  parts_ = {data, data + length_, data + 2 * length_, data + 3 * length_};
  std::fill_n(data, 4 * length_, 0);
  if (x) std::copy_n(partsOf(x), length_, parts_.high);
  widening_ = 0;
}

template <class T>
void Sums<T>::add(const T* x) {
  for (Index k = 0; k < length_; k++) {
    double rest = partsOf(x)[k];
    carry(parts_.high[k], rest), carry(parts_.middle[k], rest), carry(parts_.low[k], rest);
    parts_.rounded[k] += std::fabs(rest) / kUnit;
  }
}

/** Subtracts A times the real vector that is every kParts-th number of x. */
template <class T>
void Sums<T>::subtractReal(const View<T>& a, const double* x) {
  double* negated = negated_.reserve(a.cols);
  for (Index j = 0; j < a.cols; j++) negated[j] = -x[kParts<T> * j];
  const auto addThreefold = kernels::table().threefold;
  constexpr Index kRows = 512 / kParts<T>;
  if (a.rows <= kRows) return addThreefold(a.panel(), negated, parts_);
  const int threads = kernels::threadsFor(static_cast<double>(length_) * static_cast<double>(a.width()));
  kernels::forChunks(threads, a.rows, kRows, [&](Index top, Index bottom) {
    const Index left = std::max<Index>(0, top - a.below), right = std::min(a.cols, bottom + a.above),
                k = kParts<T> * top;
    if (left >= right) return;
    addThreefold(a.block(top, left, bottom - top, right - left).panel(), negated + left,
                 {parts_.high + k, parts_.middle + k, parts_.low + k, parts_.rounded + k});
  });
}

/** Multiplies the sums by sign·i. */
template <class T>
void Sums<T>::rotate(double sign) {
  for (Index k = 0; k < length_; k += 2) {
    for (double* part : {parts_.high, parts_.middle, parts_.low}) {
      const double re = part[k];
      part[k] = -sign * part[k + 1], part[k + 1] = sign * re;
    }
    std::swap(parts_.rounded[k], parts_.rounded[k + 1]);
  }
}

template <class T>
void Sums<T>::subtract(const View<T>& a, const T* x) {
  subtractReal(a, partsOf(x));
  if constexpr (kComplex<T>) {
    // s − i·A·x″ = i·(−i·s − A·x″).
    rotate(-1);
    subtractReal(a, partsOf(x) + 1);
    rotate(1);
  }
}

template <class T>
void Sums<T>::distil() {
  for (Index k = 0; k < length_; k++) {
    double &high = parts_.high[k], &middle = parts_.middle[k], &low = parts_.low[k];
    carry(high, middle), carry(middle, low), carry(high, middle), carry(middle, low);
  }
}

#define INSTANTIATE(T) template class Sums<T>;
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
