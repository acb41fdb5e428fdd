// bdsvdx and gesvdx. LAPACK's write outside their arrays, and report success with values missing when the matrix is
// rank deficient, splits or has to be scaled.
#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <new>
#include <numeric>
#include <string>

#include "backend/function.h"
#include "backend/lapack.h"
#include "backend/scalar.h"
#include "kernels/arithmetic.h"
#include "memory/scratch.h"

namespace lapack_native {
namespace {

namespace cblas = cblas;

/** Singular values: all ('A'), those in (vl, vu] ('V'), or the il-th to the iu-th from the largest ('I'). */
template <class R>
struct Choice {
  char range;
  R vl, vu;
  Int il, iu;

  bool takes(Int i, R value) const {
    return range == 'V' ? vl < value && value <= vu : range == 'A' || (il <= i && i <= iu);
  }
};

/** Room for a LAPACK routine's workspace, which it must be able to index. */
template <class T>
Scratch<T> workspace(double length) {
  if (length > std::numeric_limits<Int>::max()) throw std::bad_alloc();
  return Scratch<T>(static_cast<std::size_t>(length));
}

/** Chosen singular triplets of a bidiagonal matrix. A column of z holds u above v. With no z, only s is found. */
template <class R>
struct Triplets {
  char uplo;
  Int n;
  /** d₁, e₁, d₂, …, dₙ, scaled to below 2: the off-diagonal of the Golub-Kahan matrix, whose eigenvalues are ±σ. */
  const R* entries;
  Choice<R> choice;
  Int* ns;
  R *s, *z;
  Int ldz;

  /** By bisection and inverse iteration, in O(n) time each. Fails if σ is too near −σ for u and v to be told apart. */
  bool bisect() const {
    const Int order = 2 * n;
    const Scratch<R> work = workspace<R>(5.0 * order), zeros(order), w(order);
    const Scratch<Int> iwork(3 * Index{order}), blockOf(order + 1), isplit(order), rank(order);
    // stebz may write before it.
    Int* const iblock = blockOf.data() + 1;
    std::fill_n(zeros.data(), order, R{});
    const bool byValue = choice.range == 'V', all = choice.range == 'A';
    const Int first = all ? 1 : choice.il, last = all ? n : choice.iu;
    const R above = std::min<R>(choice.vu, 4), abstol = 2 * std::numeric_limits<R>::min();
    if (byValue && !(choice.vl < above)) return true;
    Int m = 0, blocks = 0;
    if (lapackOnVectors<R, "stebz">(byValue ? 'V' : 'I', 'B', order, choice.vl, above, order + 1 - last,
                                    order + 1 - first, abstol, zeros.data(), entries, &m, &blocks, w.data(), iblock,
                                    isplit.data(), work.data(), iwork.data()) != 0 ||
        (byValue ? m > n : m != last - first + 1)) {
      return false;
    }
    const Scratch<R> vectors = workspace<R>(z ? 1.0 * order * m : 0);
    if (z && lapack<R, "stein">(order, zeros.data(), entries, m, w.data(), iblock, isplit.data(), vectors.data(), order,
                                work.data(), iwork.data(), rank.data()) != 0) {
      return false;
    }
    std::iota(rank.data(), rank.data() + m, 0);
    std::stable_sort(rank.data(), rank.data() + m, [&](Int i, Int j) { return w[i] > w[j]; });
    const Index placeOfU = uplo == 'U' ? 1 : 0;
    for (Index j = 0; j < m; j++) {
      s[j] = std::max<R>(0, w[rank[j]]);
      for (Index i = 0; z && i < n; i++) {
        const R* pair = &vectors[Index{rank[j]} * order + 2 * i];
        z[j * ldz + i] = std::sqrt(R{2}) * pair[placeOfU];
        z[j * ldz + n + i] = std::sqrt(R{2}) * pair[1 - placeOfU];
      }
    }
    *ns = m;
    return !z || m == 0 || (orthonormal(z, m) && orthonormal(z + n, m));
  }

