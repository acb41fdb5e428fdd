// The routines that find plane rotations.
#include <algorithm>

#include "repairs/trial.h"

namespace lapack_native::repairs {
namespace {

/** OpenBLAS's rotg overflows in its older versions, and the complex one misjudges large numbers in the newer. */
template <class T>
struct Givens {
  using R = Real<T>;
  using Wide = WithParts<T, double>;

  /** x·2⁻ᵉ and e, with the first of about unit size. */
  static std::pair<Wide, int> split(T x) {
    const int e = exponentOf(largestPart(x));
    return {shifted(Wide(x), -e), e};
  }

  static void rotg(T* a, T* b, R* c, T* s) {
    if (!isFinite(*a) || !isFinite(*b)) return original<&rotg>(a, b, c, s);
    if (*b == T{}) {
      *c = 1;
      *s = 0;
      return;
    }
    const int e = exponentOf(std::max(largestPart(*a), largestPart(*b)));
    const Wide f = shifted(Wide(*a), -e), g = shifted(Wide(*b), -e);
    const double length = std::sqrt(std::norm(f) + std::norm(g));
    if constexpr (kComplex<T>) {
      // r has the phase of a, which may be too small beside b to show in f.
      const Wide direction = *a == T{} ? Wide{1} : split(*a).first, phase = direction / std::abs(direction);
      *c = static_cast<R>(std::abs(f) / length);
      *s = T(phase * std::conj(g) / length);
      *a = T(shifted(phase * length, e));
    } else {
      // r has the sign of the larger.
      const bool first = std::fabs(*a) > std::fabs(*b);
      const double r = std::copysign(length, first ? f : g);
      *c = *a == 0 ? 0 : static_cast<R>(f / r);
      *s = static_cast<R>(g / r);
      *a = static_cast<R>(shifted(r, e));
      *b = first ? *s : *c != 0 ? 1 / *c : 1;
    }
  }

  /** It must agree with the above from one end of the range to the other, and where a or b is zero. */
  static bool isSound(decltype(&rotg) rotate) {
    const R root = std::sqrt(Limits<T>::max());
    const R units[] = {0, 16 * Limits<T>::min(), 1 / root / 16, 1, root, Limits<T>::max() / 16};
    for (const R unit : units) {
      for (const auto& [f, g] : {std::pair<R, R>{3, -4}, {-4, 3}, {0, -2}, {-2, 0}}) {
        T a[2] = {f * unit, f * unit}, b[2] = {g * unit, g * unit}, s[2];
        R c[2];
        rotate(a, b, c, s);
        rotg(a + 1, b + 1, c + 1, s + 1);
        if (!isNear(a[0], a[1]) || !isNear(c[0], c[1]) || !isNear(s[0], s[1])) return false;
      }
    }
    return true;
  }
};

/**
 * LAPACK's complex largv never returns from a NaN beside a zero, and finite input can give it one, since the reduction
 * of a band pair may overflow. Here a pair that is not finite gives NaN.
 */
template <class T>
void largv(const Int* n, T* x, const Int* incx, T* y, const Int* incy, Real<T>* c, const Int* incc) {
  for (Index first = 0, end = 0; first < *n; first = ++end) {
    while (end < *n && isFinite(x[end * *incx]) && isFinite(y[end * *incy])) end++;
    const Int count = static_cast<Int>(end - first);
    original<&largv<T>>(&count, x + first * *incx, incx, y + first * *incy, incy, c + first * *incc, incc);
    if (end < *n) x[end * *incx] = y[end * *incy] = c[end * *incc] = Limits<T>::quiet_NaN();
  }
}

[[maybe_unused]] const bool offered = forEachPrecision([]<class T>(T, const std::string& letter) {
  offerRepair<&Givens<T>::rotg>("cblas_" + letter + "rotg", Givens<T>::isSound);
  if constexpr (kComplex<T>) {
    // A trial would not return. MKL's largv is its own.
    const auto isMkl = [](auto, const backend::LibrarySet& libraries) { return libraries.identity.name == "mkl"; };
    offerRepair<&largv<T>>(letter + "largv_", isMkl);
  }
});

}  // namespace
}  // namespace lapack_native::repairs
