// A square system, and every decision about it: structure, scaling, factors, trust, refinement and second attempts.
// `solve` uses one once, and a factorization keeps one. docs/accuracy.md describes the ladder that it climbs.
#pragma once

#include <array>
#include <functional>
#include <mutex>

#include "solvers/certify.h"
#include "solvers/factorization.h"
#include "solvers/rescaled.h"

namespace lapack_native::solvers {

/** Rows and columns within this factor of 1 leave room for a plain solution, which then seldom overflows on the way. */
template <class T>
inline constexpr double kSafeRange = sizeof(Real<T>) == 4 ? 0x1p100 : 0x1p900;

template <class T>
bool isWithinRange(const kernels::Survey& survey) {
  return survey.cols.norm <= kSafeRange<T> && std::min(survey.rows.leastMax, survey.cols.leastMax) >= 1 / kSafeRange<T>;
}

/** Factors of 2^exponent·A that exist already. They are the first to be tried. */
template <class T>
struct GivenFactors {
  Method method;
  const Inverse<T>* inverse;
  int exponent;
  Int info;
  std::function<double()> grownSize;
  /** Null if they are adapted from those of another type, or of the adjoint. */
  const Factorization<T>* factorization;
};

/** One rung of the ladder: a scaling of A, and factors for it. */
template <class T>
struct Attempt {
  Attempt(Method chosen, const View<T>& a, const kernels::Survey& survey) : method(chosen), scaled(a, survey) {}

  Method method;
  Scaled<T> scaled;
  Int info = 0;
  /** That of the scaled matrix. */
  const Inverse<T>* inverse = nullptr;
  /** Where the factors are, unless they were given. */
  Factorization<T>* factorization = nullptr;
  std::unique_ptr<Factorization<T>> owned;
  std::unique_ptr<Rescaled<T>> rescaled;
  std::optional<Certifier<T>> certifier;
};

template <class T>
class Escalation;

enum class Use {
  /** For one solve, in which each set of factors replaces the one before. */
  once,
  /** For many, from any threads at once. Each set of factors is made when it is first needed, and kept. */
  repeatedly,
};

template <class T>
class System {
 public:
  /** A and the given factors must outlive it. It throws a Report if A is not finite, or does not fit what is forced. */
  System(const View<T>& a, Use use, std::optional<Method> forced = {}, const GivenFactors<T>* given = nullptr);

  /**
   * Solves A·X = B into the contiguous columns of x. It throws a Report if B is not finite. If it `escalates`,
   * it raises the precision for the columns that lack a digit.
   */
  Report solve(const View<T>& b, T* x, Accuracy accuracy, bool escalates = false);

  /** The last rung, for an A that is not empty. */
  Escalation<T>& escalation();

  /** That which `solve` reports, or 0 after a zero pivot. */
  double rcond();

  /** The factors that `solve` tries first in working precision. */
  const Attempt<T>& firstAttempt();

  const View<T>& matrix() const { return a_; }
  const kernels::Survey& survey() const { return survey_; }
  const GivenFactors<T>* given() const { return given_; }

 private:
  /** One solve. */
  struct Request {
    Solutions<T> solutions;
    bool refined;
    Report report;
    /** Whether any factors had no zero pivot, and whether the last found the equilibrated A far from singular. */
    bool hasSolution = false, wellConditioned = false;
  };

  // The rungs, in attempts.cc.
  template <class Make>
  Attempt<T>& cached(std::unique_ptr<Attempt<T>>& slot, const Make& make);
  std::unique_ptr<Attempt<T>> equilibrated(Method method) const;
  void factor(Attempt<T>& attempt, Storage storage);
  Attempt<T>& adopted();
  Attempt<T>& factored(Method method);
  Attempt<T>& natural();
  Attempt<T>* matched();
  const Certifier<T>& certifierOf(Attempt<T>& attempt);
  bool hasGrown(const Attempt<T>& attempt, bool failed) const;

  bool solvePlainly(const View<T>& b, T* x, Report& report);
  bool solveInSingle(Method method, Request& request);
  bool solveWith(Attempt<T>& attempt, Request& request);
  void solveReweighed(Attempt<T>& attempt, Request& request);
  void climb(Request& request);
  bool escalate(Request& request);
  Method nameOf(Method method) const;

  View<T> a_;
  const Use use_;
  const GivenFactors<T>* const given_;
  kernels::Survey survey_;
  Structure structure_{};

  /** Guards the making of attempts and their certifiers, which do not change afterwards. */
  std::mutex mutex_;
  std::array<std::unique_ptr<Attempt<T>>, static_cast<int>(Method::qr) + 1> byMethod_;
  std::unique_ptr<Attempt<T>> adopted_, matched_;
  std::shared_ptr<Escalation<T>> escalation_;
  /** The method that fell short and was escalated. */
  std::atomic<Method> escalated_ = Method::lu;
  /** The memory of all factors under Use::once. */
  Factorization<T> shared_;
};

}  // namespace lapack_native::solvers
