// The drivers, refiners and condition estimates of lib/routines/precise, each written once for every kind of matrix.
#include "kernels/copy.h"
#include "precise/groups.h"
#include "precise/growth.h"
#include "precise/refinement.h"
#include "precise/skeel.h"
#include "precise/storage.h"

namespace lapack_native::precise {
namespace {

/** Replaces X by the solutions that the factors give. */
template <class T>
void solveOnce(const System<T>& system, const Sides<T>& sides) {
  const Index n = system.a.rows;
  if (sides.nrhs == 0) return;
  const View<T> b = View<T>::full(sides.b, n, sides.nrhs, sides.ldb);
  Buffer<T> x(n * sides.nrhs);
  kernels::copy(b, x.data(), n);
  system.inverse.apply(x.data(), sides.nrhs, false);
  kernels::copy(View<T>::full(x.data(), n, sides.nrhs, n), sides.x, sides.ldx);
}

template <class Storage>
struct Routines {
  using T = typename Storage::Scalar;
  using R = Real<T>;
  using Scales = typename Storage::Scales;

  static Int svxx(char fact, Storage stored, char* equed, Scales scales, Sides<T> sides, R* rpvgrw, Report<T> report) {
    if (fact != 'F') *equed = 'N';
    if (stored.n == 0) {
      *rpvgrw = 1;
      return reportUnsolved(sides.nrhs, true, report), 0;
    }
    if (fact == 'E') *equed = stored.equilibrate(scales);
    const Scaling<T> scaling = scales.of(*equed).op(stored.trans);
    const Unscaling<T> unscaling{
        .c = scaling.cols,
        .applied = true,
        .inexactA = fact == 'E' && scaleInPlace(stored.matrix(), scales.of(*equed)),
        .inexactB = scaleInPlace(View<T>::full(sides.b, stored.n, sides.nrhs, sides.ldb), {scaling.rows, nullptr})};
    const Int info = fact == 'F' ? 0 : stored.factorize();
    *rpvgrw = static_cast<R>(stored.growth(info));
    if (info > 0) return reportUnsolved(sides.nrhs, false, report), info;
    return withSystem(stored, [&](const System<T>& system) {
      solveOnce(system, sides);
      return refineAndBound(system, sides, unscaling, report);
    });
  }

  static Int rfsx(Storage stored, char equed, Scales scales, Sides<T> sides, Report<T> report) {
    if (stored.n == 0) return reportUnsolved(sides.nrhs, true, report), 0;
    const Unscaling<T> unscaling{.c = scales.of(equed).op(stored.trans).cols};
    return withSystem(stored,
                      [&](const System<T>& system) { return refineAndBound(system, sides, unscaling, report); });
  }

  static Int rfsxExtended(Storage stored, Sides<T> sides, Extended<T> extended) {
    withSystem(stored, [&](const System<T>& system) { refineExtended(system, sides, extended); });
    return 0;
  }

  /** Of op(A)·diag(w), where `weights` is either of the forms that Skeel takes. */
  template <class Weights>
  static R skeel(Storage stored, Weights weights) {
    if (stored.n == 0) return 1;
    return static_cast<R>(withSystem(stored, [&](const System<T>& system) { return Skeel(system, weights).rcond(); }));
  }

  static R rcond(Storage stored, Int cmode, const R* c) {
    return skeel(stored, [=](Index i) { return cmode == 0 ? 1.0 : cmode > 0 ? c[i] : 1.0 / c[i]; });
  }

  static R rcondC(Storage stored, const R* c, Int capply) { return rcond(stored, capply ? -1 : 0, c); }

  static R rcondX(Storage stored, T* x) { return skeel(stored, x); }

  /** `kind` is the two letters in a routine's name. */
  template <class Growth>
  static void provideAll(const std::string& kind, Growth growth) {
    const std::string plain = kPrecision<T> + kind, helper = kPrecision<T> + ("la_" + kind);
    provideGrouped<svxx>(plain + "svxx");
    provideGrouped<rfsx>(plain + "rfsx");
    provideGrouped<rfsxExtended>(helper + "rfsx_extended");
    provide(helper + "rpvgrw", growth);
    if constexpr (kComplex<T>) {
      provideGrouped<rcondC>(helper + "rcond_c");
      provideGrouped<rcondX>(helper + "rcond_x");
    } else {
      provideGrouped<rcond>(helper + "rcond");
    }
  }
};

template <class T>
void provideKinds() {
  Routines<General<T>>::provideAll("ge", generalGrowth<T>);
  Routines<Band<T>>::provideAll("gb", bandGrowth<T>);
  Routines<Definite<T>>::provideAll("po", definiteGrowth<T>);
  Routines<Indefinite<T, Mirror::symmetric>>::provideAll("sy", indefiniteGrowth<T>);
  if constexpr (kComplex<T>) Routines<Indefinite<T, Mirror::hermitian>>::provideAll("he", indefiniteGrowth<T>);
}

#define PROVIDE(T) provideKinds<T>();
[[maybe_unused]] const bool kProvided = [] {
  FOR_EACH_SCALAR(PROVIDE)
  return true;
}();

}  // namespace
}  // namespace lapack_native::precise
