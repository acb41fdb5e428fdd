// Matrices of any precision, whose products are exact and run on gemm (Ozaki, Ogita, Oishi and Rump).
#pragma once

#include <climits>
#include <map>

#include "kernels/arithmetic.h"
#include "memory/scratch.h"

namespace lapack_native::solvers {

/** A sum of 2¹⁰ products of a balanced digit with a whole one is at most 2⁵³, and so exact in any order. */
inline constexpr int kDigitBits = 22;

/** On this grid a number below 1 fills its first digit, and carries into no other. */
inline constexpr int kFirstGrid = 1;

/** The whole number nearest to x, for |x| ≤ 2⁵¹. */
inline double nearestWhole(double x) { return (x + 0x1.8p52) - 0x1.8p52; }

inline std::complex<double> nearestWhole(std::complex<double> z) {
  return {nearestWhole(z.real()), nearestWhole(z.imag())};
}

/** A real number within radius·2^exponent of (head + tail)·2^exponent. `head` is the sum of the two, rounded. */
struct Ball {
  double head = 0, tail = 0, radius = 0;
  int exponent = 0;
};

/**
 * The matrix Σ 2^place·plane, for T of double precision. Each plane holds whole numbers by columns, and the places
 * differ by multiples of kDigitBits. After `carry` they are balanced digits, at most 2²¹ in size, and no plane is zero.
 */
template <class T>
class Digits {
 public:
  Digits(Index height, Index width) : rows(height), cols(width) {}

  /**
   * Adds x·2^shift to the entry at offset k. `grid` is a place, or differs from one by a multiple of kDigitBits. Digits
   * below the place `least` are dropped, which changes each part by less than 2^least.
   */
  void add(Index k, T x, int shift, int grid, int least = INT_MIN);

  /** Adds sign·X·Y, where X has balanced digits and those of Y are at most 2²². It stops if the job is aborted. */
  void addProduct(double sign, const Digits& x, const Digits& y);

  void carry();

  /** X·Y, with balanced digits. */
  static Digits product(const Digits& x, const Digits& y);

  /** The floating-point operations of X·Y. */
  static double costOf(const Digits& x, const Digits& y) {
    return 2.0 * kParts<T> * kParts<T> * x.rows * x.cols * y.cols * std::ssize(x.planes) * std::ssize(y.planes);
  }

  double bytes() const { return static_cast<double>(planes.size() * sizeof(T)) * rows * cols; }

  /** The plane at this place, which is made of zeros if there is none. */
  T* plane(int place);

  // These need balanced digits, and all but `part` a matrix that is not zero.

  /** The highest place. */
  int top() const { return planes.rbegin()->first; }

  /** Writes the matrix times 2^shift. Each part errs by at most 3u of itself plus 2⁻¹⁰⁰ of the largest. */
  void round(T* out, int shift = 0) const;

  /** The k-th real number, to more than 64 bits and exactly if it is a double. The exponent is at least `least`. */
  Ball part(Index k, int least = INT_MIN / 2) const;

  Index rows, cols;
  std::map<int, Scratch<T>> planes;
};

}  // namespace lapack_native::solvers
