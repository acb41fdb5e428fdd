// OpenBLAS's LU multiplies by the reciprocal of a pivot, which overflows if that is subnormal. Until 0.3.21 the factors
// are then infinite. Later versions skip the step and report success, so their factors are finite and wrong. Its solver
// has the same reciprocals, and so has MKL's. The tuned code runs first here, and is done over by division only if it
// met such a pivot.
#include <algorithm>

#include "repairs/columns.h"
#include "repairs/trial.h"

namespace lapack_native::repairs {
namespace {

/** How OpenBLAS's `blas_arg_t` has begun since GotoBLAS. */
struct Job {
  void *a, *b, *pivots, *d, *alpha, *beta;
  Index m, n, k, lda;
};

template <class T>
bool hasSubnormalDiagonal(const Columns<T>& a) {
  for (Index j = 0; j < std::min(a.rows, a.cols); j++) {
    const double size = largestPart(a(j, j));
    if (size > 0 && size < Limits<T>::min()) return true;
  }
  return false;
}

template <class T>
struct Lu {
  static T divide(T x, T pivot) {
    if (!kComplex<T> || !isFinite(pivot) || pivot == T{}) return x / pivot;
    const int e = exponentOf(largestPart(pivot));
    return shifted(x, -e) / shifted(pivot, -e);
  }

  /** Gaussian elimination with partial pivoting. `first` is added to the rows' numbers. Returns `info`. */
  static Int eliminate(const Columns<T>& a, Int* pivots, Index first) {
    Int info = 0;
    for (Index j = 0; j < std::min(a.rows, a.cols); j++) {
      Index p = j;
      for (Index i = j + 1; i < a.rows; i++) p = abs1(a(i, j)) > abs1(a(p, j)) ? i : p;
      pivots[j] = static_cast<Int>(first + p + 1);
      if (a(p, j) == T{}) {
        if (info == 0) info = static_cast<Int>(j + 1);
        continue;
      }
      a.swapRows(j, p);
      for (Index i = j + 1; i < a.rows; i++) a(i, j) = divide(a(i, j), a(j, j));
      for (Index k = j + 1; k < a.cols; k++) {
        for (Index i = j + 1; i < a.rows; i++) a(i, k) -= a(i, j) * a(j, k);
      }
    }
    return info;
  }

  /** The kernel that factors each panel of getrf, and the whole for getf2. `range` is the panel's columns, or null. */
  static Int panel(Job* job, Index* rows, Index* range, void* bufferA, void* bufferB, Index thread) {
    const Index first = range ? range[0] : 0, cols = range ? range[1] - first : job->n;
    const Columns<T> a{static_cast<T*>(job->a) + first * (job->lda + 1), job->m - first, cols, job->lda};
    Int info = 0;
    const auto tuned = [&] { info = original<&panel>(job, rows, range, bufferA, bufferB, thread); };
    if (a.attempt(tuned, [&] { return !hasSubnormalDiagonal(a); })) return info;
    return eliminate(a, static_cast<Int*>(job->pivots) + first, first);
  }

  static bool isSoundPanel(decltype(&panel), const backend::LibrarySet& libraries) {
    using Getf2 = void(const Int*, const Int*, T*, const Int*, Int*, Int*);
    auto* getf2 = libraries.symbol<Getf2>((kPrecision<T> + std::string("getf2_")).c_str());
    // `Job` is known only for these versions.
    if (!getf2 || !backend::isOlder(libraries.identity.version, "0.4")) return true;
    const Int m = 2, n = 1;
    T a[4] = {Limits<T>::min() / 64, Limits<T>::min() / 32};
    Int pivot, info;
    getf2(&m, &n, a, &m, &pivot, &info);
    return info == 0 && a[1] == T(0.5);
  }

  /** B := op(P·L·U)⁻¹·B. */
  static void substitute(char trans, const Columns<T>& lu, const Int* pivots, const Columns<T>& b) {
    const Index n = lu.rows;
    const bool plain = (trans | ' ') == 'n', adjoint = (trans | ' ') == 'c';
    const auto op = [&](Index i, Index k) { return plain ? lu(i, k) : adjoint ? conjugate(lu(k, i)) : lu(k, i); };
    for (Index i = 0; plain && i < n; i++) b.swapRows(i, pivots[i] - 1);
    for (Index j = 0; j < b.cols; j++) {
      for (Index k = 0; k < n; k++) {
        if (!plain) b(k, j) = divide(b(k, j), op(k, k));
        for (Index i = k + 1; i < n; i++) b(i, j) -= op(i, k) * b(k, j);
      }
      for (Index k = n; k-- > 0;) {
        if (plain) b(k, j) = divide(b(k, j), op(k, k));
        for (Index i = 0; i < k; i++) b(i, j) -= op(i, k) * b(k, j);
      }
    }
    for (Index i = n; !plain && i-- > 0;) b.swapRows(i, pivots[i] - 1);
  }

