// Passes over vectors, in vector registers and, where the vectors are long, on several threads.
#pragma once

#include "kernels/arithmetic.h"
#include "kernels/buffer.h"
#include "kernels/parallel.h"

namespace lapack_native::kernels {

/** The modulus. Only an overflow needs the care of std::abs. */
template <class T>
double modulus(T x) {
  if constexpr (kComplex<T>) {
    const double square = double{x.real()} * x.real() + double{x.imag()} * x.imag();
    if (square > 1e-300 && square < 1e300) return std::sqrt(square);
  }
  return std::abs(x);
}

/** The elements that a thread takes at a time. Those of a few vectors stay in its second-level cache. */
inline constexpr Index kPiece = 1 << 13;

/** Calls `body(begin, end)` for pieces that cover 0 to n. Each index stands for about `numbers` numbers. */
template <class Body>
void forPieces(Index n, const Body& body, double numbers = 2) {
  n <= kPiece ? body(0, n) : forChunks(threadsFor(numbers * static_cast<double>(n)), n, kPiece, body);
}

/** Joins the results of `part(begin, end)` in the order of the pieces, so that the number of threads has no effect. */
template <class Part, class Join>
auto reduce(Index n, const Part& part, const Join& join, double numbers = 2) {
  if (n <= kPiece) return part(0, n);
  const Index count = (n + kPiece - 1) / kPiece;
  Buffer<decltype(part(0, 0))> results(count);
  forPieces(n, [&](Index begin, Index end) { results[begin / kPiece] = part(begin, end); }, numbers);
  for (Index k = 1; k < count; k++) results[0] = join(results[0], results[k]);
  return results[0];
}

/** As maxAbs. */
template <class T>
double largest(Index n, const T* x);

/** The sizes of a solution y and of its correction dy, as abs1 measures them. */
struct Sizes {
  double yMin = kInfinity, yMax = 0, dyMax = 0;
  /** The largest |dyᵢ| / |yᵢ|, where 0 / 0 is 0. */
  double relative = 0;
  /** The others mean nothing without it. */
  bool finite = true;
};

template <class T>
Sizes sizesOf(Index n, const T* y, const T* dy);

/** targetᵢ = shifted(xᵢ, exponentsᵢ + exponent), where null stands for zeros. The two vectors may be the same. */
template <class T>
void copyShifted(Index n, const T* x, const int* exponents, int exponent, T* target);

}  // namespace lapack_native::kernels
