// Reciprocal pivot growth: the least ratio, but at most 1, of the largest entry in a column of A to that in the same
// column of its factor. These take the arguments of la_gerpvgrw, la_gbrpvgrw, la_porpvgrw and la_syrpvgrw.
#pragma once

#include "backend/scalar.h"

namespace lapack_native::precise {

template <class T>
Real<T> generalGrowth(Int n, Int ncols, const T* a, Int lda, const T* af, Int ldaf);

template <class T>
Real<T> bandGrowth(Int n, Int kl, Int ku, Int ncols, const T* ab, Int ldab, const T* afb, Int ldafb);

template <class T>
Real<T> definiteGrowth(char uplo, Int ncols, const T* a, Int lda, const T* af, Int ldaf);

template <class T>
Real<T> indefiniteGrowth(char uplo, Int n, Int info, const T* a, Int lda, const T* af, Int ldaf, const Int* ipiv);

}  // namespace lapack_native::precise
