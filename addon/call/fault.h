// Why a call failed. lib/call/faults.ts words the message.
#pragma once

#include <string>
#include <utility>

namespace lapack_native {

struct Fault {
  explicit Fault(const char* kind, int parameter = -1, int other = -1, std::string detail = {})
      : kind(kind), parameter(parameter), other(other), detail(std::move(detail)) {}

  const char* kind;
  int parameter;
  int other;
  std::string detail;
};

/** The exception being handled, as a Fault. */
Fault currentFault();

}  // namespace lapack_native
