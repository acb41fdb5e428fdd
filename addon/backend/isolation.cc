#include "backend/isolation.h"

#include <algorithm>
#include <string_view>
#include <vector>

#include "backend/hooks.h"
#include "backend/imports.h"
#include "backend/repair.h"

namespace lapack_native::backend {
namespace {

using dynamic::Import;
using dynamic::ImportTable;

/** Every library that may be part of a backend defines one of these. `gotoblas` is OpenBLAS's table of kernels. */
constexpr const char* kLandmarks[] = {"gotoblas", "blas_memory_alloc", "dgemm_",  "cblas_dgemm",
                                      "dgetrf_",  "dlassq_",           "dlatms_", "LAPACKE_dgetrf_work"};

/** The tables of the libraries that do the work, which may have been opened only because others need them. */
std::vector<ImportTable> tablesOf(const LibrarySet& libraries) {
  std::vector<ImportTable> tables;
  // MKL finds its own parts.
  if (libraries.identity.name == "mkl") return tables;
  for (const char* landmark : kLandmarks) {
    const void* address = libraries.symbol(landmark);
    if (std::ranges::any_of(tables, [&](const ImportTable& table) { return table.contains(address); })) continue;
    if (const auto table = ImportTable::containing(address)) tables.push_back(*table);
  }
  return tables;
}

/** Where an import belongs, or null if it is left to the loader, as those from the C library are. */
void* homeOf(const Import& import, const LibrarySet& libraries) {
  if (import.own) return import.own;
  const std::string_view name = import.name;
  const bool isRoutine = (name.ends_with('_') && !name.starts_with('_')) || name.starts_with("cblas_");
  return isRoutine ? libraries.symbol(import.name) : nullptr;
}

}  // namespace

dynamic::Scope scopeFor(const std::string& path) {
  // Deep binding also passes over the host's allocator, if it has its own. The compilers' run times cannot bear that,
  // because they free what the C library has allocated, and it is not asked for where no other BLAS is in sight.
  for (const char* runTime : {"libgfortran", "libquadmath", "libgomp"}) {
    if (path.find(runTime) != std::string::npos) return dynamic::Scope::local;
  }
  return std::ranges::any_of(kLandmarks, dynamic::isGlobal) ? dynamic::Scope::deep : dynamic::Scope::local;
}

bool isCaptured(const LibrarySet& libraries) {
  // An OpenBLAS that was bound to another as it loaded has set up the other's table, and left its own empty.
  void* const* kernels = libraries.symbol<void*>("gotoblas");
  return kernels && !*kernels;
}

void completeLinks(const LibrarySet& libraries) {
  for (const ImportTable& table : tablesOf(libraries)) {
    // Until it is bound, an import leads into the library itself.
    table.rebind(
        [&](const Import& import) { return table.contains(import.target) ? homeOf(import, libraries) : nullptr; });
  }
}

bool canRedirect(const LibrarySet& libraries) {
  return libraries.identity.name != "mkl" && ImportTable::containing(libraries.symbol("dgetrf_"));
}

void redirectCalls(const LibrarySet& libraries) {
  if (auto* setHandler = libraries.symbol<void*(void*)>("mkl_set_xerbla")) setHandler(hookFor("xerbla_"));
  for (const ImportTable& table : tablesOf(libraries)) {
    table.rebind([&](const Import& import) {
      if (void* hook = hookFor(import.name)) return hook;
      if (void* repair = repairFor(import.name)) return repair;
      return table.contains(import.target) ? nullptr : homeOf(import, libraries);
    });
  }
}

bool dropForkHandler(const LibrarySet& libraries) {
  const auto table = ImportTable::containing(libraries.symbol("openblas_get_config"));
  return table && table->dropForkHandlers();
}

}  // namespace lapack_native::backend
