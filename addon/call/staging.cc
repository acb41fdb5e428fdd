// Gives a call its arrays: in place, or as copies that are private, column-major or guarded.
#include <algorithm>
#include <cstring>

#include "call/call.h"
#include "call/copy.h"
#include "call/fault.h"

namespace lapack_native {
namespace {

/** Whether the margins lie on pages that the caller's array has a part of. Any other page may be unmapped. */
bool hasRoomFor(const Operand& operand, Margins margins) {
  if ((margins.before | margins.after) == 0 || operand.is(mode::kInline)) return true;
  constexpr std::uintptr_t kSmallestPage = 4096;
  const std::uintptr_t begin = operand.given.begin(), last = (begin + operand.held - 1) | (kSmallestPage - 1);
  return margins.before <= begin % kSmallestPage && operand.given.end() - 1 + margins.after <= last;
}

}  // namespace

void Call::refuseOverlap() const {
  constexpr unsigned kChanged = mode::kWritten | mode::kRestored;
  for (std::size_t j = 1; j < operandCount_; ++j) {
    const Operand& b = operands_[j];
    if (b.is(mode::kFresh)) continue;
    for (const Operand& a : std::span(operands_, j)) {
      if (a.is(mode::kFresh) || !(a.is(kChanged) || b.is(kChanged)) || !overlap(a.given, b.given)) continue;
      const bool mayAlias = parameterOf(a).alias == b.parameter || parameterOf(b).alias == a.parameter;
      if (mayAlias && a.given == b.given) continue;
      throw b.is(kChanged) ? Fault("overlap", b.parameter, a.parameter) : Fault("overlap", a.parameter, b.parameter);
    }
  }
}

std::byte* Call::allocate(std::size_t bytes, Margins margins, Arena* arena) {
  if (guard_ != Guard::off) return guarded_.emplace_front(bytes, guard_, margins).data();
  const std::size_t size = margins.before + std::max(bytes, margins.after);
  if (arena && Arena::suits(size)) return pieces_.emplace_front(arena->cut(size)).get() + margins.before;
  return static_cast<std::byte*>(blocks_.emplace_front(size).data()) + margins.before;
}

/** OpenBLAS's complex kernels load the next element of a vector ahead of time, even when there is none. */
Margins Call::marginsOf(const Operand& operand) const {
  const Parameter& parameter = parameterOf(operand);
  if (parameter.overread == Parameter::Overread::none) return {};
  const std::size_t element = sizeOf(parameter.type);
  if (parameter.overread == Parameter::Overread::element) return {0, element};
  const std::size_t step = std::max(element, operand.used.stride);
  return {operand.is(mode::kBackward) ? step : 0, step};
}

void Call::convert(const Operand& operand, bool inward) const {
  const Footprint& from = inward ? operand.given : operand.used;
  const Footprint& to = inward ? operand.used : operand.given;
  const std::size_t element = sizeOf(parameterOf(operand).type);
  if (operand.is(mode::kTransposed)) {
    transposeRuns(from, to, element);
  } else if (operand.is(mode::kUpperByRows | mode::kLowerByRows)) {
    transposePacked(from.data, to.data, operand.order, element, operand.is(mode::kLowerByRows) == inward);
  } else {
    copyRuns(from, to);
  }
}

void Call::stage(Operand& operand, bool wantCopy, Arena* arena) {
  constexpr unsigned kNeedsCopy = mode::kTransposed | mode::kUpperByRows | mode::kLowerByRows | mode::kPadded;
  Footprint& used = operand.used = operand.given;
  const bool plainInput = !operand.is(kNeedsCopy | mode::kWritten | mode::kRestored | mode::kBackward);
  if (arena && wantCopy && plainInput && guard_ == Guard::off && used.contiguous() && Arena::suits(used.span()) &&
      marginsOf(operand).after <= used.span()) {
    used.data = inputs_.emplace_front(arena->copyOf(used.data, used.span())).get();
  } else if (wantCopy || operand.is(kNeedsCopy) || guard_ != Guard::off || !hasRoomFor(operand, marginsOf(operand))) {
    const std::size_t element = sizeOf(parameterOf(operand).type);
    if (operand.is(mode::kTransposed)) {
      used = {nullptr, operand.given.runs * element, operand.given.run / element, operand.order * element};
    }
    const std::size_t slack = operand.extra * element;
    used.data = allocate(used.span() + 2 * slack, marginsOf(operand), arena) + slack;
    std::memset(used.data - slack, 0, slack);
    std::memset(used.data + used.span(), 0, slack);
    // Outputs are copied in too, since a routine may write only part of one.
    convert(operand, true);
    if (guard_ != Guard::off && !operand.is(mode::kWritten | mode::kRestored)) guarded_.front().seal();
  }
  if (operand.is(mode::kCleared)) std::memset(used.data, 0, used.span());
  arguments_[operand.parameter].set(used.data + operand.shift);
}

void Call::unstage(const Operand& operand) const {
  if (operand.is(mode::kWritten)) convert(operand, false);
}

void Call::checkPadding() const {
  for (const Operand& operand : std::span(operands_, operandCount_)) {
    if (operand.is(mode::kPadded)) continue;
    const Footprint& used = operand.used;
    for (std::size_t j = 1; j < used.runs && !used.contiguous(); ++j) {
      const std::byte* next = used.data + j * used.stride;
      const auto changed = [](std::byte byte) { return byte != GuardedBlock::kFill; };
      if (std::any_of(next - (used.stride - used.run), next, changed)) throw Fault("padding", operand.parameter);
    }
  }
  for (const GuardedBlock& block : guarded_) {
    if (block.intact()) continue;
    const auto isPassed = [&](const Value& argument) { return argument.as<std::byte*>() == block.data(); };
    const Value* const end = arguments_ + routine_.parameters.size();
    throw Fault("padding", static_cast<int>(std::find_if(arguments_, end, isPassed) - arguments_));
  }
}

}  // namespace lapack_native
