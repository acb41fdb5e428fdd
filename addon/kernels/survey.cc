#include "kernels/survey.h"

#include "kernels/buffer.h"
#include "kernels/diagonals.h"
#include "kernels/dispatch.h"
#include "kernels/parallel.h"

namespace lapack_native::kernels {
namespace {

void include(Lines& lines, double sum, double max) {
  lines.norm = sum == sum ? std::max(lines.norm, sum) : kInfinity;
  lines.leastMax = std::min(lines.leastMax, max);
  lines.greatestMax = std::max(lines.greatestMax, max);
}

}  // namespace

template <class T>
Survey survey(const View<T>& a) {
  if (suitsDiagonals(a)) return surveyByDiagonals(a);
  if (a.byRows) {
    const Survey transposed = survey(a.transposed());
    return {transposed.cols, transposed.rows};
  }
  // Each thread takes some columns, and has margins of its own for all the rows: too dear for a narrow band.
  const Index m = kParts<T> * a.rows, n = a.cols;
  const int threads = a.width() < 64 ? 1 : threadsFor(static_cast<double>(m) * static_cast<double>(a.width()));
  const Index chunk = threads == 1 ? n : (n + threads - 1) / threads;
  Buffer<double> rowSum(threads * m, 0), rowMax(threads * m, 0), colSum(n, 0), colMax(n, 0);
  forChunks(threads, n, chunk, [&](Index left, Index right) {
    const Index own = left == 0 ? 0 : left / chunk * m;
    table().of<Real<T>>().survey(a.block(0, left, a.rows, right - left).panel(), {&rowSum[own], &rowMax[own]},
                                 {&colSum[left], &colMax[left]});
  });
  Survey result;
  for (Index j = 0; j < n; j++) include(result.cols, colSum[j], colMax[j]);
  for (Index i = 0; i < m; i += kParts<T>) {
    double sum = 0, max = 0;
    for (Index own = i; own < threads * m; own += m) {
      for (Index k = own; k < own + kParts<T>; k++) sum += rowSum[k], max = std::max(max, rowMax[k]);
    }
    include(result.rows, sum, max);
  }
  return result;
}

#define INSTANTIATE(T) template Survey survey(const View<T>&);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
