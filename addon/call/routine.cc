#include "call/routine.h"

#include <stdexcept>

#include "backend/library.h"

namespace lapack_native {
namespace {

template <class Result, class... Arguments>
constexpr Function prototype() {
  return {nullptr, &Signature<Result, Arguments...>::invoke, Signature<Result, Arguments...>::kLetters};
}

// One entry for each signature among the declarations.
constexpr Function kPrototypes[] = {
#include "generated/prototypes.inc"
};

}  // namespace

Function resolve(const std::string& symbol, const std::string& signature, bool provided) {
  if (provided) {
    const Function* function = findProvided(symbol);
    if (!function) throw std::logic_error("the addon does not provide " + symbol);
    if (signature == function->signature) return *function;
    throw std::logic_error(symbol + " is declared as " + signature + " but provided as " + function->signature);
  }
  for (Function function : kPrototypes) {
    if (signature != function.signature) continue;
    function.address = backend::require<void>(symbol);
    return function;
  }
  throw std::logic_error("the addon was built before " + symbol + " was declared");
}

}  // namespace lapack_native
