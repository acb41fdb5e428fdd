#include "backend/library.h"

#include <atomic>
#include <mutex>
#include <string_view>

#include "backend/core-type.h"
#include "backend/dynamic.h"
#include "backend/isolation.h"
#include "backend/library-set.h"
#include "backend/open.h"
#include "backend/repair.h"
#include "backend/threads.h"

namespace lapack_native::backend {
namespace {

std::atomic<const LibrarySet*> chosen{nullptr};

/**
 * MKL's generators of general matrices write outside them, and its gemqr and gemlq trust a form of t that it does not
 * document, so that it cannot be checked.
 */
bool isUnsafeInMkl(std::string_view family) {
  return family == "lagge" || family == "latms" || family == "gemqr" || family == "gemlq";
}

/** Returns why the candidate cannot serve, or nothing. */
std::string load(LibrarySet& libraries, const Candidate& candidate) {
  const std::string reason = libraries.load(candidate.libraries, candidate.tunedOnly);
  if (!reason.empty()) return reason;
  const Identity& identity = libraries.identity;
  if (identity.name == "openblas" && isOlder(identity.version, candidate.oldestOpenBlas)) {
    return "it is OpenBLAS " + identity.version + ", which is older than the bundled one";
  }
  const char* kernel = betterCoreType(identity);
  if (!kernel) return {};
  const CoreTypeRequest request(kernel);
  return libraries.load(candidate.libraries, candidate.tunedOnly);
}

}  // namespace

std::string open(const Candidate& candidate, int cores) {
  // Every thread comes through here before it calls the backend, so none sees it half prepared.
  static auto* const mutex = new std::mutex;
  const std::lock_guard lock(*mutex);
  if (chosen) return {};
  dynamic::pinSelf();

  LibrarySet opened;
  const std::string reason = load(opened, candidate);
  if (!reason.empty()) {
    // Left open, they would be taken for the next candidate's libraries of the same name.
    opened.close();
    return reason;
  }
  opened.identity.source = candidate.source;
  const LibrarySet& libraries = *(chosen = new LibrarySet(std::move(opened)));
  completeLinks(libraries);
  configureThreads(cores, dropForkHandler(libraries));
  chooseRepairs(libraries);
  redirectCalls(libraries);
  return {};
}

const Identity* identity() {
  const LibrarySet* libraries = chosen;
  return libraries ? &libraries->identity : nullptr;
}

void* find(const std::string& symbol) {
  const LibrarySet* libraries = chosen;
  if (!libraries) return nullptr;
  constexpr std::string_view prefix = "LAPACKE_", suffix = "_work";
  // Calling a wrapper whose Fortran routine is absent would end the process in the dynamic loader.
  if (symbol.starts_with(prefix) && symbol.ends_with(suffix) && libraries->showsFortran()) {
    const std::string routine = symbol.substr(prefix.size(), symbol.size() - prefix.size() - suffix.size());
    if (!libraries->symbol((routine + '_').c_str())) return nullptr;
    if (libraries->identity.name == "mkl" && isUnsafeInMkl(std::string_view(routine).substr(1))) return nullptr;
  }
  void* const repaired = repairFor(symbol);
  return repaired ? repaired : libraries->symbol(symbol.c_str());
}

}  // namespace lapack_native::backend
