#include "backend/function.h"

#include <map>

namespace lapack_native {
namespace {

// Written only by static initialisers, so reading needs no lock.
std::map<std::string, Function>& provided() {
  static auto* const functions = new std::map<std::string, Function>;
  return *functions;
}

}  // namespace

void provideFunction(const std::string& name, const Function& function) { provided()[name] = function; }

const Function* findProvided(const std::string& name) {
  const auto found = provided().find(name);
  return found == provided().end() ? nullptr : &found->second;
}

}  // namespace lapack_native
