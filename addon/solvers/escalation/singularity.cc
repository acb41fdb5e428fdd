// Elimination modulo p finds the first column that depends on those before it. Dixon's lifting then shows that it does
// so modulo pᵏ, and once pᵏ exceeds Hadamard's bound on the minors, they are zero.
#include "solvers/escalation/singularity.h"

#include <numeric>
#include <optional>
#include <vector>

#include "backend/abort.h"
#include "kernels/submatrix.h"

namespace lapack_native::solvers {
namespace {

/**
 * Each is 3 modulo 4, so that the Gaussian integers modulo it are a field too. They are just below 2¹⁹: a sum of 2¹⁵
 * products of balanced residues can still be reduced, and the limit on the work admits no longer one.
 */
constexpr int kPrimes[] = {523219, 523207, 523031, 523007, 522959, 522947, 522943, 522919};
constexpr double kPrimeBits = 18.99;

/** So many liftings are made whatever they cost. */
constexpr int kLeastLiftings = 32;

/** A call of gemv takes as long as this many operations, however small it is. */
constexpr double kCallCost = 2000;

/** The LU factorization modulo p of the leading columns of A that are independent modulo p. */
template <class T>
class ModularLu {
 public:
  ModularLu(const Digits<T>& a, int prime)
      : a_(a), p_(prime), n_(static_cast<Int>(a.rows)), storage_(a.rows * a.rows), order_(n_), reciprocals_(n_) {
    std::iota(order_.begin(), order_.end(), 0);
    residuesOf(a, storage_.data());
    factor(0, n_);
  }

  bool isRegular() const { return rank_ == n_; }

  /** Lifts the dependence of column `rank_`. It gives `none` if that was an accident of this prime. */
  Singularity lift(double mostWork) const {
    const int bits = a_.top() + kDigitBits - a_.planes.begin()->first;
    const double hadamard = (rank_ + 1) * (bits + std::log2(kParts<T> * n_) / 2);
    // After k steps A·Σ pⁱ·vᵢ = −pᵏ·r, and component `rank_` of the sum is 1.
    Digits<T> r(n_, 1), v(n_, 1);
    T* digits = v.plane(0);
    const Scratch<T> residues(n_);
    const double cost = Digits<T>::costOf(a_, v) + kCallCost * static_cast<double>(2 * n_ + a_.planes.size());
    digits[rank_] = 1;
    r.addProduct(-1, a_, v);
    r.carry();
    digits[rank_] = 0;
    for (int k = 0; k * kPrimeBits <= hadamard && !r.planes.empty(); k++) {
      if (k >= kLeastLiftings && k * cost > mostWork) return Singularity::presumed;
      residuesOf(r, residues.data());
      for (Int i = 0; i < n_; i++) digits[i] = residues[order_[i]];
      if (!solve({digits, n_, 1, n_})) return Singularity::none;
      r.addProduct(-1, a_, v);
      r.carry();
      divide(r);
    }
    return Singularity::proved;
  }

 private:
  template <class U>
  U reduced(U x) const {
    return x - p_ * nearestWhole(x * (1 / p_));
  }

  double power(double base, int exponent) const {
    double result = 1;
    for (; exponent > 0; exponent /= 2, base = reduced(base * base)) {
      if (exponent % 2 == 1) result = reduced(result * base);
    }
    return result;
  }

  /** By Fermat's little theorem, which also gives the negative powers of two. */
  T reciprocal(T x) const { return reduced(conjugate(x) * power(reduced(std::norm(x)), static_cast<int>(p_) - 2)); }

  void residuesOf(const Digits<T>& x, T* out) const {
    const int period = static_cast<int>(p_) - 1;
    std::fill_n(out, x.rows * x.cols, T(0));
    for (const auto& [place, digits] : x.planes) {
      const double unit = power(2, place % period + period);
      for (Index k = 0; k < x.rows * x.cols; k++) out[k] = reduced(out[k] + digits[k] * unit);
    }
  }

