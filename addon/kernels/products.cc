#include "kernels/products.h"

#include "kernels/buffer.h"
#include "kernels/diagonals.h"
#include "kernels/dispatch.h"
#include "kernels/passes.h"
#include "kernels/tiled-residuals.h"

namespace lapack_native::kernels {
namespace {

using Sum = Doubled<double>;

/** A long row is summed in runs of this many terms, since the error of a run grows with its length or its square. */
constexpr Index kRun = 256;

/** Work vectors for the kernels. */
class PairBuffer {
 public:
  explicit PairBuffer(Index n) : storage_(2 * n), n_(n) {}
  PairBuffer(Index n, double value) : storage_(2 * n, value), n_(n) {}

  Pairs pairs() const { return {storage_.data(), storage_.data() + n_}; }
  Sum operator[](Index i) const { return {storage_[i], storage_[n_ + i]}; }
  void set(Index i, Sum value) { storage_[i] = value.head, storage_[n_ + i] = value.tail; }

 private:
  Buffer<double> storage_;
  Index n_;
};

Sum times(double sign, Sum x) { return {sign * x.head, sign * x.tail}; }

/** Some rows of a matrix, cut to the columns in which they have entries. The first of those is `left`. */
template <class T>
struct Strip {
  View<T> a;
  Index left;
};

/**
 * Shows `visit` the strips that add up to rows `top` to `bottom` − 1. A mirrored matrix has two, and leaves its
 * diagonal to the caller, because the imaginary part of a Hermitian one is not to be read.
 */
template <class T, class Visit>
void forStrips(const View<T>& a, Index top, Index bottom, const Visit& visit) {
  const auto cut = [&](const View<T>& part) {
    const Index left = std::max<Index>(0, top - part.below), right = std::min(part.cols, bottom + part.above);
    if (left < right) visit(Strip<T>{part.block(top, left, bottom - top, right - left), left});
  };
  if (a.mirror == Mirror::none) return cut(a);
  const View<T> strict = a.below > 0 ? a.within(a.below, -1) : a.within(-1, a.above);
  cut(strict);
  cut(a.mirror == Mirror::hermitian ? strict.adjoint() : strict.transposed());
}

/** Cuts the rows so that the sums stay in the first-level cache and every thread has some. */
template <class T, class Body>
void forRows(const View<T>& a, const Body& body) {
  constexpr Index kMostRows = 2048 / kParts<T>;
  const int threads = threadsFor(static_cast<double>(a.rows) * static_cast<double>(a.width() * kParts<T>));
  forChunks(threads, a.rows, std::min(kMostRows, threads == 1 ? kMostRows : (a.rows / threads + 8) / 8 * 8), body);
}

/** sum += A·x, where `x(k)` gives the k-th real number of x. */
template <class T, class X>
void addProduct(const View<T>& a, const Sweeps<Real<T>>& sweeps, const X& x, PairBuffer& sum) {
  const Index m = a.rows, n = a.cols;
  if constexpr (!kComplex<T>) {
    PairBuffer xs(n);
    for (Index j = 0; j < n; j++) xs.set(j, x(j));
    (a.byRows ? sweeps.dots : sweeps.columns)(a.panel(), xs.pairs(), sum.pairs());
  } else {
    // With A = A′ + s·i·A″, the product is (A′x′ − s·A″x″) + i·(A′x″ + s·A″x′).
    const double s = a.conjugated ? -1 : 1;
    for (const Index part : {0, 1}) {
      PairBuffer xs(a.byRows ? 2 * n : n), product(a.byRows ? m : 2 * m, 0);
      const auto add = [&](Index k, Sum term) { sum.set(k, sum[k] + term); };
      if (a.byRows) {
        for (Index j = 0; j < n; j++) {
          xs.set(2 * j, x(2 * j + part));
          xs.set(2 * j + 1, times(part == 0 ? -s : s, x(2 * j + 1 - part)));
        }
        sweeps.dots(a.panel(), xs.pairs(), product.pairs());
        for (Index i = 0; i < m; i++) add(2 * i + part, product[i]);
      } else {
        for (Index j = 0; j < n; j++) xs.set(j, x(2 * j + part));
        sweeps.columns(a.panel(), xs.pairs(), product.pairs());
        for (Index i = 0; i < m; i++) {
          add(2 * i + part, product[2 * i]);
          add(2 * i + 1 - part, times(part == 0 ? s : -s, product[2 * i + 1]));
        }
      }
    }
  }
}

template <class T>
void residualRows(const View<T>& a, const Sweeps<Real<T>>& sweeps, Trial<T> trial, Index top, Index bottom, T* r) {
  constexpr Index parts = kParts<T>;
  const Index m = bottom - top;
  const auto *b = partsOf(trial.b), *y = partsOf(trial.y), *tail = partsOf(trial.tail);
  PairBuffer sum(parts * m, 0);
  const auto addTo = [&](PairBuffer& total, const Strip<T>& strip) {
    const auto x = [&](Index k) {
      k += parts * strip.left;
      const double head = y[k], rest = tail ? tail[k] : 0;
      // One double holds both halves of a float.
      return times(a.colFactor(k / parts), sizeof(Real<T>) == 4 ? Sum{head + rest, 0} : Sum{head, rest});
    };
    addProduct(strip.a, sweeps, x, total);
  };
  const auto add = [&](const Strip<T>& strip) {
    if (a.width() <= kRun) return addTo(sum, strip);
    for (Index left = 0; left < strip.a.cols; left += kRun) {
      PairBuffer run(parts * m, 0);
      addTo(run, {strip.a.block(0, left, m, std::min(kRun, strip.a.cols - left)), strip.left + left});
      for (Index k = 0; k < parts * m; k++) sum.set(k, sum[k] + run[k]);
    }
  };
  forStrips(a, top, bottom, add);
  if (a.mirror != Mirror::none) {
    Buffer<T> diagonal(m);
    for (Index i = 0; i < m; i++) diagonal[i] = a.at(top + i, top + i);
    add({View<T>::band(diagonal.data(), m, m, 0, 0, 1), top});
  }
  for (Index k = parts * top; k < parts * bottom; k++) {
    partsOf(r)[k] = static_cast<Real<T>>(times(a.rowFactor(k / parts), sum[k - parts * top]).takenFrom(b ? b[k] : 0));
  }
}

/** The proofs in addon/verified rely on these being plain sums in double, in any order. */
template <class T>
void magnitudeRows(const View<T>& a, const double* x, Index top, Index bottom, double* y) {
  constexpr Index parts = kParts<T>;
  const auto& sweeps = table().of<Real<T>>().magnitudes;
  const auto weight = [&](Index j) { return a.colFactor(j) * (x ? x[j] : 1); };
  for (Index i = top; i < bottom; i++) y[i] = a.mirror == Mirror::none ? 0 : abs1(a.at(i, i)) * weight(i);
  forStrips(a, top, bottom, [&](const Strip<T>& strip) {
    // Each part of an entry takes the weight along a stored row, and has a sum of its own along a stored column.
    const Index perWeight = strip.a.byRows ? parts : 1, perSum = parts / perWeight;
    Buffer<double> xs(perWeight * strip.a.cols), sum(perSum * strip.a.rows, 0);
    for (Index j = 0; j < strip.a.cols; j++) xs[perWeight * j] = xs[perWeight * (j + 1) - 1] = weight(strip.left + j);
    (strip.a.byRows ? sweeps.dots : sweeps.columns)(strip.a.panel(), {xs.data(), nullptr}, {sum.data(), nullptr});
    for (Index i = 0; i < strip.a.rows; i++) y[top + i] += perSum == 1 ? sum[i] : sum[2 * i] + sum[2 * i + 1];
  });
  for (Index i = top; i < bottom; i++) y[i] *= a.rowFactor(i);
}

}  // namespace

template <class T>
void residuals(const View<T>& a, Precision precision, std::span<const Trial<T>> trials, T* r) {
  if (precision == Precision::tripled) return tripledResiduals(a, trials, r);
  if (suitsTiles(a, std::ssize(trials))) return residualsByTiles(a, precision, trials, r);
  const auto& kernels = table().of<Real<T>>();
  const auto& sweeps = precision == Precision::doubled ? kernels.doubled : kernels.plain;
  for (const Trial<T>& trial : trials) {
    if (suitsDiagonals(a)) {
      residualByDiagonals(a, precision, trial, r);
    } else {
      forRows(a, [&](Index top, Index bottom) { residualRows(a, sweeps, trial, top, bottom, r); });
    }
    r += a.rows;
  }
}

template <class T>
double residualError(const View<T>& a, Precision precision, Index count) {
  constexpr double u = kEps<double>;
  const double width = static_cast<double>(std::min(a.width(), a.cols)), terms = kParts<T> * width;
  if (precision == Precision::tripled) return std::pow((2 * terms + 4) * u, 3);
  const double run = std::min<double>(width, kRun) + 4, runs = terms / kRun + 4;
  const double depth = std::min<double>(terms, kTileDepth) + 4, tiles = terms / kTileDepth + 2;
  const bool tiled = suitsTiles(a, count);
  if (precision == Precision::working) return (tiled ? depth + 2 * tiles : run) * u;
  // As refinement finishes its columns, too few may be left for tiles.
  if (sizeof(Real<T>) == 4) return std::max(run, tiled ? depth + 2 * tiles : 0) * u;
  return std::max(run * run + 4 * runs, tiled ? 3 * depth * depth + 3 * tiles * (5 * depth + tiles) : 0) * u * u;
}

template <class T>
void subtractProduct(const View<T>& a, const T* x, const T* tail, T* sumHead, T* sumTail) {
  const Index length = kParts<T> * a.rows;
  PairBuffer product(length, 0);
  addProduct(a, table().forDouble.doubled, [&](Index k) { return Sum{partsOf(x)[k], partsOf(tail)[k]}; }, product);
  double *heads = partsOf(sumHead), *tails = partsOf(sumTail);
  for (Index k = 0; k < length; k++) {
    const Sum sum = Sum{heads[k], tails[k]} + times(-1, product[k]);
    heads[k] = sum.head, tails[k] = sum.tail;
  }
}

template <class T>
void magnitudes(const View<T>& a, const double* x, double* y) {
  if (suitsDiagonals(a)) return magnitudesByDiagonals(a, x, y);
  forRows(a, [&](Index top, Index bottom) { magnitudeRows(a, x, top, bottom, y); });
}

template <class T>
double normInf(const View<T>& a) {
  Buffer<double> sums(a.rows);
  magnitudes(a, nullptr, sums.data());
  return largest(a.rows, sums.data());
}

#define INSTANTIATE(T)                                                               \
  template void residuals(const View<T>&, Precision, std::span<const Trial<T>>, T*); \
  template double residualError(const View<T>&, Precision, Index);                   \
  template void magnitudes(const View<T>&, const double*, double*);                  \
  template double normInf(const View<T>&);
FOR_EACH_SCALAR(INSTANTIATE)

using Complex = std::complex<double>;
template void subtractProduct(const View<double>&, const double*, const double*, double*, double*);
template void subtractProduct(const View<Complex>&, const Complex*, const Complex*, Complex*, Complex*);

}  // namespace lapack_native::kernels
