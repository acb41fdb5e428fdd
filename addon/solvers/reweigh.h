// Solves the systems that equilibration leaves looking ill-conditioned, by scaling the columns to fit the solution.
// The condition number in that scaling is the componentwise one at x.
#pragma once

#include "solvers/certify.h"
#include "solvers/factorization.h"

namespace lapack_native::solvers {

/**
 * Improves the solutions that lack digits, and gives up at the first that has none. `inverse` is that of `scaled`, a
 * scaling of A. A may be factored again in `factorization`, by `method`, which ends the use of any factors that were
 * there. Returns whether such factors were trusted.
 */
template <class T>
bool reweigh(const View<T>& a, const Scaled<T>& scaled, const Inverse<T>& inverse, Solutions<T>& solutions,
             Factorization<T>& factorization, Method method, Storage storage);

}  // namespace lapack_native::solvers
