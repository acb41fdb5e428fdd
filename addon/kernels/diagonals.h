// The survey and the products of a narrow band. Its columns are too short for vector registers, so these kernels give
// a row to each lane and go along the diagonals.
#pragma once

#include "kernels/products.h"
#include "kernels/survey.h"

namespace lapack_native::kernels {

/** Beyond this many diagonals, loading whole columns is quicker than gathering rows. */
inline constexpr Index kMostDiagonals = 48;

template <class T>
bool suitsDiagonals(const View<T>& a) {
  const Index width = a.below + a.above + 1;
  return width <= kMostDiagonals && 4 * width <= a.rows && a.rows == a.cols && a.below >= 0 && a.above >= 0 &&
         a.mirror == Mirror::none;
}

template <class T>
Survey surveyByDiagonals(const View<T>& a);

/** In working or in doubled precision. Each row is one run, summed as the sweeps over columns sum it. */
template <class T>
void residualByDiagonals(const View<T>& a, Precision precision, Trial<T> trial, T* r);

template <class T>
void magnitudesByDiagonals(const View<T>& a, const double* x, double* y);

}  // namespace lapack_native::kernels
