// Solves the systems that equilibration leaves looking ill-conditioned, by scaling the columns to fit the solution.
// The condition number in that scaling is the componentwise one at x.
#pragma once

#include <optional>

#include "solvers/certify.h"
#include "solvers/factorization.h"

namespace lapack_native::solvers {

/**
 * Improves the solutions whose bounds exceed `wanted`, and gives up at the first that has no digit. `inverse` is that
 * of `scaled`, a scaling of A. If `factorization` is given, A may be factored again in it, which ends the use of
 * `inverse`; the method is then returned.
 */
template <class T>
std::optional<Method> reweigh(const View<T>& a, const Scaled<T>& scaled, const Inverse<T>& inverse,
                              Solutions<T>& solutions, double wanted, Factorization<T>* factorization, Method method);

}  // namespace lapack_native::solvers
