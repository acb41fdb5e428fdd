// What each instruction set provides. The kernels are real: a complex column is a real one of twice the length.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#if defined(__x86_64__) || defined(_M_X64)
#define LAPACK_NATIVE_X64 1
#elif defined(__aarch64__) || defined(_M_ARM64)
#define LAPACK_NATIVE_ARM64 1
#endif

namespace lapack_native {

using Index = std::ptrdiff_t;

namespace kernels {

/** Column j holds rows j − above to j + below. A row is `parts` numbers, and row 0 is at `origin + j * stride`. */
template <class S>
struct Panel {
  const S* origin;
  Index stride, rows, cols, below, above, parts;
};

/** Vectors of unevaluated sums. Only the doubled sweeps touch the tails. */
struct Pairs {
  double* head;
  double* tail;
};

/** The two ways through a panel: sum += P·x and sum += Pᵀ·x. */
template <class S>
struct Sweeps {
  void (*columns)(const Panel<S>&, Pairs x, Pairs sum);
  void (*dots)(const Panel<S>&, Pairs x, Pairs sum);
};

/** The sums and the maxima of magnitudes along each row, or each column. */
struct Margins {
  double* sum;
  double* max;
};

template <class S>
struct Kernels {
  Sweeps<S> plain;
  Sweeps<S> doubled;
  Sweeps<S> magnitudes;
  /** Adds the panel to the margins of its rows and columns. */
  void (*survey)(const Panel<S>&, Margins rows, Margins cols);
};

/** The columns of a tile. */
inline constexpr Index kTileCols = 6;

/**
 * Products of matrices, by tiles: sum += A·X. A is rows × depth by columns, X is depth × kTileCols by rows with tails
 * that may be null, and the sum is rows × kTileCols by columns.
 */
struct Tiles {
  /** Zero if there are no such kernels. */
  Index rows;
  void (*plain)(const double* a, Pairs x, Index depth, Pairs sum);
  void (*doubled)(const double* a, Pairs x, Index depth, Pairs sum);
};

/** Sums in three parts. The error of high + middle + low is at most 2·eps·rounded, unless a product underflows. */
struct Triples {
  double *high, *middle, *low, *rounded;
};

struct TinyResult {
  /** Whether A is full and needs no scaling, and each component of x is right to its last digit. */
  bool solved = false;
  /** Whether the method was Cholesky's, and not LU. */
  bool definite = false;
  double rcond = 0;
};

inline constexpr Index kMostTinyOrder = 6;

/** Solvers of a contiguous system with one right-hand side. Null where there is none. */
struct TinySolvers {
  TinyResult (*ofOrder[kMostTinyOrder + 1])(const double* a, bool byRows, const double* b, double* x);
};

struct Table {
  Kernels<float> forFloat;
  Kernels<double> forDouble;
  Tiles tiles;
  /** sum += P·x. */
  void (*threefold)(const Panel<double>&, const double* x, Triples sum);
  TinySolvers tiny;

  template <class S>
  const Kernels<S>& of() const {
    if constexpr (std::is_same_v<S, float>) {
      return forFloat;
    } else {
      return forDouble;
    }
  }
};

}  // namespace kernels
}  // namespace lapack_native
