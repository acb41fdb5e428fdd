#include "functions/probe.h"

#include "backend/function.h"
#include "kernels/buffer.h"
#include "kernels/products.h"
#include "kernels/small-product.h"

namespace lapack_native::functions {
namespace {

/** A vector, and what it would be if nothing had cancelled on the way to it. */
template <class T>
struct Probe {
  Int size;
  Buffer<T> value;
  Buffer<double> scale;

  explicit Probe(Int n) : size(n), value(n, T{}), scale(n, 0) {}

  /** op(A)·v for a contiguous A with m rows, or v itself for null. */
  Probe(T* a, Int m, const Probe& v, bool adjoint = false) : Probe(m) {
    const Int n = v.size;
    if (a) {
      const Submatrix<T> A{a, m, n, m}, x{v.value.data(), n, 1, n}, y{value.data(), m, 1, m};
      adjoint ? multiply<T>(1, A, true, x, 0, y) : kernels::product(1, A, x, 0, y);
      kernels::magnitudes(View<T>::full(a, m, n, m).op(adjoint ? 'T' : 'N'), v.scale.data(), scale.data());
    } else {
      add(1, v);
    }
  }

  /** Steps of the golden ratio follow no pattern that a matrix is likely to have. */
  void scatter() {
    for (Int i = 0; i < size; ++i) {
      const double step = 0.6180339887 * (i + 1);
      scale[i] = abs1(value[i] = static_cast<Real<T>>(2 * (step - static_cast<Int>(step)) - 1));
    }
  }

  void add(Real<T> factor, const Probe& term) {
    for (Int i = 0; i < size; ++i) value[i] += factor * term.value[i], scale[i] += term.scale[i];
  }

  double error() const {
    /** A row may have the errors of one that is this fraction of the mean. */
    constexpr double kSmallRow = 1.0 / 4;
    double mean = 0, worst = 0;
    for (Int i = 0; i < size; ++i) mean += scale[i] / size;
    for (Int i = 0; i < size; ++i) worst = std::max(worst, ratio(abs1(value[i]), scale[i] + kSmallRow * mean));
    return worst;
  }
};

template <class T>
double sylvprobe(char trans, Int m, Int n, T* a, double sign, T* b, T* x, Int hasC, T* c) {
  Probe<T> v(n), sum(m);
  v.scatter();
  sum.add(1, {a, m, {x, m, v}});
  if (sign != 0) sum.add(static_cast<Real<T>>(sign), {x, m, {b, n, v, trans == 'C'}});
  if (hasC) sum.add(-1, {c, m, v});
  return sum.error();
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "sylvprobe", &sylvprobe<T>); });

}  // namespace

template <class T>
double probe(Int n, std::initializer_list<Term<T>> terms) {
  Probe<T> v(n), sum(n);
  v.scatter();
  for (const Term<T>& term : terms) sum.add(term.sign, {term.left, n, {term.right, n, v}});
  return sum.error();
}

#define INSTANTIATE(T) template double probe(Int, std::initializer_list<Term<T>>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::functions
