// The determinant, from factors that neither scaling nor pivot growth has spoilt.
#include "solvers/matching.h"
#include "solvers/solve.h"
#include "solvers/source.h"

namespace lapack_native::solvers {
namespace {

/** Rows whose sizes differ by more than this factor mislead partial pivoting. */
constexpr double kMostUnevenRows = 1024;

/** A column of U is spoilt once it has outgrown both its pivot and its column of A by this much for each entry. */
constexpr double kMostGrowthByEntry = 16;

/** mantissa·2^exponent, which neither overflows nor underflows. */
struct Product {
  std::complex<double> mantissa = 1;
  double exponent = 0;
  /** Those of the moduli of the pivots. */
  double least = kInfinity, greatest = 0;

  /** Moves the exponent of a number that is far from 1 into ours. */
  std::complex<double> normalized(std::complex<double> z) {
    const double size = largestPart(z);
    if (size == 0 || (size > 0x1p-256 && size < 0x1p256)) return z;
    exponent += exponentOf(size);
    return shifted(z, -exponentOf(size));
  }

  void multiply(std::complex<double> z) { mantissa = normalized(mantissa * normalized(z)); }

  void multiplyByPivot(std::complex<double> pivot) {
    least = std::min(least, abs1(pivot)), greatest = std::max(greatest, abs1(pivot));
    multiply(pivot);
  }
};

template <class T>
Product productOf(const Factorization<T>& f) {
  Product product;
  const Index n = f.packed().rows;
  const Int* pivots = f.pivots();
  const auto entry = [&](Index i, Index j) { return std::complex<double>(f.entry(i, j)); };
  for (Index k = 0; k < n; k++) {
    if (f.method() == Method::ldl && pivots[k] < 0) {
      // The entry off the diagonal is the largest of a 2×2 block.
      const auto below = entry(k + 1, k), above = f.symmetry() == Mirror::hermitian ? std::conj(below) : below;
      product.multiplyByPivot(below), product.multiplyByPivot(above);
      product.multiply(entry(k, k) / below * (entry(k + 1, k + 1) / above) - 1.0);
      k++;
      continue;
    }
    product.multiplyByPivot(f.method() == Method::lu && pivots[k] != k + 1 ? -entry(k, k) : entry(k, k));
    if (f.method() == Method::cholesky) product.multiply(entry(k, k));
  }
  if (f.method() == Method::qr) product.multiply(f.determinantOfQ());
  if (f.method() == Method::qr && pivots) {
    Buffer<Int> order(n);
    std::copy_n(pivots, n, order.data());
    for (Index k = 0; k < n; k++) {
      for (; order[k] != k + 1; product.multiply(-1)) std::swap(order[k], order[order[k] - 1]);
    }
  }
  if (f.method() != Method::lu && f.method() != Method::qr && f.symmetry() == Mirror::hermitian)
    product.mantissa.imag(0);
  return product;
}

/** That of a triangle needs no elimination, so no pivot is in doubt. */
template <class T>
Product productOfDiagonal(const View<T>& a) {
  Product product{.least = 1, .greatest = 1};
  for (Index k = 0; k < a.rows; k++) product.multiply(std::complex<double>(a(k, k)));
  return product;
}

/** Whether growth has overflowed, or its rounding errors swamp a pivot that has not grown with it. */
template <class T>
bool isSpoilt(const Factorization<T>& f, const Scaled<T>& scaled) {
  const View<T>&u = f.packed(), &a = scaled.view();
  const double growth = kMostGrowthByEntry * static_cast<double>(a.width());
  for (Index j = 0; j < u.cols; j++) {
    if (!isFinite(f.entry(j, j))) return true;
    if (f.method() != Method::lu || !u.origin) continue;
    const double excess = maxAbs(j - u.begin(j), u.origin + u.offset(u.begin(j), j)) / growth;
    bool swamps = excess > largestPart(u(j, j));
    for (Index i = a.begin(j); swamps && i < a.end(j); i++) swamps = excess > abs1(a.scaledAt(i, j));
    if (swamps) return true;
  }
  return f.method() == Method::ldl && f.grownSize() > growth * scaled.norm1();
}

/** Equilibration can stall with entries that matter left to underflow, which a matching never does. */
template <class T>
void scaleForElimination(Scaled<T>& scaled, const View<T>& a) {
  scaled.equilibrate();
  const Index n = a.rows;
  const int unevenness = spread(n, scaled.rows()) + spread(n, scaled.cols());
  if (n > kMostMatched || unevenness < std::numeric_limits<Real<T>>::max_exponent / 2) return;
  const Buffer<int> cols(n);
  if (matchColumns(a, cols.data())) scaled.weigh(cols.data());
}

template <class T>
Product determinant(const System<T>& system) {
  const View<T>& a = system.matrix();
  if (a.rows == 0 || a.below == 0 || a.above == 0) return productOfDiagonal(a);
  const auto& [rows, cols] = system.survey();
  const double safe = powerOfTwo(std::numeric_limits<Real<T>>::max_exponent / 4);
  const bool even =
      rows.greatestMax <= safe && rows.greatestMax / kMostUnevenRows <= rows.leastMax && cols.leastMax > 1 / safe;
  Scaled<T> scaled(a, system.survey());
  const Factorization<T>* given =
      system.given() && system.given()->exponent == 0 ? system.given()->factorization : nullptr;
  // Cholesky's factor does not depend on the scaling.
  const bool serves = given && (even || (given->method() == Method::cholesky && isWithinRange<T>(system.survey())));
  if (serves && !isSpoilt(*given, scaled)) return productOf(*given);

  if (!even) scaleForElimination(scaled, a);
  const Storage storage = isNarrow(a) ? Storage::band : Storage::full;
  Factorization<T> factors;
  factors.factor(Method::lu, scaled.view(), Mirror::none, storage);
  if (isSpoilt(factors, scaled)) factors.factor(Method::qr, scaled.view(), Mirror::none, storage);
  Product product = productOf(factors);
  for (Index i = 0; i < a.rows; i++) product.exponent -= scaled.row(i) + scaled.col(i);
  return product;
}

template <class T>
Int determinantRoutine(SOURCE_PARAMETERS, double* re, double* im, double* exponent, double* ratio, REPORT_PARAMETERS) {
  const auto work = [&](System<T>& system) {
    const Product product = determinant(system);
    *re = product.mantissa.real(), *im = product.mantissa.imag(), *exponent = product.exponent;
    *ratio = product.least / product.greatest;
    return Report{};
  };
  return tell(Source<T>{SOURCE_ARGUMENTS}.use(work), REPORT_ARGUMENTS);
}

[[maybe_unused]] const bool provided = forEachPrecision(
    []<class T>(T, const std::string& letter) { provide(letter + "determinant", &determinantRoutine<T>); });

}  // namespace

template <class T>
std::complex<double> determinantOf(const View<T>& a) {
  const Product product = determinant(System<T>(a, Use::once, Method::lu));
  return shifted(product.mantissa, static_cast<int>(product.exponent));
}

#define INSTANTIATE(T) template std::complex<double> determinantOf(const View<T>&);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
