#include "verified/spectra/schur.h"

#include "kernels/sliced-product.h"

namespace lapack_native::verified {

SchurForm::SchurForm(Ball<Complex> a) : n_(static_cast<Int>(a.rows)), t_(std::move(a)), q_(n_, n_), values_(n_) {
  const Scratch<double> rwork(n_);
  const auto gees = [&](Complex* work, Int lwork) {
    Int sorted = 0;
    return lapack<Complex, "gees">('V', 'N', static_cast<void*>(nullptr), n_, t_.head.data(), n_, &sorted,
                                   values_.data(), q_.head.data(), n_, work, lwork, rwork.data(),
                                   static_cast<Int*>(nullptr));
  };
  Complex room;
  gees(&room, -1);
  const Int lwork = std::max(2 * n_, static_cast<Int>(room.real()));
  converged_ = gees(Scratch<Complex>(lwork).data(), lwork) == 0;
  largest_ = maxAbs(t_.count(), t_.head.data());
}

std::vector<Index> SchurForm::clusters(double tolerance) const {
  Partition partition(n_);
  for (Index j = 0; j < n_; j++) {
    for (Index i = 0; i < j; i++) {
      if (largestPart(values_[i] - values_[j]) <= tolerance * largest_) partition.join(i, j);
    }
  }
  std::vector<Index> labels(n_);
  for (Index j = 0; j < n_; j++) labels[j] = partition.find(j);
  return labels;
}

/** Solves T·Z = Z·M by columns, for a unit triangular Z that is zero within a cluster and an M that is zero elsewhere.
 */
Eigenpairs<Complex> SchurForm::basis(const std::vector<Index>& clusters) const {
  const Ball<Complex> storage(n_, n_);
  const Submatrix<Complex> t = t_.heads(), z = storage.heads();
  std::fill_n(z.data, storage.count(), 0);
  for (Int j = 0; j < n_; j++) {
    std::copy_n(&t(0, j), j, &z(0, j));
    z(j, j) = 1;
    for (Int i = j - 1; i >= 0; i--) {
      const bool together = clusters[i] == clusters[j];
      const Complex factor = together ? -z(i, j) : z(i, j) / (values_[j] - values_[i]);
      const Complex* column = together ? &z(0, i) : &t(0, i);
      z(i, j) = together ? 0 : factor;
      for (Int k = 0; k < i; k++) z(k, j) += factor * column[k];
    }
  }
  Eigenpairs<Complex> pairs{{n_, n_}, values_};
  const Submatrix<Complex> x = pairs.x.heads();
  multiply<Complex>(1, q_.heads(), false, z, 0, x);
  for (Int j = 0; j < n_; j++) {
    const double norm = kernels::normAbove(2 * Index{n_}, partsOf(&x(0, j)));
    for (Int i = 0; i < n_; i++) x(i, j) /= norm;
  }
  return pairs;
}

void SchurForm::fit(Complex lambda, bool left, Complex* x) {
  const Submatrix<Complex> t = t_.heads();
  const double leastPivot = kUnit * largest_ / 16;
  for (Int i = 0; i < n_; i++) t(i, i) = abs1(values_[i] - lambda) < leastPivot ? leastPivot : values_[i] - lambda;
  const Ball<Complex> z(n_, 1);
  multiply<Complex>(1, q_.heads(), true, z.shaped(x), 0, z.heads());
  for (const char trans : {left ? 'N' : 'C', left ? 'C' : 'N'}) {
    blas<Complex, "trsv">(cblas::uplo('U'), cblas::trans(trans), cblas::diag('N'), n_, t.data, n_, z.head.data(),
                          Int{1});
    const double size = maxAbs(n_, z.head.data());
    for (Int i = 0; i < n_; i++) z.head[i] /= size;
  }
  for (Int i = 0; i < n_; i++) t(i, i) = values_[i];
  double squares = 0;
  for (Int i = 0; i < n_; i++) squares += std::norm(z.head[i]);
  if (squares > 0) multiply<Complex>(1 / std::sqrt(squares), q_.heads(), false, z.heads(), 0, z.shaped(x));
}

}  // namespace lapack_native::verified
