// Solves a system of any condition to its last digit, with a proof. docs/escalation.md gives the reasoning.
#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "solvers/certify.h"
#include "solvers/escalation/reduction.h"

namespace lapack_native::solvers {

/** A solution with this bound has every digit: 15, or 7 in single precision. */
template <class S>
inline constexpr double kEveryDigit = sizeof(Real<S>) == 4 ? 1e-7 : 1e-15;

/** The preconditioner of one matrix, found when it is first needed and then kept. Threads may share it. */
template <class S>
class Escalation {
 public:
  /** A is finite, square and not empty, in any storage, and outlives this. */
  explicit Escalation(const View<S>& a) : a_(a) {}

  /** Finds the preconditioner. The rest may be called once this has said `solved`. */
  Status prepare();

  bool isPrepared() const { return prepared_; }

  /** An estimate for the scaled matrix, which is 0 only where a double cannot hold it. */
  double rcond() const { return rcond_; }

  /** Calls `take(k, x)` for each of these columns k of B, with balls that hold the parts of its exact solution. */
  void enclose(const View<S>& b, std::span<const Index> columns,
               const std::function<void(Index, const Ball*)>& take) const;

  /** Replaces each solution that lacks a digit. */
  void improve(Solutions<S>& solutions) const;

 private:
  const View<S> a_;
  std::timed_mutex mutex_;
  std::unique_ptr<Reduction<S>> reduction_;
  double rcond_ = 0;
  std::atomic<bool> prepared_ = false;
};

}  // namespace lapack_native::solvers
