#include "solvers/least-squares/tall.h"

#include "solvers/least-squares/cholesky-qr.h"
#include "solvers/least-squares/vectors.h"
#include "solvers/source.h"

namespace lapack_native::solvers::least_squares {
namespace {

/** It forms Q from its copy of A, and so needs half of the memory that reflectors do. */
template <class T>
class TallQr final : public KeptMatrix<T> {
 public:
  void factor(const View<T>& given, Method method, char uplo, bool pivot) override {
    const Index m = given.rows, n = given.cols;
    if (!pivot && CholeskyQr<T>::pays(m, n) && given.below == m - 1 && given.above == n - 1) {
      T* copy = this->copy_.reserve(checkedSize<T>(m, n));
      // A block is too small to start threads of its own.
      const Index height = (1 << 16) / n;
      kernels::forChunks(threadsForCopy(m, n), m, height, [&](Index top, Index bottom) {
        kernels::copy(given.block(top, 0, bottom - top, n), copy + top, m);
      });
      qr_.emplace(this->a_ = View<T>::full(copy, m, n, m));
      if (!qr_->factor() || !qr_->repeat()) qr_.reset();
    }
    if (!qr_) return KeptMatrix<T>::factor(given, method, uplo, pivot);
    qr_->takeHouseholdersSigns();
    r_ = Dense<T>(qr_->r.view());
    this->method_ = Method::qr;
    this->factors_.adopt(Method::qr, r_.view(), nullptr);
  }

  void formQ(Submatrix<T> q) const override { qr_ ? qr_->formQ(q.data) : KeptMatrix<T>::formQ(q); }

 private:
  std::optional<CholeskyQr<T>> qr_;
  Dense<T> r_;
};

/** With R = U·Σ·Vᴴ, the tall one of A and Aᴴ is (Q·U)·Σ·Vᴴ. */
template <class S>
Int tallsvd(char order, Int m, Int n, Int vectors, const S* a, S* u, Real<S>* s, S* vt) {
  const bool wide = m < n;
  const View<S> tall = viewOf(a, order, m, n).op(wide ? 'C' : 'N');
  CholeskyQr<S> qr(tall);
  if (!qr.pays(tall.rows, tall.cols) || !qr.factor() || !qr.repeat()) return 1;
  try {
    const auto svd = svdOf(qr.r, vectors);
    std::ranges::copy(svd.values, s);
    if (!vectors) return 0;
    qr.multiplyQ(svd.u, wide ? vt : u, wide);
    kernels::copy(DenseFor<S>(svd.vt.view().op(wide ? 'C' : 'N')).view(), wide ? u : vt, tall.cols);
    return 0;
  } catch (const NoConvergence&) {
    return 1;
  }
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "tallsvd", &tallsvd<T>); });

}  // namespace

template <class T>
std::shared_ptr<KeptMatrix<T>> keptForThinQr() {
  return std::make_shared<TallQr<T>>();
}

#define INSTANTIATE(T) template std::shared_ptr<KeptMatrix<T>> keptForThinQr();
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
