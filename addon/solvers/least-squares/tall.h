// `qr` and `svd` of a tall matrix by Cholesky QR, where that pays and succeeds.
#pragma once

#include "solvers/kept.h"

namespace lapack_native::solvers::least_squares {

/** One that has yet to `factor` by QR, and will be asked for no more columns of Q than A has. */
template <class T>
std::shared_ptr<KeptMatrix<T>> keptForThinQr();

}  // namespace lapack_native::solvers::least_squares
