#include "verified/spectra/ball.h"

#include "kernels/sliced-product.h"

namespace lapack_native::verified {
namespace {

/** At least the 2-norm of each column, of `length` real numbers. They are zeros if the matrix is null. */
Scratch<double> normsOf(const double* a, Index length, Index cols) {
  Scratch<double> norms(cols);
  for (Index j = 0; j < cols; j++) norms[j] = a ? kernels::normAbove(length, a + j * length) : 0;
  return norms;
}

/** Adds error·|A|ᵀ·|X| to the radius of C, and what the radii of A and X can do, by Cauchy and Schwarz. */
template <class T>
void widenByNorms(const Ball<T>& a, const Ball<T>& x, double error, const Ball<T>& c) {
  if (error == 0 && !a.radius.data() && !x.radius.data()) return;
  // The sizes |re| + |im| have at most √2 times the norm of the parts. The rest covers the tail.
  constexpr double kSize = kComplex<T> ? 1.5 : 1 + 0x1p-10;
  const auto heads = [](const Ball<T>& b) { return normsOf(partsOf(b.head.data()), kParts<T> * b.rows, b.cols); };
  const auto radii = [](const Ball<T>& b) { return normsOf(b.radius.data(), b.rows, b.cols); };
  const Scratch<double> aHead = heads(a), aRadius = radii(a), xHead = heads(x), xRadius = radii(x);
  for (Index j = 0; j < c.cols; j++) {
    const double ofHead = kSize * (error * kSize * xHead[j] + xRadius[j]), ofRadius = kSize * xHead[j] + xRadius[j];
    double* r = &c.radius[j * c.rows];
    for (Index i = 0; i < c.rows; i++) r[i] = above(r[i] + aHead[i] * ofHead + aRadius[i] * ofRadius, 8);
  }
}

/** The same, by products of magnitudes. */
template <class T>
void widenByEntries(const Ball<T>& a, const Ball<T>& x, double error, const Ball<T>& c) {
  const Scratch<double> aSize = magnitudes(a), xSize = magnitudes(x), slack(x.count());
  for (Index k = 0; k < x.count(); k++) slack[k] = above(error * xSize[k] + x.radiusAt(k), 2);
  const Submatrix<double> radius = c.shaped(c.radius.data());
  multiply(1.0, a.shaped(aSize.data()), true, x.shaped(slack.data()), 1.0, radius);
  if (a.radius.data()) multiply(1.0, a.shaped(a.radius.data()), true, x.shaped(xSize.data()), 1.0, radius);
  for (Index k = 0; k < c.count(); k++) c.radius[k] = above(c.radius[k], 2 * a.rows + 2);
}

/** The product of the heads by threefold sums, to which the products with one tail are added in working precision. */
template <class T>
void threefoldProduct(const Ball<T>& a, const Ball<T>& x, const Ball<T>& c) {
  std::fill_n(c.tail.data(), c.count(), T(0));
  if (x.tail.data()) multiply<T>(-1, a.heads(), true, x.shaped(x.tail.data()), 1, c.shaped(c.tail.data()));
  if (a.tail.data()) multiply<T>(-1, a.shaped(a.tail.data()), true, x.heads(), 1, c.shaped(c.tail.data()));
  const Ball<T> left = adjoint(a);
  Sums<T> negated(c.rows);
  for (Index j = 0; j < c.cols; j++) {
    negated.reset(c.rows, &c.tail[j * c.rows]);
    negated.subtract(View<T>::full(left.head.data(), left.rows, left.cols, left.rows), &x.head[j * x.rows]);
    negated.widen(kTiny);
    setNegated(c, j, negated);
  }
}

/** A sum whose terms cancel: the large ones are added exactly, and `sizes` sums the others, which are not. */
struct Cancelling {
  double high, low, sizes;

