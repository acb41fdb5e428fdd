// The arguments that the routines of lib/routines/internal/system.decl share. Each takes either a matrix or the handle
// of a factorization, so that one body serves a function and the factorizations' method of the same name.
#pragma once

#include "backend/function.h"
#include "solvers/kept.h"

#define SOURCE_PARAMETERS \
  double handle, Int adjoint, Int structure, char alayout, Int n, Int kl, Int ku, const T *a, double *bytes
#define SOURCE_ARGUMENTS handle, adjoint, structure, alayout, n, kl, ku, a, bytes
#define REPORT_PARAMETERS Int *method, double *rcond, double *bound, Int *row, Int *col, double *value
#define REPORT_ARGUMENTS method, rcond, bound, row, col, value

namespace lapack_native::solvers {

/** A contiguous matrix, stored by columns ('C'), by rows ('R') or as a band ('B'). */
template <class T>
View<T> viewOf(const T* data, char layout, Int rows, Int cols, Int kl = 0, Int ku = 0) {
  if (layout == 'B') return View<T>::band(data, rows, cols, kl, ku, Index{kl} + ku + 1);
  return layout == 'R' ? View<T>::full(data, cols, rows, cols).transposed() : View<T>::full(data, rows, cols, rows);
}

/** The Report that `work` returns or throws. */
template <class Work>
Report reportOf(const Work& work) {
  try {
    return work();
  } catch (const Report& fault) {
    return fault;
  }
}

/** Writes the outputs of a routine, and returns its `info`. */
inline Int tell(const Report& report, REPORT_PARAMETERS) {
  *method = static_cast<Int>(report.method), *rcond = report.rcond, *bound = report.errorBound;
  *row = static_cast<Int>(report.fault.row), *col = static_cast<Int>(report.fault.col), *value = report.value;
  return static_cast<Int>(report.status);
}

template <class T>
struct Source {
  double handle;
  Int adjoint, structure;
  char layout;
  Int n, kl, ku;
  const T* a;
  double* bytes;

  /** Without a handle. */
  View<T> matrix() const { return viewOf(a, layout, n, n, kl, ku); }
  std::optional<Method> forced() const {
    return structure < 0 ? std::nullopt : std::optional(static_cast<Method>(structure));
  }

  /** The Report of `work(system)`, for the kept System or for one that is used once. */
  template <class Work>
  Report use(const Work& work) const {
    return reportOf([&] {
      if (handle == 0) {
        System<T> system(matrix(), Use::once, forced());
        return work(system);
      }
      const auto kept = std::static_pointer_cast<Kept>(handles::find(handle));
      const handles::Meter meter(*kept, bytes);
      return work(kept->template system<T>(adjoint));
    });
  }
};

}  // namespace lapack_native::solvers
