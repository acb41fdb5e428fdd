// Aᵖ by squaring. Products are alike in all orders and units, so it needs no frame.
#include <cmath>

#include "backend/abort.h"
#include "backend/function.h"
#include "functions/jet.h"
#include "functions/outcome.h"

namespace lapack_native::functions {
namespace {

template <class T>
Int intpow(Int n, double p, T* a, T* x) {
  if (n == 0) return kDone;
  if (!(p >= 1 && p < kInfinity)) return kNotFinite;
  const auto hasBit = [p](int k) { return std::fmod(shifted(p, -k), 2) >= 1; };
  const Jets<T> spare(1, n);
  const Jet<T> base{a, n, 1}, places[] = {{x, n, 1}, spare[0]};
  // The products alternate between two places, so that the last lands in X.
  int left = 0;
  for (int k = 0; k < exponentOf(p); ++k) left += 1 + hasBit(k);
  Jet<T> power = base;
  const auto times = [&](Jet<T> factor) {
    backend::throwIfAborted();
    product<T>(1, power, factor, 0, places[--left % 2]);
    power = places[left % 2];
  };
  for (int k = exponentOf(p) - 1; k >= 0; --k) {
    times(power);
    if (hasBit(k)) times(base);
  }
  if (power.data == a) std::copy_n(a, base.size(), x);
  return finish(base.value(), places[0].value());
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "intpow", &intpow<T>); });

}  // namespace
}  // namespace lapack_native::functions
