// The first attempt: refinement by dy = R⁻¹·R⁻ᴴ·g, where y and the gradient g are in doubled precision.
#include "backend/abort.h"
#include "kernels/products.h"
#include "kernels/tiled-residuals.h"
#include "solvers/least-squares/preconditioner.h"
#include "solvers/least-squares/vectors.h"
#include "solvers/noise.h"

namespace lapack_native::solvers::least_squares {
namespace {

using kernels::Precision;

/**
 * The error of a sum in doubled precision grows with the square of its length, so the columns are summed in blocks.
 * Those are shorter, and slower, where the condition number magnifies that error most.
 */
Index blockFor(double condition) { return condition > 0x1p20 ? 64 : 256; }

/** The most that a sum of so many products in doubled precision errs, over the sum of their sizes. */
template <class T>
double roundingOfSum(Index products) {
  const double terms = static_cast<double>(kParts<T> * products + 2);
  return 6 * terms * terms * kEps<T> * kEps<T>;
}

template <class T>
Iterates<T> zeros(Index rows, Index cols) {
  return {{rows, cols, 0}, {rows, cols, 0}};
}

template <class T>
void add(const Iterates<T>& sum, Index k, T head, T tail) {
  const auto total = Doubled<T>{sum.head.data()[k], sum.tail.data()[k]} + Doubled<T>{head, tail};
  sum.head.data()[k] = total.head, sum.tail.data()[k] = total.tail;
}

/** sum −= A·x, with no rounding to working precision. Many columns take a plain product, and the residual of that. */
template <class T>
void subtractProduct(const View<T>& a, const Iterates<T>& x, const Iterates<T>& sum) {
  if (!kernels::suitsTiles(a, x.head.cols)) {
    for (Index k = 0; k < x.head.cols; k++)
      kernels::subtractProduct(a, x.head.column(k), x.tail.column(k), sum.head.column(k), sum.tail.column(k));
    return;
  }
  const Dense<T> plain(a.rows, x.head.cols), rest(a.rows, x.head.cols);
  std::vector<kernels::Trial<T>> trials(x.head.cols);
  for (Int k = 0; k < plain.cols; k++) trials[k] = {nullptr, x.head.column(k)};
  kernels::residuals<T>(a, Precision::working, trials, plain.data());
  std::transform(plain.data(), plain.data() + plain.size(), plain.data(), std::negate());
  for (Int k = 0; k < plain.cols; k++) trials[k] = {plain.column(k), x.head.column(k), x.tail.column(k)};
  kernels::residuals<T>(a, Precision::doubled, trials, rest.data());
  for (Index k = 0; k < plain.size(); k++) add(sum, k, -plain.data()[k], rest.data()[k]);
}

}  // namespace

template <class T>
std::vector<double> Preconditioner<T>::evaluate(Sides<T> sides, const Iterates<T>& y, Dense<T>* residuals,
                                                Dense<T>* gradients) const {
  const Index m = a.s.rows, n = a.s.cols, count = y.head.cols, block = blockFor(condition_);
  // Large blocks start threads of their own.
  const bool nested = kernels::threadsFor(static_cast<double>(block * kParts<T> * n * count)) > 1;
  const int threads = nested ? 1 : threadsForCopy(m, n);
  const Index share = (m + threads - 1) / threads;
  std::vector<Iterates<T>> negated;
  for (int t = 0; t < threads; t++) negated.push_back(zeros<T>(n, count));
  const Dense<double> squares(count, threads, 0);
  kernels::forChunks(threads, m, share, [&](Index begin, Index end) {
    for (Index top = begin; top < end; top += block) {
      const View<T> rows = a.s.view().block(top, 0, std::min(block, end - top), n);
      const Index height = rows.rows;
      const Iterates<T> u = zeros<T>(height, count);
      for (Index k = 0; sides.b && k < count; k++) std::copy_n(&(*sides.b)(top, k), height, u.head.column(k));
      const auto tail = [&] { return a.tail.view().block(top, 0, height, n); };
      subtractProduct(rows, y, u);
      if (a.tail.rows > 0) subtractProduct(tail(), y, u);
      for (Index k = 0; k < count; k++) {
        if (residuals) std::copy_n(u.head.column(k), height, &(*residuals)(top, k));
        double *head = partsOf(u.head.column(k)), *tail = partsOf(u.tail.column(k));
        double sum = a.weights.fractions.empty() ? sumOfSquares(kParts<T> * height, head, 1) : 0;
        for (Index i = 0; !a.weights.fractions.empty() && i < kParts<T> * height; i++) {
          const double d = a.weights.fractions[top + i / kParts<T>], product = d * head[i];
          sum += product * head[i];
          tail[i] = std::fma(d, head[i], -product) + d * tail[i], head[i] = product;
        }
        squares(k, begin / share) += sum;
      }
      if (gradients) subtractProduct(rows.adjoint(), u, negated[begin / share]);
      if (gradients && a.tail.rows > 0) subtractProduct(tail().adjoint(), u, negated[begin / share]);
    }
  });
  for (Index k = 0; gradients && k < n * count; k++) {
    for (int t = 1; t < threads; t++) add(negated[0], k, negated[t].head.data()[k], negated[t].tail.data()[k]);
    if (sides.c) add<T>(negated[0], k, sides.c->data()[k], 0);
    gradients->data()[k] = -negated[0].head.data()[k];
  }
  std::vector<double> norms(count);
  for (Index k = 0; k < squares.size(); k++) norms[k % count] += squares.data()[k];
  for (double& norm : norms) norm = std::sqrt(norm);
  return norms;
}

/** Finds the correction and returns each ‖R·dy‖₂. `noise` gets the most that the rounding of g can have added to it. */
template <class T>
std::vector<double> Preconditioner<T>::correct(Sides<T> sides, const Iterates<T>& y, Dense<T>& dy,
                                               std::vector<double>& noise) const {
  const Index m = a.s.rows, n = a.s.cols, block = blockFor(condition_);
  backend::throwIfAborted();
  noise = evaluate(sides, y, nullptr, &dy);
  substitute(r, true, dy);
  std::vector<double> sizes(dy.cols);
  const double ofColumns = roundingOfSum<T>(std::min(m, block)) + static_cast<double>(m / block) * roundingOfSum<T>(0);
  for (Index k = 0; k < dy.cols; k++) {
    sizes[k] = norm2(n, dy.column(k));
    double terms = noise[k];
    for (Index j = 0; j < n; j++) terms += lengths[j] * abs1(y.head(j, k));
    noise[k] = roundingOfSum<T>(n) * terms + (ofColumns * condition_ + leak_) * noise[k];
    for (Index j = 0; j < std::ssize(a.lost); j++) noise[k] += a.lost[j] * abs1(y.head(j, k));
  }
  substitute(r, false, dy);
  return sizes;
}

/** Refines towards the solution 0 from a random start. A null vector of S never shrinks, however R was rounded. */
template <class T>
bool Preconditioner<T>::contracts() const {
  constexpr double kSlowest = 0.4, kVanished = 0x1p-26;
  const Index n = a.s.cols;
  const Iterates<T> y = zeros<T>(n, 1);
  Dense<T> dy(n, 1);
  Noise random;
  std::generate_n(partsOf(y.head.data()), kParts<T> * n, [&] { return random.signedValue(); });
  substitute(r, false, y.head);
  for (double size = kInfinity; size > kVanished;) {
    kernels::residual<T>(r.view().triangle('U'), Precision::doubled, {nullptr, y.head.data(), y.tail.data()},
                         dy.data());
    const double previous = std::exchange(size, norm2(n, dy.data()));
    if (size == kInfinity || size > kSlowest * previous) return false;
    std::vector<double> noise;
    if (size > kVanished) correct({}, y, dy, noise);
    for (Index j = 0; j < n; j++) add<T>(y, j, dy(j, 0), 0);
  }
  return true;
}

template <class T>
std::vector<double> Preconditioner<T>::solve(Sides<T> sides, Iterates<T>& y, const Dense<T>& last) const {
  constexpr int kMostSteps = 100;
  const Index n = a.s.cols, count = (sides.b ? sides.b : sides.c)->cols;
  y = zeros<T>(n, count);
  if (sides.b) {
    const Dense<T> weighted = a.weights.roots.empty() ? Dense<T>() : Dense<T>(sides.b->view());
    a.weights.applyRoots(weighted), a.weights.applyRoots(weighted);
    multiply<T>(1, a.s, true, a.weights.roots.empty() ? *sides.b : weighted, 0, y.head);
  } else {
    std::transform(sides.c->data(), sides.c->data() + n * count, y.head.data(), std::negate());
  }
  substitute(r, true, y.head), substitute(r, false, y.head);

  Dense<T> dy(n, count);
  std::vector<double> errors(count), previous(count, kInfinity), noise;
  std::vector<bool> done(count);
  for (int step = 0; step < kMostSteps && std::ranges::count(done, false) > 0; step++) {
    const std::vector<double> sizes = correct(sides, y, dy, noise);
    for (Index k = 0; k < count; k++) {
      if (done[k]) continue;
      // A step that fails to shrink a correction far above the noise refutes the trust.
      const bool stalled = !(sizes[k] <= 0.9 * std::exchange(previous[k], sizes[k]));
      errors[k] = stalled && !(sizes[k] <= 64 * noise[k]) ? kInfinity : errorPerCorrection_ * sizes[k] + 4 * noise[k];
      bool resolved = true;
      for (Index j = 0; j < n && errors[k] < kInfinity; j++) {
        add<T>(y, j + k * n, last(j, k) = dy(j, k), 0);
        resolved &= sensitivities[j] * errors[k] <= kEps<T> / 16 * largestPart(y.head(j, k));
      }
      done[k] = resolved || stalled || sizes[k] <= noise[k];
    }
  }
  return errors;
}

#define INSTANTIATE(T)                                                                                                \
  template std::vector<double> Preconditioner<T>::evaluate(Sides<T>, const Iterates<T>&, Dense<T>*, Dense<T>*) const; \
  template bool Preconditioner<T>::contracts() const;                                                                 \
  template std::vector<double> Preconditioner<T>::solve(Sides<T>, Iterates<T>&, const Dense<T>&) const;
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
