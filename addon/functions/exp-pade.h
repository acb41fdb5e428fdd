#pragma once

#include "functions/jet.h"

namespace lapack_native::functions {

/**
 * E := exp(2⁻ˢ·A) − I for a finite A, and returns s. If `entrywise`, each entry is right for its own size in any units.
 * V and `work` are overwritten.
 */
template <class T>
Int scaledExponential(Jet<T> a, bool entrywise, Jet<T> e, Jet<T> v, Jet<T> work);

}  // namespace lapack_native::functions
