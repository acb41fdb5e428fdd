// Runs a call: asks for and allocates its workspace, and enters the routine.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <optional>
#include <utility>

#include "backend/abort.h"
#include "backend/hooks.h"
#include "backend/openblas-buffer.h"
#include "backend/openmp.h"
#include "backend/stack.h"
#include "backend/threads.h"
#include "call/call.h"
#include "call/fault.h"

namespace lapack_native {
namespace {

using Kind = Parameter::Kind;

// A query's answer is one number, but some routines write a few more.
constexpr std::size_t kQueryBytes = 256;

// A matrix of fewer bytes is factored without recursion.
constexpr std::size_t kSmallOperand = std::size_t{4} << 10;
constexpr std::size_t kSmallStack = std::size_t{5} << 19;
constexpr std::size_t kLargeStack = std::size_t{6} << 20;

/** Whether OpenBLAS would write past its buffer if it used its threads on this array. */
bool overflowsBuffer(const Operand& operand, std::size_t element) {
  const auto overflows = operand.is(mode::kPanels) ? backend::panelsOverflow : backend::vectorsOverflow;
  return overflows(operand.used.run / element, operand.used.runs, element);
}

/** The length that a query left in a workspace, or 0 if it overflowed. */
std::size_t queriedLength(char type, const Value& first) {
  double length;
  if (type == 'i') {
    length = first.as<Int>();
  } else if (type == 'd' || type == 'z') {
    length = first.as<double>();
  } else {
    // Beyond 2²⁴, single precision may have rounded it down.
    const float rounded = first.as<float>();
    length = rounded < 0x1p24f ? rounded : std::nextafter(rounded, std::numeric_limits<float>::infinity());
  }
  return length >= 1 && length <= std::numeric_limits<Int>::max() ? static_cast<std::size_t>(length) : 0;
}

}  // namespace

void Call::execute(const std::atomic<bool>* aborted) {
  aborted_ = aborted;
  std::optional<backend::OneThread> alone;
  for (const Operand& operand : operands()) {
    if (!operand.is(mode::kPerThread | mode::kPanels) || alone) continue;
    if (overflowsBuffer(operand, sizeOf(parameterOf(operand).type))) alone.emplace();
  }
  const backend::Admission admission;
  auto enter = [&] {
    const backend::openmp::ThreadCount count(admission.teamSize());
    invoke();
  };
  if (selector_.region == Region::custom) {
    // JavaScript can only be called on its own thread, and the Schur drivers need little stack.
    enter();
  } else {
    const auto isSmall = [](const Operand& operand) { return operand.used.span() < kSmallOperand; };
    const bool allSmall = std::all_of(operands_, operands_ + operandCount_, isSmall);
    const auto task = [](void* context) { (*static_cast<decltype(enter)*>(context))(); };
    backend::withStack(allSmall ? kSmallStack : kLargeStack, task, &enter);
  }
  if (failure_) std::rethrow_exception(failure_);
  if (guard_ != Guard::off) checkPadding();
}

void Call::invoke() {
  backend::Complaint& complaint = backend::complaint();
  complaint.position = 0;
  const Selector*& current = Selector::current();
  const Selector* const outer = std::exchange(current, &selector_);
  backend::abortFlag = aborted_;
  try {
    if (routine_.hasWorkspace) provideWorkspace();
    if (complaint.position == 0) routine_.function.invoke(routine_.function.address, arguments_, &result_);
    if (complaint.position != 0) throw Fault("refused", -1, std::exchange(complaint.position, 0), complaint.routine);
    if (routine_.hasWorkspace) exchangeWithWorkspace(false);
  } catch (...) {
    failure_ = std::current_exception();
  }
  backend::abortFlag = nullptr;
  current = outer;
}

std::byte* Call::allocateWorkspace(std::size_t k, std::size_t length) {
  const Parameter& parameter = routine_.parameters[k];
  const std::size_t slack = cells_[k].as<std::size_t>() * sizeOf(parameter.type);
  const std::size_t bytes = length * sizeOf(parameter.type) + 2 * slack;
  // It may hold a matrix, whose columns are no longer than the whole.
  std::byte* data = allocate(bytes, {0, parameter.overread == Parameter::Overread::none ? 0 : bytes});
  // Some routines take a loop's bound from an integer that they never set: stemr does if it finds no eigenvalue.
  if (parameter.type == 'i') std::memset(data, 0, bytes);
  return data + slack;
}

void Call::provideWorkspace() {
  const std::span<const Parameter> parameters = routine_.parameters;
  bool queried = false;
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    const int home = parameters[k].home;
    if (home < 0) continue;
    const std::size_t element = sizeOf(parameters[home].type);
    counts_[home] = std::max(counts_[home], counts_[k] + (lodger(k).size() + element - 1) / element);
  }
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (parameters[k].kind != Kind::workspace) continue;
    const bool asks = parameters[k].length >= 0;
    std::byte* data = asks ? allocate(kQueryBytes) : allocateWorkspace(k, counts_[k]);
    if (asks) std::memset(data, 0, kQueryBytes);
    arguments_[k].set(data);
    queried |= asks;
  }
  if (queried) queryWorkspace();
  exchangeWithWorkspace(true);
}

void Call::queryWorkspace() {
  const std::span<const Parameter> parameters = routine_.parameters;
  const auto setLength = [&](int k, Int length) {
    (parameters[k].kind == Kind::pointer ? cells_ : arguments_)[k].set(length);
  };
  // A query may already set some of the scalar outputs.
  Value before[kMostParameters];
  std::memcpy(before, cells_, parameters.size() * sizeof(Value));
  for (const Parameter& parameter : parameters) {
    if (parameter.length >= 0) setLength(parameter.length, -1);
  }
  routine_.function.invoke(routine_.function.address, arguments_, &result_);
  std::memcpy(cells_, before, parameters.size() * sizeof(Value));

  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (parameters[k].length < 0) continue;
    const std::size_t length = std::max(counts_[k], queriedLength(parameters[k].type, *arguments_[k].as<Value*>()));
    setLength(parameters[k].length, static_cast<Int>(length));
    arguments_[k].set(allocateWorkspace(k, length));
  }
}

/** The bytes of an argument that lives in a workspace. */
std::span<std::byte> Call::lodger(std::size_t k) {
  const Parameter& parameter = routine_.parameters[k];
  if (parameter.kind == Kind::pointer) return {arguments_[k].as<std::byte*>(), sizeOf(parameter.type)};
  for (const Operand& operand : operands()) {
    if (operand.parameter == static_cast<int>(k)) return {operand.used.data, operand.used.span()};
  }
  return {};
}

void Call::exchangeWithWorkspace(bool inward) {
  for (std::size_t k = 0; k < routine_.parameters.size(); ++k) {
    const int home = routine_.parameters[k].home;
    if (home < 0) continue;
    const std::span<std::byte> own = lodger(k);
    std::byte* place = arguments_[home].as<std::byte*>() + counts_[k] * sizeOf(routine_.parameters[home].type);
    if (inward) {
      std::copy(own.begin(), own.end(), place);
    } else if (!std::equal(own.begin(), own.end(), place)) {
      std::copy_n(place, own.size(), own.begin());
    }
  }
}

}  // namespace lapack_native