  /** Long division of a multiple of p. */
  void divide(Digits<T>& r) const {
    if (r.planes.empty()) return;
    std::vector<T> remainders(n_);
    for (int place = r.top(), least = r.planes.begin()->first; place >= least; place -= kDigitBits) {
      T* digits = r.plane(place);
      for (Int i = 0; i < n_; i++) {
        const T dividend = shifted(remainders[i], kDigitBits) + digits[i];
        digits[i] = nearestWhole(dividend / p_);
        remainders[i] = dividend - p_ * digits[i];
      }
    }
    r.carry();
  }

  Submatrix<T> lu() const { return {storage_.data(), n_, n_, n_}; }

  /** Takes from rows `top` to `bottom` − 1 of B their share of the unknowns `begin` to `end` − 1. */
  void eliminate(Submatrix<T> b, Int top, Int bottom, Int begin, Int end) const {
    backend::throwIfAborted();
    multiply(T(-1), lu().block(top, begin, bottom - top, end - begin), false, b.block(begin, 0, end - begin, b.cols),
             T(1), b.block(top, 0, bottom - top, b.cols));
  }

  /** Solves with rows and columns `begin` to `end` − 1 of L or U. Sums are reduced only when they are used. */
  void substitute(Submatrix<T> b, Int begin, Int end, bool lower) const {
    if (end - begin == 1) {
      for (Int j = 0; j < b.cols; j++) b(begin, j) = reduced(b(begin, j));
      for (Int j = 0; j < b.cols && !lower; j++) b(begin, j) = reduced(b(begin, j) * reciprocals_[begin]);
      return;
    }
    const Int middle = std::midpoint(begin, end);
    if (lower) {
      substitute(b, begin, middle, true), eliminate(b, middle, end, begin, middle), substitute(b, middle, end, true);
    } else {
      substitute(b, middle, end, false), eliminate(b, begin, middle, middle, end), substitute(b, begin, middle, false);
    }
  }

  /** Replaces b by its coefficients in the independent columns, if it has any. */
  bool solve(Submatrix<T> b) const {
    if (rank_ > 0) substitute(b, 0, rank_, true), eliminate(b, rank_, n_, 0, rank_), substitute(b, 0, rank_, false);
    for (Int i = rank_; i < n_; i++) {
      if ((b(i, 0) = reduced(b(i, 0))) != T(0)) return false;
    }
    return true;
  }

  void factor(Int begin, Int end) {
    if (end - begin == 1) return pivot(begin);
    const Int middle = std::midpoint(begin, end);
    factor(begin, middle);
    if (rank_ < middle) return;
    const Submatrix<T> right = lu().block(0, middle, n_, end - middle);
    substitute(right, begin, middle, true);
    eliminate(right, middle, n_, begin, middle);
    factor(middle, end);
  }

  void pivot(Int j) {
    T* column = &lu()(0, j);
    for (Int i = j; i < n_; i++) column[i] = reduced(column[i]);
    const Int row = static_cast<Int>(std::find_if(column + j, column + n_, [](T x) { return x != T(0); }) - column);
    if (row == n_) return;
    std::swap(order_[j], order_[row]);
    for (Int k = 0; k < n_ && row != j; k++) std::swap(lu()(j, k), lu()(row, k));
    reciprocals_[j] = reciprocal(column[j]);
    for (Int i = j + 1; i < n_; i++) column[i] = reduced(column[i] * reciprocals_[j]);
    rank_++;
  }

  const Digits<T>& a_;
  const double p_;
  const Int n_;
  Int rank_ = 0;
  Scratch<T> storage_;
  std::vector<Int> order_;
  std::vector<T> reciprocals_;
};

}  // namespace

template <class T>
Singularity findSingularity(const Digits<T>& a, double mostWork) {
  if (a.planes.empty()) return Singularity::proved;
  for (const int prime : kPrimes) {
    const ModularLu<T> lu(a, prime);
    if (lu.isRegular()) break;
    if (const Singularity found = lu.lift(mostWork); found != Singularity::none) return found;
  }
  return Singularity::none;
}

template Singularity findSingularity(const Digits<double>&, double);
template Singularity findSingularity(const Digits<std::complex<double>>&, double);

}  // namespace lapack_native::solvers
