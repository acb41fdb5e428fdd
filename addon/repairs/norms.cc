// nrm2 and lassq. OpenBLAS's nrm2 takes no negative increment until 0.3.24, and its kernel for Neoverse and Apple
// processors has returned 0 for a norm below 1e-300, which turns a reflector into NaN. The lassq of LAPACK 3.10
// and 3.11 loses the sum that it is given if that is large or small, and with it all but the last column of a Frobenius
// norm.
#include <algorithm>
#include <cstdlib>

#include "repairs/trial.h"

namespace lapack_native::repairs {
namespace {

template <class T>
struct Norms {
  using R = Real<T>;

  /** The norm of x·2⁻ᵉ cannot overflow or underflow if 2ᵉ is the size of the largest part. */
  static R scaledNorm(Int n, const T* x, Index step) {
    double largest = 0, squares = 0;
    for (Index i = 0; i < n; i++) {
      if (hasNan(x[i * step])) return Limits<T>::quiet_NaN();
      largest = std::max(largest, largestPart(x[i * step]));
    }
    if (largest == 0 || std::isinf(largest)) return static_cast<R>(largest);
    const int e = exponentOf(largest);
    for (Index i = 0; i < n; i++) squares += std::norm(shifted(WithParts<T, double>(x[i * step]), -e));
    return static_cast<R>(shifted(std::sqrt(squares), e));
  }

  /** The backend's result stands unless it is near the bottom of the range, or NaN. */
  static R checked(R norm, Int n, const T* x, Int step) {
    return norm >= Limits<T>::min() / (kEps<T> * kEps<T>) ? norm : scaledNorm(n, x, step);
  }

  // A norm does not depend on the order of the elements.
  static R cblasNrm2(Int n, const T* x, Int incx) {
    return checked(original<&cblasNrm2>(n, x, std::abs(incx)), n, x, std::abs(incx));
  }

  static R nrm2(const Int* n, const T* x, const Int* incx) {
    const Int step = std::abs(*incx);
    return checked(original<&nrm2>(n, x, &step), *n, x, step);
  }

  template <class Norm>
  static bool keepsTinyNorms(Norm norm) {
    const R unit = 16 * Limits<T>::min();
    const T x[4] = {3 * unit, 4 * unit};
    return isNear(norm(x), 5 * unit);
  }

  static bool isSoundCblasNrm2(decltype(&cblasNrm2) norm) {
    // A backend that mistakes a negative increment may walk the other way.
    const T x[7] = {0, 0, 0, 3, 4}, infinite[3] = {Limits<T>::infinity(), Limits<T>::infinity()};
    return keepsTinyNorms([&](const T* tiny) { return norm(2, tiny, 1); }) && isNear(norm(2, x + 3, -1), R{5}) &&
           std::isinf(norm(2, infinite, 1));
  }

  static bool isSoundNrm2(decltype(&nrm2) norm) {
    const Int n = 2, step = 1;
    return keepsTinyNorms([&](const T* tiny) { return norm(&n, tiny, &step); });
  }

  /** scale²·sumsq. */
  struct Squares {
    R scale, sumsq;

    bool isZero() const { return scale * sumsq == 0 && (scale == 0 || sumsq == 0); }
    /** About the exponent of the root. */
    int exponent() const { return std::ilogb(scale) + std::ilogb(sumsq) / 2; }
    R inUnitsOf(int e) const {
      const int own = std::ilogb(scale);
      const R significand = shifted(scale, -own);
      return shifted(sumsq, 2 * (own - e)) * significand * significand;
    }

    Squares operator+(Squares other) const {
      if (isZero() || other.isZero()) return isZero() ? other : *this;
      // With room to spare, since lansy doubles the sum.
      if (scale == other.scale && sumsq + other.sumsq < Limits<T>::max() / 4) return {scale, sumsq + other.sumsq};
      const bool finite = isFinite(scale) && isFinite(sumsq) && isFinite(other.scale) && isFinite(other.sumsq);
      if (!finite) return {1, scale * (scale * sumsq) + other.scale * (other.scale * other.sumsq)};
      const int e =
          std::clamp(std::max(exponent(), other.exponent()), Limits<T>::min_exponent - 1, Limits<T>::max_exponent - 1);
      return {shifted(R{1}, e), inUnitsOf(e) + other.inUnitsOf(e)};
    }
  };

  /** The backend is right when it starts from nothing, so it does, and the two sums are added here. */
  static void lassq(const Int* n, const T* x, const Int* incx, R* scale, R* sumsq) {
    const Int step = std::abs(*incx);
    Squares fresh{0, 1};
    original<&lassq>(n, x, &step, &fresh.scale, &fresh.sumsq);
    const Squares sum = Squares{*scale, *sumsq} + fresh;
    *scale = sum.scale;
    *sumsq = sum.sumsq;
  }

  static bool isSoundLassq(decltype(&lassq) accumulate) {
    const Int one = 1, two = 2, backward = -1;
    // Where Blue's method changes accumulator: the sum of the first two squares lies beyond, and each of them does not.
    const R large = shifted(R{0.75}, (Limits<T>::max_exponent - Limits<T>::digits + 1) / 2);
    for (const R unit : {large, std::sqrt(Limits<T>::min()) / 4, R{1}}) {
      const T x[7] = {0, 0, 0, unit, unit};
      R scale = 0, sumsq = 1;
      accumulate(&two, x + 3, &backward, &scale, &sumsq);
      accumulate(&one, x + 3, &one, &scale, &sumsq);
      if (!isNear(scale * std::sqrt(sumsq), unit * std::sqrt(R{3}))) return false;
    }
    return true;
  }

  static void offer(const std::string& letter) {
    const std::string prefix = kComplex<T> ? kPrecision<R> + letter : letter;
    offerRepair<&cblasNrm2>("cblas_" + prefix + "nrm2", isSoundCblasNrm2);
    offerRepair<&nrm2>(prefix + "nrm2_", isSoundNrm2);
    offerRepair<&lassq>(letter + "lassq_", isSoundLassq);
  }
};

[[maybe_unused]] const bool offered =
    forEachPrecision([]<class T>(T, const std::string& letter) { Norms<T>::offer(letter); });

}  // namespace
}  // namespace lapack_native::repairs
