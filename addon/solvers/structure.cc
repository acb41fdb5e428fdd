#include "solvers/structure.h"

#include "kernels/dense/dense.h"
#include "kernels/passes.h"
#include "kernels/target.h"

namespace lapack_native::solvers {
namespace {

/** The asymmetry that `structure: 'cholesky'` and `'ldl'` put down to rounding, in units of eps. */
constexpr double kRoundingAsymmetry = 64;

/** The roots of the largest magnitude in each row and the column of the same index. */
template <class T>
void rootsOfLines(const View<T>& a, double* roots) {
  if (a.byRows) return rootsOfLines(a.transposed(), roots);
  std::fill_n(roots, a.rows, 0);
  for (Index j = 0; j < a.cols; j++) {
    double largest = 0;
    for (Index i = a.begin(j); i < a.end(j); i++) {
      roots[i] = std::max(roots[i], largestPart(a(i, j)));
      largest = std::max(largest, largestPart(a(i, j)));
    }
    roots[j] = std::max(roots[j], largest);
  }
  std::transform(roots, roots + a.rows, roots, [](double x) { return std::sqrt(x); });
}

template <class T>
double asymmetryAt(const View<T>& a, Mirror mirror, Index i, Index j) {
  const T upper = a.at(j, i);
  return abs1(a.at(i, j) - (mirror == Mirror::hermitian ? conjugate(upper) : upper));
}

/** Whether rows `top` to `bottom` − 1 of these columns are stored on both sides of the diagonal, and mirror exactly. */
template <class T>
bool isMirroredTile(const View<T>& a, Mirror mirror, Index top, Index bottom, Index left, Index right) {
  if (bottom - 1 - left > std::min(a.below, a.above)) return false;
  const kernels::DenseKernels<T>& dense = kernels::denseKernels<T>();
  if (dense.block > 0 && std::min(bottom - top, right - left) >= dense.block) {
    return dense.areMirrored(a.origin + top + left * a.stride, a.origin + left + top * a.stride, bottom - top,
                             right - left, a.stride, mirror == Mirror::hermitian);
  }
  int differences = 0;
  for (Index j = left; j < right && differences == 0; j++) {
    const T *along = a.origin + j * a.stride, *across = a.origin + j;
    for (Index i = std::max(j, top); i < bottom; i++) {
      const T image = across[i * a.stride];
      differences += along[i] != (kComplex<T> && mirror == Mirror::hermitian ? conjugate(image) : image);
    }
  }
  return differences == 0;
}

template <class T>
bool mayBeDefinite(const View<T>& a) {
  for (Index i = 0; i < a.rows; i++) {
    if (!(std::real(a(i, i)) > 0)) return false;
  }
  return true;
}

/** Whether a band with as many diagonals on each side is Hermitian with a positive diagonal, in one pass. */
template <class T>
bool mayBeDefiniteBand(const View<T>& band) {
  const auto check = [a = band.byRows ? band.transposed() : band](Index left, Index right) {
    for (Index j = left; j < right; j++) {
      // The column is new to the cache and is read in order. The row lies in the columns that were just read.
      const T *column = a.origin + j * a.stride, *row = a.origin + j;
      if (!(std::real(column[j]) > 0) || std::imag(column[j]) != 0) return false;
      for (Index i = a.begin(j); i < j; i++) {
        if (column[i] != conjugate(row[i * a.stride])) return false;
      }
    }
    return true;
  };
  return kernels::reduce(band.cols, check, std::logical_and(), static_cast<double>(2 * kParts<T> * band.width()));
}

template <class T>
Structure bandStructure(const View<T>& a, Method name) {
  const bool definite = a.below == a.above && mayBeDefiniteBand(a);
  return {definite ? Method::cholesky : Method::lu, Method::lu, name, Storage::compact};
}

template <class T>
Structure naturalStructure(const View<T>& a) {
  const Storage storage = isNarrow(a) ? Storage::band : Storage::full;
  // A BandMatrix is never expanded: its columns overlap in memory.
  const bool inBandStorage = a.stride < a.rows - 1;
  if (a.below == 0 || a.above == 0) {
    const Method method = a.below == a.above ? Method::diagonal : Method::triangular;
    return {method, method, {}, storage};
  }
  if (a.below == 1 && a.above == 1 && a.rows > 2) return bandStructure(a, Method::tridiagonal);
  if (inBandStorage || isNarrow(a)) return bandStructure(a, Method::banded);
  if (a.below == a.above && !findAsymmetry(a, Mirror::hermitian)) {
    return {mayBeDefinite(a) ? Method::cholesky : Method::ldl, Method::ldl, {}, storage, Mirror::hermitian};
  }
  if (kComplex<T> && a.below == a.above && !findAsymmetry(a, Mirror::symmetric)) {
    return {Method::ldl, Method::ldl, {}, storage, Mirror::symmetric};
  }
  return {Method::lu, Method::lu, {}};
}

/** Whether so many elements are all zero, by a loop that has no branch. */
template <Index kCount, class T>
bool areZeros(const T* x, [[maybe_unused]] Index stride) {
  // The hardware alone follows one column too slowly.
  for (Index k = 0; k < kCount; k += 64 / sizeof(T)) PREFETCH(x + k + stride);
  using Bits = std::conditional_t<sizeof(Real<T>) == 4, std::uint32_t, std::uint64_t>;
  Bits any = 0;
  for (Index k = 0; k < kParts<T> * kCount; k++) any |= std::bit_cast<Bits>(partsOf(x)[k]);
  // The sign of a zero does not count.
  return static_cast<Bits>(any << 1) == 0;
}

/** The outermost diagonals that are known to hold something else than zeros. */
struct Reach {
  Index below, above;
};

template <class T>
void extend(const View<T>& a, Index left, Index right, Reach& reach) {
  constexpr Index kRun = 256 / sizeof(T);
  auto [below, above] = reach;
  for (Index j = left; j < right && (below < a.below || above < a.above); j++) {
    const T* column = a.origin + j * a.stride;
    Index top = a.begin(j), bottom = a.end(j) - 1;
    while (top + kRun <= j - above && areZeros<kRun>(column + top, a.stride)) top += kRun;
    while (top < j - above && column[top] == T(0)) top++;
    while (bottom - kRun >= j + below && areZeros<kRun>(column + bottom - kRun + 1, a.stride)) bottom -= kRun;
    while (bottom > j + below && column[bottom] == T(0)) bottom--;
    above = std::max(above, j - top);
    below = std::max(below, bottom - j);
  }
  reach = {below, above};
}

/** Throws unless the zeros of A are those that the method needs. */
template <class T>
void refuseMisfit(const View<T>& a, Method method) {
  // The outermost diagonals hold an entry that is not zero. A triangular matrix would lack the nearer one.
  const Index reach = method == Method::diagonal ? 0 : method == Method::tridiagonal ? 1 : a.rows;
  const bool neitherTriangle = method == Method::triangular && a.below > 0 && a.above > 0;
  const bool below = neitherTriangle ? a.below <= a.above : a.below > reach;
  if (!neitherTriangle && !below && a.above <= reach) return;
  const View<T> outermost = below ? a.within(a.below, -a.below) : a.within(-a.above, a.above);
  const auto entry = findEntry(outermost, [](T x) { return x != T(0); });
  throw Report{.status = Status::misfit, .method = method, .fault = entry.value_or(Position{})};
}

}  // namespace

template <class T>
Structure findStructure(const View<T>& a, std::optional<Method> forced) {
  if (!forced) return naturalStructure(a);
  const Method method = *forced;
  refuseMisfit(a, method);
  if (method == Method::tridiagonal || method == Method::banded) return bandStructure(a, method);
  const bool symmetric = method == Method::cholesky || method == Method::ldl;
  return {
      method,
      method,
      {},
      isNarrow(a) ? Storage::band : Storage::full,
      symmetric ? symmetryFor(method, a, kRoundingAsymmetry * kEps<T> * static_cast<double>(a.width())) : Mirror::none};
}

template <class T>
View<T> trimmed(const View<T>& a) {
  if (a.byRows) return trimmed(a.transposed()).transposed();
  if (a.rows == 0 || a.cols == 0) return a.within(0, 0);
  // Most matrices show at the start of their outermost diagonals that there is nothing to search for.
  const bool reachesDown = a.below > 0 && a.below < a.rows && a(a.below, 0) != T(0);
  const bool reachesRight = a.above > 0 && a.above < a.cols && a(0, a.above) != T(0);
  const Reach known{reachesDown ? a.below : 0, reachesRight ? a.above : 0};
  if (known.below >= a.below && known.above >= a.above) return a;
  const double numbers = static_cast<double>(a.cols) * static_cast<double>(kParts<T> * a.width());
  const int threads = kernels::threadsFor(numbers / 2);
  // A triangle has more zeros at one end, so each thread takes several parts.
  const Index parts = threads == 1 ? 1 : 8 * threads, chunk = (a.cols + parts - 1) / parts;
  Buffer<Reach> found(parts, known);
  kernels::forChunks(threads, a.cols, chunk,
                     [&](Index left, Index right) { extend(a, left, right, found[left / chunk]); });
  Reach all = known;
  for (Index k = 0; k < parts; k++) all = {std::max(all.below, found[k].below), std::max(all.above, found[k].above)};
  return a.within(all.below, all.above);
}

template <class T>
std::optional<Position> findAsymmetry(const View<T>& a, Mirror mirror, double tolerance) {
  const Index n = a.rows, reach = std::max(a.below, a.above);
  Buffer<double> roots(tolerance > 0 ? n : 0);
  if (tolerance > 0) rootsOfLines(a, roots.data());
  // A tile and its mirror image stay in the first-level cache.
  constexpr Index kTile = 32;
  for (Index left = 0; left < n; left += kTile) {
    const Index right = std::min(n, left + kTile);
    for (Index top = left; top < std::min(n, right + reach); top += kTile) {
      const Index bottom = std::min(n, top + kTile);
      if (isMirroredTile(a, mirror, top, bottom, left, right)) continue;
      for (Index j = left; j < right; j++) {
        for (Index i = std::max(j, top), end = std::min(bottom, j + reach + 1); i < end; i++) {
          const double allowed = tolerance > 0 ? tolerance * roots[i] * roots[j] : 0;
          if (asymmetryAt(a, mirror, i, j) > allowed) return Position{i, j};
        }
      }
    }
  }
  return std::nullopt;
}

template <class T>
Mirror symmetryFor(Method method, const View<T>& a, double tolerance) {
  const auto entry = findAsymmetry(a, Mirror::hermitian, tolerance);
  if (!entry) return Mirror::hermitian;
  if (kComplex<T> && method == Method::ldl && !findAsymmetry(a, Mirror::symmetric, tolerance)) return Mirror::symmetric;
  const double gap = asymmetryAt(a, Mirror::hermitian, entry->row, entry->col);
  throw Report{.status = Status::notSymmetric, .method = method, .fault = *entry, .value = gap};
}

#define INSTANTIATE(T)                                                            \
  template Structure findStructure(const View<T>&, std::optional<Method>);        \
  template View<T> trimmed(const View<T>&);                                       \
  template std::optional<Position> findAsymmetry(const View<T>&, Mirror, double); \
  template Mirror symmetryFor(Method, const View<T>&, double);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