  static void getrs(const char* trans, const Int* n, const Int* nrhs, T* a, const Int* lda, const Int* pivots, T* b,
                    const Int* ldb, Int* info, std::size_t length) {
    const Columns<T> lu{a, *n, *n, *lda};
    if (!hasSubnormalDiagonal(lu)) return original<&getrs>(trans, n, nrhs, a, lda, pivots, b, ldb, info, length);
    substitute(*trans, lu, pivots, {b, *n, *nrhs, *ldb});
    *info = 0;
  }

  static void gesv(const Int* n, const Int* nrhs, T* a, const Int* lda, Int* pivots, T* b, const Int* ldb, Int* info) {
    const Columns<T> lu{a, *n, *n, *lda}, sides{b, *n, *nrhs, *ldb};
    bool factored = false;
    const auto tuned = [&] {
      original<&gesv>(n, nrhs, a, lda, pivots, b, ldb, info);
      factored = true;
    };
    if (*nrhs <= 0) return tuned();
    if (sides.attempt(tuned, [&] { return *info != 0 || !hasSubnormalDiagonal(lu); })) return;
    if (!factored) *info = eliminate(lu, pivots, 0);
    if (*info == 0) substitute('N', lu, pivots, sides);
  }

  // The next three serve where the backend's own calls cannot be redirected.

  static Int lapackeGetrf(int layout, Int m, Int n, T* data, Int lda, Int* pivots) {
    // MKL has the fault only in its kernels up to order 16, and a copy of a large matrix would be dear.
    constexpr Int kLargestChecked = 32;
    const Columns<T> a{data, m, n, lda};
    Int info = 0;
    const auto tuned = [&] { info = original<&lapackeGetrf>(layout, m, n, data, lda, pivots); };
    if (std::min(m, n) > kLargestChecked) return tuned(), info;
    return a.attempt(tuned, [&] { return !hasSubnormalDiagonal(a); }) ? info : eliminate(a, pivots, 0);
  }

  static Int lapackeGetrs(int, char trans, Int n, Int nrhs, T* a, Int lda, const Int* pivots, T* b, Int ldb) {
    Int info;
    getrs(&trans, &n, &nrhs, a, &lda, pivots, b, &ldb, &info, 1);
    return info;
  }

  static Int lapackeGesv(int layout, Int n, Int nrhs, T* a, Int lda, Int* pivots, T* b, Int ldb) {
    const Int info = lapackeGetrf(layout, n, n, a, lda, pivots);
    return info != 0 ? info : lapackeGetrs(layout, 'N', n, nrhs, a, lda, pivots, b, ldb);
  }

  static bool isSoundGetrs(decltype(&getrs) solve, const backend::LibrarySet& libraries) {
    // The reciprocals are in the design of OpenBLAS's trsm, and a trial would start its threads.
    if (libraries.identity.name == "openblas") return false;
    const Int n = 1, nrhs = 2, pivot = 1;
    T a = Limits<T>::min() / 64, b[2] = {a, a};
    Int info;
    solve("N", &n, &nrhs, &a, &n, &pivot, b, &n, &info, 1);
    return b[0] == T{1} && b[1] == T{1};
  }

  static void offer(const std::string& letter) {
    offerRepair<&panel>(letter + "getf2_k", isSoundPanel);
    offerRepair<&getrs>(letter + "getrs_", isSoundGetrs);
    offerRepair<&gesv>(letter + "gesv_", [=](auto) { return !backend::repairFor(letter + "getrs_"); });
    const auto isReached = reaches(letter + "getrs_");
    offerRepair<&lapackeGetrf>("LAPACKE_" + letter + "getrf_work", isReached);
    offerRepair<&lapackeGetrs>("LAPACKE_" + letter + "getrs_work", isReached);
    offerRepair<&lapackeGesv>("LAPACKE_" + letter + "gesv_work", isReached);
  }
};

[[maybe_unused]] const bool offered =
    forEachPrecision([]<class T>(T, const std::string& letter) { Lu<T>::offer(letter); });

}  // namespace
}  // namespace lapack_native::repairs
