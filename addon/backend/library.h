// The LAPACK and BLAS that this process uses: opened once, at run time, and never closed.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace lapack_native::backend {

struct Identity {
  std::string name;  // openblas, mkl or other
  std::string version;
  std::string lapackVersion;
  std::string kernel;
  std::string source;
  std::vector<std::string> libraries;
};

/** Thrown when the backend lacks a routine; `what()` is its symbol. It reaches JavaScript as ERR_UNSUPPORTED. */
struct Missing : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/** Null until a backend is open. */
const Identity* identity();

/** Null if the backend lacks the symbol, or has a LAPACKE wrapper with nothing, or nothing safe, behind it. */
void* find(const std::string& symbol);

/** A function of the backend, to be kept in a static. */
template <class Function>
Function* require(const std::string& symbol) {
  void* address = find(symbol);
  if (!address) throw Missing(symbol);
  return reinterpret_cast<Function*>(address);
}

}  // namespace lapack_native::backend
