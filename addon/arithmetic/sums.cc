// Sums, 2-norms and dot products whose error does not grow with their length, nor depend on the number of threads.
#include "arithmetic/sums.h"

#include <utility>

#include "backend/function.h"
#include "kernels/buffer.h"
#include "kernels/parallel.h"

#define KERNELS_FILE "arithmetic/sums-kernels.h"
#include "kernels/each-target.h"

namespace lapack_native::arithmetic {
namespace {

using kernels::forChunks;
using kernels::threadsFor;

/** The numbers that a thread takes at a time. It is even, so that each piece starts with a real part. */
constexpr Index kPiece = 1 << 15;

template <class T>
Totals sumInPieces(const T& terms, Index first, Index length, int threads) {
  const auto along = FOR_THIS_CPU(sumAlong<T>);
  if (length <= kPiece) return along(terms, first, first + length);
  const Index count = (length + kPiece - 1) / kPiece;
  const Buffer<Totals> pieces(count);
  forChunks(threads, length, kPiece,
            [&](Index begin, Index end) { pieces[begin / kPiece] = along(terms, first + begin, first + end); });
  Totals totals{};
  for (Index k = 0; k < count; k++) {
    for (int s = 0; s < T::kSums; s++) {
      for (int parity = 0; parity < 2; parity++) accumulate(totals.of[s][parity], pieces[k].of[s][parity]);
    }
  }
  return totals;
}

double ofBothParities(const Doubled<double> (&sums)[2]) {
  Doubled<double> sum = sums[0];
  accumulate(sum, sums[1]);
  return rounded(sum);
}

/** The columns or the rows of an m×n matrix, whose entries have `width` numbers. */
struct Lines {
  bool areRows;
  Index m, n, width;

  Index count() const { return areRows ? m : n; }
};

/** Writes `parts` sums for each line: those of its real and imaginary parts, or one of all. `sums` has room for both.
 */
template <class T>
void sumLines(const T& terms, Lines lines, Index parts, double* sums) {
  const Index height = lines.m * lines.width;
  const int threads = threadsFor(static_cast<double>(height * lines.n));
  if (lines.areRows) {
    const auto across = FOR_THIS_CPU(sumAcross<T>);
    // Equal shares of whole vectors, but not so thin that threads would read the same cache lines.
    const Index shares = (height / (threads * kMostRows) + 1) * threads;
    const Index share = std::min(kMostRows, (height / shares / 64 + 1) * 64);
    forChunks(threads, height, share, [&](Index top, Index end) { across(terms, height, lines.n, top, end, sums); });
    for (Index i = 0; parts < lines.width && i < lines.m; i++) sums[i] = sums[2 * i] + sums[2 * i + 1];
    return;
  }
  // Threads share either the pieces of a long column, or the columns.
  const bool isLong = height > kPiece * lines.n;
  forChunks(isLong ? 1 : threads, lines.n, kPiece / (height + 1) + 1, [&](Index left, Index right) {
    for (Index j = left; j < right; j++) {
      const Totals totals = sumInPieces(terms, j * height, height, isLong ? threads : 1);
      if (parts == 1) sums[j] = ofBothParities(totals.of[0]);
      for (Index part = 0; parts == 2 && part < 2; part++) sums[2 * j + part] = rounded(totals.of[0][part]);
    }
  });
}

/** Below this, squares that have underflowed may matter. */
constexpr double kLeastSquares = 0x1p-900;

/** The power of two by which the entries must be scaled, if their sum came out as this. */
double scaleFor(Term kind, double sum) {
  // No 2³¹ entries overflow after the first, and the others bring every square that matters into range.
  if (kind == Term::kEntry) return std::isfinite(sum) ? 1 : 0x1p-32;
  return sum < kLeastSquares ? 0x1p600 : sum == kInfinity ? 0x1p-600 : 1;
}

/** The sums over `divisor`, or the norms. Lines that leave the range of doubles are summed again, scaled. */
template <Term kind, class R, class Result>
void reduce(const R* a, Lines lines, double divisor, Result* results) {
  const Index parts = kind == Term::kEntry ? lines.width : 1, count = lines.count() * parts;
  const auto finish = [&](double sum) { return kind == Term::kEntry ? sum / divisor : std::sqrt(sum); };
  const Buffer<double> sums(lines.count() * lines.width);
  sumLines(Terms<R, kind>{a, nullptr, 1}, lines, parts, sums.data());
  for (Index k = 0; k < count; k++) results[k] = static_cast<Result>(finish(sums[k]));
  if constexpr (std::is_same_v<R, double>) {
    for (const double scale : {scaleFor(kind, kInfinity), scaleFor(kind, 0)}) {
      const auto needsIt = [&](double sum) { return scaleFor(kind, sum) == scale; };
      if (scale == 1 || std::none_of(sums.data(), sums.data() + count, needsIt)) continue;
      const Buffer<double> scaled(lines.count() * lines.width);
      sumLines(Terms<R, kind>{a, nullptr, scale}, lines, parts, scaled.data());
      for (Index k = 0; k < count; k++) {
        if (needsIt(sums[k])) results[k] = finish(scaled[k]) / scale;
      }
    }
  }
}

template <class R>
void linesums(char op, char which, Int m, Int n, Int width, const R* a, double divisor, R* sums) {
  (op == 'S' ? reduce<Term::kEntry, R, R> : reduce<Term::kSquare, R, R>)(a, {which == 'R', m, n, width}, divisor, sums);
}

template <class R>
void total(char op, Int n, Int width, const R* x, double divisor, double* re, double* im) {
  double parts[2] = {};
  (op == 'S' ? reduce<Term::kEntry, R, double> : reduce<Term::kSquare, R, double>)(x, {false, n, 1, width}, divisor,
                                                                                   parts);
  *re = parts[0];
  *im = parts[1];
}

template <class R>
void inner(Int n, Int width, const R* x, const R* y, double* re, double* im) {
  const Index length = Index{n} * width;
  const int threads = threadsFor(2 * static_cast<double>(length));
  if (width == 1) {
    *re = ofBothParities(sumInPieces(Terms<R, Term::kProduct>{x, y, 1}, 0, length, threads).of[0]);
    *im = 0;
    return;
  }
  Totals totals = sumInPieces(Terms<R, Term::kComplexProduct>{x, y, 1}, 0, length, threads);
  // The imaginary parts of x, which is conjugated, are at the odd places.
  totals.of[1][1] = {-totals.of[1][1].head, -totals.of[1][1].tail};
  *re = ofBothParities(totals.of[0]);
  *im = ofBothParities(totals.of[1]);
}

template <class R>
bool provideAll(const std::string& letter) {
  provide(letter + "linesums", &linesums<R>);
  provide(letter + "total", &total<R>);
  provide(letter + "inner", &inner<R>);
  return true;
}

[[maybe_unused]] const bool provided = provideAll<float>("s") && provideAll<double>("d");

}  // namespace
}  // namespace lapack_native::arithmetic
