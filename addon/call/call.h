// One call of a routine, synchronous or not: its scalars, its arrays or their copies, and its workspace.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <forward_list>
#include <span>

#include "call/footprint.h"
#include "call/routine.h"
#include "call/selector.h"
#include "memory/arena.h"
#include "memory/guarded.h"
#include "memory/scratch.h"

namespace lapack_native {

/** An array that the call touches. */
struct Operand {
  int parameter;
  /** Its place among the arrays that JavaScript passes. */
  unsigned position;
  unsigned mode;
  /** In the caller's memory. The bridge fills in the address. */
  Footprint given;
  /** What the routine works on: `given` itself, or a copy. */
  Footprint used;
  /** The bytes in the caller's array, which may be more than the routine touches. The bridge fills them in. */
  std::size_t held;
  std::size_t order;
  std::size_t extra;
  std::size_t shift;

  bool is(unsigned modes) const { return (mode & modes) != 0; }
  bool copied() const { return used.data != given.data; }
};

/** Methods throw a Fault, or something else that `currentFault` knows. */
class Call {
 public:
  Call(const Routine& routine, const double* frame);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  const Parameter& parameterOf(const Operand& operand) const { return routine_.parameters[operand.parameter]; }
  std::span<Operand> operands() { return {operands_, operandCount_}; }
  Selector& selector() { return selector_; }

  /** No array that is written may share an element with another. */
  void refuseOverlap() const;

  /** Gives the routine this array, or a copy if that is asked for or the layout or the backend needs one. */
  void stage(Operand& operand, bool wantCopy, Arena* arena = nullptr);

  /** Runs the routine, on any thread. One of our own may stop early once `aborted` is set. */
  void execute(const std::atomic<bool>* aborted = nullptr);

  /** Frees the copies of inputs that lie in an arena, once the routine has run. */
  void dropInputs() { inputs_.clear(); }

  /** Writes a changed copy back to `given`. */
  void unstage(const Operand& operand) const;

  /** Writes the scalar outputs, the inline arrays and the function's value. */
  void report(double* frame) const;

 private:
  std::byte* allocate(std::size_t bytes, Margins margins = {}, Arena* arena = nullptr);
  std::byte* allocateWorkspace(std::size_t parameter, std::size_t length);
  Margins marginsOf(const Operand& operand) const;
  void convert(const Operand& operand, bool inward) const;
  void invoke();
  void provideWorkspace();
  void queryWorkspace();
  void exchangeWithWorkspace(bool inward);
  std::span<std::byte> lodger(std::size_t parameter);
  void checkPadding() const;

  const Routine& routine_;
  const Guard guard_;
  Value arguments_[kMostParameters];
  // What a pointer argument points at: a scalar, or the one element that stands in for an unused array.
  // A workspace has its slack here.
  Value cells_[kMostParameters];
  // A workspace's length, or the offset of an argument that lives in one.
  std::size_t counts_[kMostParameters];
  Value result_{};
  Operand operands_[kMostArrays];
  std::size_t operandCount_ = 0;
  alignas(16) std::byte inlined_[kMostArrays][slot::kContentBytes];
  Selector selector_;
  std::forward_list<Block> blocks_;
  std::forward_list<std::shared_ptr<std::byte>> pieces_, inputs_;
  std::forward_list<GuardedBlock> guarded_;
  std::exception_ptr failure_;
  const std::atomic<bool>* aborted_ = nullptr;
};

}  // namespace lapack_native
