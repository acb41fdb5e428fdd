// The members of Updated that make its factors.
#include "solvers/updates/updated.h"

#include "solvers/least-squares/vectors.h"
#include "solvers/updates/rotations.h"

namespace lapack_native::solvers::updates {
namespace {

/** So many terms can wait to be added. Adding several at once saves passes over memory. */
constexpr std::size_t kMostPending = 32;

/**
 * Each update errs by about eps times the largest size that a column has had, and the errors add up like a random walk.
 * This is the most that they may come to, in units of eps times its size now. It allows O(n) updates to a
 * factorization.
 */
double mostDrift(Index n) { return std::sqrt(std::max(64.0, 4 * static_cast<double>(n))); }

/** The inverse of Q·R for a square Q in full. */
template <class T>
class ExplicitQr final : public Inverse<T> {
 public:
  ExplicitQr(Submatrix<T> q, Array<T> r) : Inverse<T>(q.rows), q_(q), r_(q.rows, r, 'U', 'N') {}

  void apply(T* b, Int count, bool adjoint) const override {
    const Int n = this->n;
    if (adjoint) r_.apply(b, count, true);
    const Buffer<T> copy(Index{n} * count + 1);
    std::copy_n(b, Index{n} * count, copy.data());
    multiply<T>(1, q_, !adjoint, {copy.data(), n, count, n}, 0, {b, n, count, n});
    if (!adjoint) r_.apply(b, count, false);
  }

