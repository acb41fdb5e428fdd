// The members of System that make its rungs.
#include "solvers/matching.h"
#include "solvers/system.h"

namespace lapack_native::solvers {
namespace {

// Partial pivoting lets a random matrix grow by about n^⅔ in this measure. Without refinement every digit of growth is
// a digit lost, so more than kGrowthByOrder·n is not even tried. After a failure, less is reason enough to try QR.
constexpr double kGrowthByOrder = 8, kGrowthByRoot = 4;

}  // namespace

template <class T>
template <class Make>
Attempt<T>& System<T>::cached(std::unique_ptr<Attempt<T>>& slot, const Make& make) {
  const std::lock_guard lock(mutex_);
  if (!slot) slot = make();
  return *slot;
}

template <class T>
std::unique_ptr<Attempt<T>> System<T>::equilibrated(Method method) const {
  auto attempt = std::make_unique<Attempt<T>>(method, a_, survey_);
  if (method == Method::cholesky || method == Method::ldl) {
    attempt->scaled.equilibrateSymmetric(method == Method::cholesky);
  } else {
    attempt->scaled.equilibrate();
  }
  return attempt;
}

template <class T>
void System<T>::factor(Attempt<T>& attempt, Storage storage) {
  if (use_ == Use::repeatedly) attempt.owned = std::make_unique<Factorization<T>>();
  attempt.factorization = attempt.owned ? attempt.owned.get() : &shared_;
  attempt.info = attempt.factorization->factor(attempt.method, attempt.scaled.view(), structure_.symmetry, storage);
  attempt.inverse = &attempt.factorization->inverse();
}

template <class T>
Attempt<T>& System<T>::adopted() {
  return cached(adopted_, [&] {
    auto attempt = equilibrated(given_->method);
    attempt->info = given_->info;
    if (attempt->scaled.rows() || given_->exponent != 0) {
      const Scaled<T> unscaled(a_, {});
      attempt->rescaled = std::make_unique<Rescaled<T>>(*given_->inverse, unscaled, attempt->scaled, given_->exponent);
    }
    attempt->inverse = attempt->rescaled ? attempt->rescaled.get() : given_->inverse;
    return attempt;
  });
}

template <class T>
Attempt<T>& System<T>::factored(Method method) {
  // Where equilibration changes nothing, these would be the given factors over again.
  if (given_ && given_->method == method && !adopted().rescaled) return adopted();
  return cached(byMethod_[static_cast<int>(method)], [&] {
    auto attempt = equilibrated(method);
    factor(*attempt, structure_.storage);
    return attempt;
  });
}

template <class T>
Attempt<T>& System<T>::natural() {
  Attempt<T>& attempt = factored(structure_.method);
  return attempt.info == 0 ? attempt : factored(structure_.ifIndefinite);
}

template <class T>
const Attempt<T>& System<T>::firstAttempt() {
  return given_ && given_->info == 0 && certifierOf(adopted()).stable() ? adopted() : natural();
}

/** Equilibration can stall on a sparse matrix that is scaled to the extremes, which a matching never does. */
template <class T>
Attempt<T>* System<T>::matched() {
  const Index n = a_.rows;
  if (n > kMostMatched) return nullptr;
  Attempt<T>& result = cached(matched_, [&] {
    auto attempt = equilibrated(Method::lu);
    const int unevenness = spread(n, attempt->scaled.rows()) + spread(n, attempt->scaled.cols());
    Buffer<int> cols(n);
    if (unevenness >= std::numeric_limits<Real<T>>::digits / 4 && matchColumns(a_, cols.data())) {
      attempt->scaled.weigh(cols.data());
      factor(*attempt, structure_.storage);
    }
    return attempt;
  });
  return result.inverse && result.info == 0 ? &result : nullptr;
}

template <class T>
const Certifier<T>& System<T>::certifierOf(Attempt<T>& attempt) {
  const std::lock_guard lock(mutex_);
  if (!attempt.certifier) attempt.certifier.emplace(attempt.scaled, *attempt.inverse);
  return *attempt.certifier;
}

/** Whether the factors have outgrown A so far that QR should take over: at once, or after they have `failed`. */
template <class T>
bool System<T>::hasGrown(const Attempt<T>& attempt, bool failed) const {
  const double length = static_cast<double>(a_.width());
  const double size = attempt.factorization ? attempt.factorization->grownSize() : given_->grownSize();
  return size > (failed ? kGrowthByRoot * std::sqrt(length) : kGrowthByOrder * length) * attempt.scaled.norm1();
}

#define INSTANTIATE(T)                                                        \
  template std::unique_ptr<Attempt<T>> System<T>::equilibrated(Method) const; \
  template void System<T>::factor(Attempt<T>&, Storage);                      \
  template Attempt<T>& System<T>::adopted();                                  \
  template Attempt<T>& System<T>::factored(Method);                           \
  template Attempt<T>& System<T>::natural();                                  \
  template const Attempt<T>& System<T>::firstAttempt();                       \
  template Attempt<T>* System<T>::matched();                                  \
  template const Certifier<T>& System<T>::certifierOf(Attempt<T>&);           \
  template bool System<T>::hasGrown(const Attempt<T>&, bool) const;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