  bool orthonormal(const R* q, Int m) const {
    const Scratch<R> gram(Index{m} * m);
    blas<R, "syrk">(cblas::uplo('U'), cblas::trans('T'), m, n, R{1}, q, ldz, R{0}, gram.data(), m);
    const R tolerance = (32 + 4 * std::sqrt(static_cast<R>(n))) * kEps<R>;
    for (Index j = 0; j < m; j++) {
      for (Index i = 0; i <= j; i++) {
        if (!(std::abs(gram[j * m + i] - (i == j ? 1 : 0)) <= tolerance)) return false;
      }
    }
    return true;
  }

  /** From the whole decomposition, by divide and conquer. */
  bool divide() const {
    const double square = z ? 1.0 * n * n : 1;
    const Scratch<R> work = workspace<R>(3 * square + 4.0 * n), u = workspace<R>(square), vt = workspace<R>(square);
    const Scratch<R> d(n), e(n);
    const Scratch<Int> iwork(8 * Index{n});
    for (Index i = 0; i < 2 * Index{n} - 1; i++) (i % 2 == 0 ? d : e)[i / 2] = entries[i];
    *ns = 0;
    if (lapack<R, "bdsdc">(uplo, z ? 'I' : 'N', n, d.data(), e.data(), u.data(), n, vt.data(), n, work.data(),
                           iwork.data(), work.data(), iwork.data()) != 0) {
      return false;
    }
    for (Int j = 0; j < n; j++) {
      if (!choice.takes(j + 1, d[j])) continue;
      for (Index i = 0; z && i < n; i++) {
        z[Index{*ns} * ldz + i] = u[Index{j} * n + i];
        z[Index{*ns} * ldz + n + i] = vt[i * n + j];
      }
      s[(*ns)++] = d[j];
    }
    return true;
  }
};

/** Scales a matrix exactly, so that its largest part is from 1 to 2. Returns the exponent that was taken out. */
template <class T>
int normalize(Index m, Index n, T* a, Index lda) {
  double largest = 0;
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < m; i++) largest = std::max(largest, largestPart(a[j * lda + i]));
  }
  const int exponent = largest > 0 ? exponentOf(largest) : 0;
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < m; i++) a[j * lda + i] = shifted(a[j * lda + i], -exponent);
  }
  return exponent;
}

template <class R>
Int bdsvdx(char uplo, char jobz, char range, Int n, const R* d, const R* e, R vl, R vu, Int il, Int iu, Int* ns, R* s,
           R* z, Int ldz) {
  *ns = 0;
  if (n == 0) return 0;
  const Index length = 2 * Index{n} - 1;
  const Scratch<R> entries = workspace<R>(2.0 * n);
  for (Index i = 0; i < length; i++) entries[i] = i % 2 == 0 ? d[i / 2] : e[i / 2];
  const int exponent = normalize(length, 1, entries.data(), length);
  const Choice<R> choice{range, shifted(vl, -exponent), shifted(vu, -exponent), il, iu};
  const Triplets<R> triplets{uplo, n, entries.data(), choice, ns, s, jobz == 'V' ? z : nullptr, ldz};
  if (!triplets.bisect() && !triplets.divide()) return 1;
  for (Int j = 0; j < *ns; j++) s[j] = shifted(s[j], exponent);
  return 0;
}

/** Multiplies by reflectors, whose routine has one name for real and one for complex numbers. */
template <class T, Name orthogonal, Name unitary, class... Arguments>
void reflect(Arguments... arguments) {
  if constexpr (kComplex<T>) {
    lapack<T, unitary>(arguments...);
  } else {
    lapack<T, orthogonal>(arguments...);
  }
}