 private:
  Submatrix<T> q_;
  TriangularFactor<T> r_;
};

/** Rotations would fill a band, and would undo the order of pivoted columns. */
template <class T>
bool canRotate(const KeptMatrix<T>& kept) {
  return !kept.factors().inBand() && !kept.factors().pivots() && kept.exponent() == 0;
}

template <class T>
bool isInRange(double size) {
  return size == 0 || (size >= 1 / kSafeRange<T> && size <= kSafeRange<T>);
}

/** Throws if the sum has lost more than `tolerance` of an entry on the diagonal, or else of its largest entry. */
template <class T>
void refuseCancelled(const RunningSum<T>& sum, bool byDiagonal, double tolerance) {
  double lost = 0, size = 0;
  for (Index j = 0; j < sum.head.cols; j++) {
    if (byDiagonal && abs1(sum.lost.at(j, j)) > tolerance * abs1(sum.head(j, j)))
      throw Report{.status = Status::illScaled, .fault = {j + 1, 0}};
    for (Index i = sum.head.begin(j); !byDiagonal && i < sum.head.end(j); i++)
      lost = std::max(lost, abs1(sum.lost.at(i, j))), size = std::max(size, abs1(sum.head(i, j)));
  }
  if (lost > tolerance * size) throw Report{.status = Status::illScaled};
}

}  // namespace

/** Takes `triangle_`, whose columns have this height, for the factor. */
template <class T>
void Updated<T>::adopt(Int height, std::complex<double> determinantOfQ) {
  const Array<T> array{triangle_.data(), height};
  std::unique_ptr<Inverse<T>> inverse;
  if (isCholesky()) inverse = std::make_unique<CholeskyFactor<T>>(cols_, array, 'L');
  if (!isCholesky() && rows_ == cols_) inverse = std::make_unique<ExplicitQr<T>>(q(), array);
  const View<T> triangle = View<T>::full(array.data, std::min(rows_, cols_), cols_, height);
  this->factors_.adopt(recipe_.method, triangle, std::move(inverse), determinantOfQ);
}

/** Finds the sizes from R, or from a sum that has no terms pending. */
template <class T>
void Updated<T>::measure() {
  const View<T> r = this->factors_.packed().triangle('U');
  sizes_.resize(cols_);
  for (Index j = 0; j < cols_; j++)
    sizes_[j] = isCholesky() ? std::real(sum_->head(j, j)) : norm2(r.end(j), r.origin + r.offset(0, j));
  peaks_ = sizes_;
  if (!std::ranges::all_of(sizes_, isInRange<T>)) sizes_.clear();
}

template <class T>
void Updated<T>::resume(std::shared_ptr<const Sum> sum, const KeptMatrix<T>* factored, Recipe recipe) {
  sum_ = std::move(sum), recipe_ = recipe;
  rows_ = static_cast<Int>(sum_->head.rows), cols_ = static_cast<Int>(sum_->head.cols);
  if (!factored || !canRotate(*factored)) return;
  const Int height = std::min(rows_, cols_);
  const View<T> triangle = factored->factors().packed().block(0, 0, height, cols_).triangle(isCholesky() ? 'L' : 'U');
  kernels::copy(triangle, triangle_.reserve(Index{height} * cols_), height);
  if (!isCholesky()) q_.reserve(checkedSize<T>(rows_, recipe_.columnsOfQ)), factored->formQ(q());
  adopt(height, factored->factors().determinantOfQ());
  measure();
}

/** Returns false if the factors that rotations give cannot stand for fresh ones. */
template <class T>
bool Updated<T>::rotate(const Updated& from, const T* u, const T* v, bool subtracts) {
  if (from.sizes_.empty()) return false;
  const View<T>& old = from.factors().packed();
  if (isCholesky()) {
    const Submatrix<T> l{triangle_.reserve(Index{cols_} * cols_), cols_, cols_, cols_};
    if (!rotateCholesky(old, v, subtracts, l)) return false;
    adopt(cols_, 1);
    sizes_ = peaks_ = from.sizes_;
    for (Index j = 0; j < cols_; j++) sizes_[j] += (subtracts ? -1 : 1) * std::norm(Wide(v[j]));
  } else {
    const Int k = std::min(rows_, recipe_.columnsOfQ + 1), height = std::min(k, cols_ + 1);
    rotateQr(from.q(), old.triangle('U'), u, v, {q_.reserve(checkedSize<T>(rows_, k)), rows_, k, rows_},
             {triangle_.reserve(Index{height} * cols_), height, cols_, height});
    adopt(height, from.factors().determinantOfQ());
    measure();
  }
  age_ = from.age_ + 1;
  for (Index j = 0; j < std::ssize(sizes_); j++) {
    peaks_[j] = std::max(from.peaks_[j], sizes_[j]);
    const double drift = std::sqrt(age_) * peaks_[j];
    if (!isInRange<T>(sizes_[j]) || drift > mostDrift(cols_) * sizes_[j]) return false;
    // Whether the matrix is definite is not left to a pivot that the drift may have made positive.
    if (subtracts && !(std::norm(Wide(this->factors_.entry(j, j))) > mostDrift(cols_) * kEps<T> * drift)) return false;
  }
  return !sizes_.empty();
}

template <class T>
void Updated<T>::refactor() {
  const View<Wide> head = sum()->head;
  Buffer<T> storage;
  const Index reach = std::max(head.below, head.above);
  Copy<T> rounded =
      isCholesky() ? Copy<T>(storage, rows_, cols_, reach, 0) : converted(head, storage, head.below, head.above);
  // The A that `cholesky` accepts need only be nearly Hermitian.
  const auto mean = [&](Index i, Index j) {
    return T(head.at(i, j) + (conjugate(head.at(j, i)) - head.at(i, j)) / 2.0);
  };
  if (isCholesky()) rounded.fill(mean);
  refuseCancelled(*sum_, isCholesky(), mostDrift(cols_) * kEps<T>);
  this->factor(rounded.view, recipe_.method, 'L', recipe_.pivot);
  this->hermitian_ = false;
  sizes_.clear(), age_ = 0;
  if (!canRotate(*this)) return;
  if (!isCholesky()) q_.reserve(checkedSize<T>(rows_, recipe_.columnsOfQ)), this->factors_.reflectors().form(q());
  measure();
}

template <class T>
void Updated<T>::update(const Updated& from, const T* u, const T* v, bool subtracts) {
  recipe_ = from.recipe_, rows_ = from.rows_, cols_ = from.cols_;
  {
    const std::lock_guard lock(from.summing_);
    sum_ = from.sum_, pending_ = from.pending_;
  }
  Term<Wide> term{{u, u + rows_}, {v, v + cols_}};
  for (Wide& x : term.v) x = subtracts ? -x : x;
  pending_.push_back(std::make_shared<const Term<Wide>>(std::move(term)));
  if (!rotate(from, u, v, subtracts)) refactor();
  if (pending_.size() >= kMostPending) sum();
}

template <class T>
auto Updated<T>::sum() const -> std::shared_ptr<const Sum> {
  const std::lock_guard lock(summing_);
  if (!pending_.empty()) sum_ = std::make_shared<const Sum>(*sum_, pending_), pending_.clear();
  return sum_;
}

template <class T>
bool Updated<T>::isExact() const {
  const auto whole = sum();
  const std::lock_guard lock(summing_);
  if (!exact_) exact_ = whole->template isExactIn<Real<T>>();
  return *exact_;
}

template <class T>
void Updated<T>::formQ(Submatrix<T> out) const {
  if (this->factors_.reflectors().t && sizes_.empty()) return KeptMatrix<T>::formQ(out);
  kernels::copy(View<T>::full(q_.data(), out.rows, out.cols, rows_), out.data, out.ld);
}

#define INSTANTIATE(T)                                                                        \
  template void Updated<T>::resume(std::shared_ptr<const Sum>, const KeptMatrix<T>*, Recipe); \
  template void Updated<T>::update(const Updated&, const T*, const T*, bool);                 \
  template auto Updated<T>::sum() const -> std::shared_ptr<const Sum>;                        \
  template bool Updated<T>::isExact() const;                                                  \
  template void Updated<T>::formQ(Submatrix<T>) const;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers::updates
