#include "backend/repair.h"

#include <algorithm>
#include <unordered_map>

#include "backend/openmp.h"
#include "backend/threads.h"

namespace lapack_native::backend {
namespace {

// Both are complete before any routine is called, so reading needs no lock.

std::vector<Repair>& offered() {
  static auto* const repairs = new std::vector<Repair>;
  return *repairs;
}

std::unordered_map<std::string_view, void*>& inUse() {
  static auto* const replacements = new std::unordered_map<std::string_view, void*>;
  return *replacements;
}

}  // namespace

void offer(Repair repair) { offered().push_back(std::move(repair)); }

void chooseRepairs(const LibrarySet& libraries) {
  // Another copy of the addon may be using the same library.
  const Admission admission;
  const openmp::ThreadCount count(admission.teamSize());
  for (const Repair& repair : offered()) {
    void* address = libraries.symbol(repair.symbol.c_str());
    if (address && !repair.trial(address, libraries)) inUse()[repair.symbol] = repair.replacement;
  }
}

void* repairFor(std::string_view symbol) {
  const auto found = inUse().find(symbol);
  return found == inUse().end() ? nullptr : found->second;
}

std::vector<std::string> repairedSymbols() {
  std::vector<std::string> symbols;
  for (const auto& [symbol, replacement] : inUse()) symbols.emplace_back(symbol);
  std::ranges::sort(symbols);
  return symbols;
}

}  // namespace lapack_native::backend