template <class T, class R = Real<T>>
Int gesvdx(char jobu, char jobvt, char range, Int m, Int n, T* a, Int lda, R vl, R vu, Int il, Int iu, Int* ns, R* s,
           T* u, Int ldu, T* vt, Int ldvt) {
  *ns = 0;
  const Int k = std::min(m, n), lwork = 256 * k + 4160;
  if (k == 0) return 0;
  const int exponent = normalize(m, n, a, lda);
  const Scratch<T> tau(k), taup(k), work(lwork);
  const bool left = jobu == 'V', right = jobvt == 'V', tall = m / 2 >= n, wide = n / 2 >= m;
  vl = shifted(vl, -exponent);
  vu = shifted(vu, -exponent);
  const auto padWithZeros = [&] {
    if (left && m > k) lapack<T, "laset">('A', m - k, *ns, T{}, T{}, u + k, ldu);
    if (right && n > k) lapack<T, "laset">('A', *ns, n - k, T{}, T{}, vt + Index{k} * ldvt, ldvt);
  };

  if (tall || wide) {
    // A long matrix has the singular values of its triangular factor, which is cheaper to reduce.
    if (tall) lapack<T, "geqrf">(m, n, a, lda, tau.data(), work.data(), lwork);
    if (wide) lapack<T, "gelqf">(m, n, a, lda, tau.data(), work.data(), lwork);
    const Scratch<T> triangle(Index{k} * k);
    std::fill_n(triangle.data(), Index{k} * k, T{});
    lapack<T, "lacpy">(tall ? 'U' : 'L', k, k, a, lda, triangle.data(), k);
    if (gesvdx(jobu, jobvt, range, k, k, triangle.data(), k, vl, vu, il, iu, ns, s, u, ldu, vt, ldvt) != 0) return 1;
    padWithZeros();
    if (tall && left) reflect<T, "ormqr", "unmqr">('L', 'N', m, *ns, k, a, lda, tau.data(), u, ldu, work.data(), lwork);
    if (wide && right)
      reflect<T, "ormlq", "unmlq">('R', 'N', *ns, n, k, a, lda, tau.data(), vt, ldvt, work.data(), lwork);
  } else {
    const Scratch<R> d(k), e(k), z = workspace<R>(left || right ? 2.0 * k * (range == 'I' ? iu - il + 1 : k) : 0);
    lapack<T, "gebrd">(m, n, a, lda, d.data(), e.data(), tau.data(), taup.data(), work.data(), lwork);
    const char uplo = m >= n ? 'U' : 'L', jobz = left || right ? 'V' : 'N';
    if (bdsvdx(uplo, jobz, range, k, d.data(), e.data(), vl, vu, il, iu, ns, s, z.data(), 2 * k) != 0) return 1;
    for (Index j = 0; j < *ns; j++) {
      if (left) std::copy_n(&z[2 * j * k], k, u + j * ldu);
      for (Index i = 0; right && i < k; i++) vt[i * ldvt + j] = z[(2 * j + 1) * k + i];
    }
    padWithZeros();
    if (left) reflect<T, "ormbr", "unmbr">('Q', 'L', 'N', m, *ns, n, a, lda, tau.data(), u, ldu, work.data(), lwork);
    if (right) {
      reflect<T, "ormbr", "unmbr">('P', 'R', kAdjoint<T>, *ns, n, m, a, lda, taup.data(), vt, ldvt, work.data(), lwork);
    }
  }
  for (Int j = 0; j < *ns; j++) s[j] = shifted(s[j], exponent);
  return 0;
}

bool provideMembers() {
  provide("sbdsvdx", &bdsvdx<float>);
  provide("dbdsvdx", &bdsvdx<double>);
  provide("sgesvdx", &gesvdx<float>);
  provide("dgesvdx", &gesvdx<double>);
  provide("cgesvdx", &gesvdx<std::complex<float>>);
  provide("zgesvdx", &gesvdx<std::complex<double>>);
  return true;
}

[[maybe_unused]] const bool provided = provideMembers();

}  // namespace
}  // namespace lapack_native
