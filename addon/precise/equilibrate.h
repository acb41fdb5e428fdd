// Scale factors as the drivers take and return them, and scaling in place.
#pragma once

#include <tuple>

#include "kernels/view.h"

namespace lapack_native::precise {

/** A stands for diag(rows)·A·diag(cols), where null means ones. */
template <class T>
struct Scaling {
  const Real<T>*rows, *cols;

  /** The scaling of op(A). */
  Scaling op(char trans) const { return trans == 'N' ? *this : Scaling{cols, rows}; }
};

/** What LAPACK says of its scale factors: the smallest over the largest, and the largest entry of A. */
template <class T>
struct Evenness {
  Real<T> rows = 1, cols = 1, amax = 1;

  /** LAPACK's rules. */
  bool wantsRows() const {
    constexpr Real<T> kSmall = std::numeric_limits<Real<T>>::min() / (2 * kEps<T>);
    return rows < Real<T>(0.1) || amax < kSmall || amax > 1 / kSmall;
  }
  bool wantsCols() const { return cols < Real<T>(0.1); }
};

/** Keeps factors that are wanted and fit for use, and replaces any others by ones. Returns whether it kept them. */
template <class R>
bool keepFactors(Int n, R* factors, bool wanted) {
  const bool kept = wanted && n > 0 && std::all_of(factors, factors + n, [](R f) { return f > 0 && std::isfinite(f); });
  if (!kept) std::fill_n(factors, n, R(1));
  return kept;
}

template <class T>
struct TwoScales {
  using Parts = std::tuple<Real<T>*, Real<T>*>;
  Real<T>*r, *c;

  Scaling<T> of(char equed) const {
    return {equed == 'R' || equed == 'B' ? r : nullptr, equed == 'C' || equed == 'B' ? c : nullptr};
  }

  /** `equed`, for the factors of a routine that returned `info`. */
  char choose(Int n, Int info, const Evenness<T>& evenness) const {
    const bool rows = keepFactors(n, r, info == 0 && evenness.wantsRows());
    const bool cols = keepFactors(n, c, info == 0 && evenness.wantsCols());
    return rows ? (cols ? 'B' : 'R') : (cols ? 'C' : 'N');
  }
};

template <class T>
struct OneScale {
  using Parts = std::tuple<Real<T>*>;
  Real<T>* s;

  Scaling<T> of(char equed) const { return equed == 'Y' ? Scaling<T>{s, s} : Scaling<T>{}; }

  char choose(Int n, Int info, const Evenness<T>& evenness) const {
    return keepFactors(n, s, info == 0 && evenness.wantsRows()) ? 'Y' : 'N';
  }
};

/** Scales the stored entries, which must be writable. Returns whether any of them lost digits to underflow. */
template <class T>
bool scaleInPlace(const View<T>& a, Scaling<T> scaling) {
  using R = Real<T>;
  bool underflowed = false;
  for (Index j = 0; (scaling.rows || scaling.cols) && j < a.cols; j++) {
    R* const column = partsOf(const_cast<T*>(a.origin) + a.offset(0, j));
    const double c = scaling.cols ? scaling.cols[j] : 1;
    for (Index k = kParts<T> * a.begin(j); k < kParts<T> * a.end(j); k++) {
      const double before = column[k], r = scaling.rows ? scaling.rows[k / kParts<T>] : 1, both = r * c;
      // Where the product of the factors is out of range, they both pull the same way.
      column[k] = static_cast<R>(std::isnormal(both) ? before * both : before * r * c);
      underflowed |= both < 1 && before != 0 && std::fabs(column[k]) < std::numeric_limits<R>::min();
    }
  }
  return underflowed;
}

}  // namespace lapack_native::precise
