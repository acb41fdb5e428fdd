// Reads a call from the frame, and writes its results there.
#include <cstring>

#include "call/call.h"

namespace lapack_native {
namespace {

using Kind = Parameter::Kind;

// Going through a signed integer is one instruction on x86-64.
std::size_t count(double number) { return static_cast<std::size_t>(static_cast<std::int64_t>(number)); }

void readScalar(char type, const double* slot, Value& value) {
  switch (type) {
    case 'i':
      return value.set(static_cast<Int>(slot[0]));
    case 'h':
      return value.set(static_cast<char>(slot[0]));
    case 'l':
      return value.set(count(slot[0]));
    case 's':
    case 'c':
      return value.set(std::complex<float>(static_cast<float>(slot[0]), static_cast<float>(slot[1])));
    default:
      return value.set(std::complex<double>(slot[0], slot[1]));
  }
}

std::complex<double> scalarOf(char type, const Value& value) {
  switch (type) {
    case 'i':
      return value.as<Int>();
    case 'h':
      return value.as<char>();
    case 'l':
      return static_cast<double>(value.as<std::size_t>());
    case 's':
    case 'c':
      return value.as<std::complex<float>>();
    default:
      return value.as<std::complex<double>>();
  }
}

void writeScalar(char type, const Value& value, double* slot) {
  const std::complex<double> number = scalarOf(type, value);
  slot[0] = number.real();
  slot[1] = number.imag();
}

}  // namespace

Call::Call(const Routine& routine, const double* frame) : routine_(routine), guard_(guardMode) {
  unsigned position = 0;
  int k = 0;
  for (const Parameter& parameter : routine.parameters) {
    const double* slot = frame + k * slot::kSize;
    switch (parameter.kind) {
      case Kind::value:
        readScalar(parameter.type, slot, arguments_[k]);
        break;
      case Kind::pointer:
        readScalar(parameter.type, slot, cells_[k]);
        arguments_[k].set(&cells_[k]);
        break;
      case Kind::workspace:
        counts_[k] = count(slot[0]);
        cells_[k].set(count(slot[slot::kExtra]));
        break;
      case Kind::selector:
        selector_.region = static_cast<Region>(count(slot[0]));
        arguments_[k].set(selectorFunction(parameter.type, parameter.quotient));
        break;
      case Kind::array: {
        const std::size_t element = sizeOf(parameter.type);
        Operand& operand = operands_[operandCount_];
        operand.parameter = k;
        operand.position = position++;
        operand.mode = static_cast<unsigned>(slot[slot::kMode]);
        if (operand.mode == mode::kPadded) {
          const std::size_t slack = count(slot[slot::kExtra]) * element;
          arguments_[k].set(static_cast<std::byte*>(std::memset(allocate(2 * slack), 0, 2 * slack)) + slack);
          break;
        }
        if (operand.mode == 0) {
          // LAPACK sometimes touches the first element of an array that is empty or "not referenced".
          cells_[k] = {};
          void* standIn = guard_ == Guard::off ? static_cast<void*>(&cells_[k]) : allocate(element);
          arguments_[k].set(guard_ == Guard::off ? standIn : std::memset(standIn, 0, element));
          break;
        }
        operand.given = {nullptr, count(slot[slot::kRun]) * element, count(slot[slot::kRuns]),
                         count(slot[slot::kStride]) * element};
        if (operand.is(mode::kTransposed | mode::kUpperByRows | mode::kLowerByRows)) {
          operand.order = count(slot[slot::kOrder]);
        }
        operand.extra = operand.is(mode::kPadded) ? count(slot[slot::kExtra]) : 0;
        operand.shift = operand.is(mode::kShifted) ? count(slot[slot::kShift]) * element : 0;
        if (operand.is(mode::kInline)) {
          operand.given.data = inlined_[operandCount_];
          std::memset(operand.given.data, 0, slot::kContentBytes);
        }
        ++operandCount_;
        break;
      }
    }
    if (parameter.home >= 0) counts_[k] = count(slot[slot::kExtra]);
    ++k;
  }
}

void Call::report(double* frame) const {
  std::size_t k = 0;
  for (const Parameter& parameter : routine_.parameters) {
    if (parameter.kind == Kind::pointer) writeScalar(parameter.type, cells_[k], frame + k * slot::kSize);
    ++k;
  }
  writeScalar(routine_.function.signature[0], result_, frame + k * slot::kSize);
  for (const Operand& operand : std::span(operands_, operandCount_)) {
    if (!operand.is(mode::kInline)) continue;
    // Other calls may have used the slot since this one was read from it.
    double* slot = frame + operand.parameter * slot::kSize;
    const auto element = static_cast<double>(sizeOf(parameterOf(operand).type));
    slot[slot::kRun] = static_cast<double>(operand.given.run) / element;
    slot[slot::kRuns] = static_cast<double>(operand.given.runs);
    slot[slot::kStride] = static_cast<double>(operand.given.stride) / element;
    std::memcpy(slot + slot::kContents, operand.given.data, slot::kContentBytes);
  }
}

}  // namespace lapack_native
