#include "kernels/sliced-product.h"

#include "kernels/buffer.h"
#include "kernels/submatrix.h"

namespace lapack_native::kernels {
namespace {

constexpr double kUnit = kEps<double>;

/** Far more than underflow can take from any one sum. */
constexpr double kUnderflow = 0x1p-900;

/** A slice has a norm of about 2²⁶ units, so by Cauchy and Schwarz no partial sum in a product of two exceeds 2⁵³. */
constexpr int kSliceBits = 26;

/** X is taken in blocks of so many columns, which bounds the scratch and keeps it in the cache. */
constexpr Index kBlockCols = 256;

/** Matrices of one shape, with bounds on the norms of their columns. */
template <class T>
class Stack {
 public:
  Stack(Index rows, Index cols, int count)
      : rows_(rows), cols_(cols), data_(rows * cols * count), norms_(cols * count) {}

  double* column(int k, Index j) const { return partsOf(&data_[(k * cols_ + j) * rows_]); }
  double& norm(int k, Index j) const { return norms_[k * cols_ + j]; }
  Submatrix<T> matrix(int k, Index cols) const {
    return {&data_[k * cols_ * rows_], static_cast<Int>(rows_), static_cast<Int>(cols), static_cast<Int>(rows_)};
  }

 private:
  const Index rows_, cols_;
  Buffer<T> data_;
  Buffer<double> norms_;
};

/**
 * Splits column `from` of x into column j of the slices. Rest q is what the first q slices leave, plus the tail,
 * rounded; `rests` gets those from `firstRest` on.
 */
template <class T>
void split(const DoubledColumns<T>& x, Index from, int count, const Stack<T>& slices, const Stack<T>& rests,
           int firstRest, Index j) {
  const Index length = kParts<T> * x.rows;
  const double* tail = x.tail ? partsOf(x.tail) + from * length : nullptr;
  const double* before = partsOf(x.head) + from * length;
  double* left = rests.column(count - firstRest, j);
  for (int q = 0; q <= count; q++) {
    const double norm = normAbove(length, before);
    if (q >= firstRest) {
      double* rest = rests.column(q - firstRest, j);
      for (Index i = 0; i < length; i++) rest[i] = tail ? before[i] + tail[i] : before[i];
      rests.norm(q - firstRest, j) = tail ? normAbove(length, rest) : norm;
    }
    if (q == count) return;
    // Adding and subtracting σ rounds to a whole number of units.
    const double sigma = std::ldexp(1.5, exponentOf(norm) + 1 - kSliceBits + 52);
    double* slice = slices.column(q, j);
    for (Index i = 0; i < length; i++) {
      const double number = before[i], rounded = (number + sigma) - sigma;
      slice[i] = rounded, left[i] = number - rounded;
    }
    slices.norm(q, j) = normAbove(length, slice);
    before = left;
  }
}

/** Adds `piece` to head + tail. Only the tail rounds, and `rounded` sums its sizes. */
void accumulate(Index count, const double* piece, double* head, double* tail, double* rounded) {
  for (Index k = 0; k < count; k++) {
    const auto sum = Doubled<double>::sum(head[k], piece[k]);
    const double low = tail[k] + sum.tail;
    const auto whole = Doubled<double>::sum(sum.head, low);
    head[k] = whole.head, tail[k] = whole.tail, rounded[k] += std::fabs(low);
  }
}

}  // namespace

double normAbove(Index count, const double* x) {
  constexpr int kChains = 8;
  double sums[kChains] = {}, sum = 0;
  Index i = 0;
  for (; i + kChains <= count; i += kChains) {
    for (int k = 0; k < kChains; k++) sums[k] += x[i + k] * x[i + k];
  }
  for (; i < count; i++) sum += x[i] * x[i];
  for (const double part : sums) sum += part;
  return std::sqrt(sum + kUnderflow) * (1 + 0x1p-10);
}

template <class T>
void slicedProduct(const DoubledColumns<T>& a, const DoubledColumns<T>& x, int slices, T* head, T* tail,
                   double* radius) {
  const Index m = a.cols, width = std::min(x.cols, kBlockCols);
  const Stack<T> as(a.rows, m, slices), aRest(a.rows, m, 1), xs(x.rows, width, slices),
      xRests(x.rows, width, slices + 1);
  for (Index i = 0; i < m; i++) split(a, i, slices, as, aRest, slices, i);
  // γ for the terms of the inexact products and the rounding of their factors, in each part, with room for its own use.
  const double gamma = static_cast<double>(kParts<T> * ((slices + 1) * kParts<T> * a.rows + 3)) * kUnit * (1 + 0x1p-8);
  Buffer<T> piece(m * width);
  Buffer<double> rounded(kParts<T> * m * width);

  for (Index first = 0; first < x.cols; first += width) {
    const Index cols = std::min(width, x.cols - first), count = kParts<T> * m * cols;
    T *high = head + first * m, *low = tail + first * m;
    const auto into = [&](T* c) {
      return Submatrix<T>{c, static_cast<Int>(m), static_cast<Int>(cols), static_cast<Int>(m)};
    };
    for (Index j = 0; j < cols; j++) split(x, first + j, slices, xs, xRests, 0, j);
    multiply<T>(1, aRest.matrix(0, m), true, xRests.matrix(0, cols), 0, into(high));
    for (int p = 0; p < slices; p++)
      multiply<T>(1, as.matrix(p, m), true, xRests.matrix(slices - p, cols), 1, into(high));
    std::fill_n(partsOf(low), count, 0), std::fill_n(rounded.data(), count, 0);
    for (int order = slices - 1; order >= 0; order--) {
      for (int p = 0; p <= order; p++) {
        multiply<T>(1, as.matrix(p, m), true, xs.matrix(order - p, cols), 0, into(piece.data()));
        accumulate(count, partsOf(piece.data()), partsOf(high), partsOf(low), rounded.data());
      }
    }
    for (Index j = 0; j < cols; j++) {
      double* r = radius + (first + j) * m;
      const auto add = [&](const double* norms, double factor) {
        for (Index i = 0; i < m; i++) r[i] += norms[i] * factor;
      };
      const double* sizes = &rounded[kParts<T> * j * m];
      for (Index i = 0; i < m; i++)
        r[i] = 2 * kUnit * (kComplex<T> ? sizes[2 * i] + sizes[2 * i + 1] : sizes[i]) + kUnderflow;
      add(&aRest.norm(0, 0), gamma * xRests.norm(0, j));
      for (int p = 0; p < slices; p++) add(&as.norm(p, 0), gamma * xRests.norm(slices - p, j));
    }
  }
}

#define INSTANTIATE(T) \
  template void slicedProduct(const DoubledColumns<T>&, const DoubledColumns<T>&, int, T*, T*, double*);
INSTANTIATE(double)
INSTANTIATE(std::complex<double>)

}  // namespace lapack_native::kernels
