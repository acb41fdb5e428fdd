// Chooses the backend.
#pragma once

#include <string>
#include <vector>

namespace lapack_native::backend {

/** As lib/backend/candidates.ts describes it. */
struct Candidate {
  std::string source;
  bool tunedOnly;
  std::string oldestOpenBlas;
  std::vector<std::string> libraries;
};

/**
 * Opens the libraries in order and makes them the backend, unless there is one already. Returns why they cannot
 * serve, or nothing. `cores` is what this process may use.
 */
std::string open(const Candidate& candidate, int cores);

}  // namespace lapack_native::backend