  void subtractProduct(double head, double tail, double d) {
    const double product = head * d, error = std::fma(head, d, -product), small = tail * d;
    const auto sum = Doubled<double>::sum(high, -product);
    high = sum.head, low += sum.tail - (error + small);
    sizes += std::fabs(sum.tail) + std::fabs(error) + std::fabs(small);
  }
};

}  // namespace

template <class T>
void setNegated(const Ball<T>& c, Index j, Sums<T>& sums) {
  sums.distil();
  for (Index i = 0, k = j * c.rows; i < c.rows; i++, k++) {
    const auto sum = Doubled<T>::sum(-sums.high()[i], -sums.middle()[i]);
    c.head[k] = sum.head, c.tail[k] = sum.tail;
    c.radius[k] = above(sums.slack(kParts<T> * i) + (kComplex<T> ? sums.slack(2 * i + 1) : 0), 1);
  }
}

template <class T>
Ball<T> product(const Ball<T>& a, const Ball<T>& x, Effort effort) {
  Ball<T> c(a.cols, x.cols);
  c.addRadius();
  if (effort.slices > 0) c.addTail();
  const Index terms = kParts<T> * a.rows;
  double error = 0;
  if (effort.slices == 0) {
    multiply<T>(1, a.heads(), true, x.heads(), 0, c.heads());
    std::fill_n(c.radius.data(), c.count(), kTiny);
    // Three more units stand for the two tails.
    error = gamma(terms + 3);
  } else if (effort.componentwise) {
    threefoldProduct(a, x, c);
    error = a.tail.data() || x.tail.data() ? 2 * kUnit * gamma(2 * terms + 2) : 0;
  } else {
    const auto columns = [&](Index first, Index end, int slices) {
      if (first == end) return;
      const Index from = first * x.rows, to = first * c.rows;
      kernels::slicedProduct<T>({a.head.data(), a.tail.data(), a.rows, a.cols},
                                {&x.head[from], x.tail.data() ? &x.tail[from] : nullptr, x.rows, end - first}, slices,
                                &c.head[to], &c.tail[to], &c.radius[to]);
    };
    columns(0, effort.coarseCols, 1), columns(effort.coarseCols, x.cols, effort.slices);
  }
  (effort.componentwise ? widenByEntries<T> : widenByNorms<T>)(a, x, error, c);
  return c;
}

template <class T>
Ball<T> residual(const Ball<T>& p, const Ball<T>& q, const T* d) {
  Ball<T> r(p.rows, p.cols);
  r.addRadius();
  for (Index j = 0; j < p.cols; j++) {
    const double re = std::real(d[j]), im = std::imag(d[j]), size = abs1(d[j]);
    for (Index k = j * p.rows; k < (j + 1) * p.rows; k++) {
      const T pTail = p.tailAt(k), qTail = q.tailAt(k);
      const double *head = partsOf(&q.head[k]), *tail = partsOf(&qTail);
      double sizes = 0;
      for (int part = 0; part < kParts<T>; part++) {
        Cancelling sum{partsOf(&p.head[k])[part], partsOf(&pTail)[part], std::fabs(partsOf(&pTail)[part])};
        sum.subtractProduct(head[part], tail[part], re);
        if (kComplex<T> && im != 0) sum.subtractProduct(head[1 - part], tail[1 - part], part == 0 ? -im : im);
        partsOf(&r.head[k])[part] = sum.high + sum.low, sizes += sum.sizes;
      }
      r.radius[k] = above(kUnit * abs1(r.head[k]) + gamma(6) * sizes + p.radiusAt(k) + q.radiusAt(k) * size, 12);
    }
  }
  return r;
}

template <class T>
Ball<T> adjoint(const Ball<T>& a) {
  Ball<T> b(a.cols, a.rows);
  const auto flip = [&](const auto& from, const auto& to) {
    constexpr Index kTile = 16;
    for (Index top = 0; top < a.rows; top += kTile) {
      for (Index j = 0; j < a.cols; j++) {
        for (Index i = top; i < std::min(top + kTile, a.rows); i++)
          to[j + i * a.cols] = conjugate(from[i + j * a.rows]);
      }
    }
  };
  flip(a.head, b.head);
  if (a.tail.data()) b.addTail(), flip(a.tail, b.tail);
  if (a.radius.data()) b.addRadius(), flip(a.radius, b.radius);
  return b;
}

template <class T>
Scratch<double> magnitudes(const Ball<T>& a) {
  Scratch<double> sizes(a.count());
  for (Index k = 0; k < a.count(); k++) sizes[k] = above(abs1(a.head[k]) + a.radiusAt(k), 3);
  return sizes;
}

#define INSTANTIATE(T)                                                 \
  template Ball<T> product(const Ball<T>&, const Ball<T>&, Effort);    \
  template Ball<T> residual(const Ball<T>&, const Ball<T>&, const T*); \
  template void setNegated(const Ball<T>&, Index, Sums<T>&);           \
  template Ball<T> adjoint(const Ball<T>&);                            \
  template Scratch<double> magnitudes(const Ball<T>&);
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
