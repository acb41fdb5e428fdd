// Stand-ins for functions that some backends get wrong. Each is used only if the backend fails its trial, which serves
// better than a list of versions: distributions patch them, and a fault may lie in one processor's kernel. A stand-in
// takes the addon's calls and, where libraries are ELF, the backend's own.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "backend/library-set.h"

namespace lapack_native::backend {

struct Repair {
  std::string symbol;
  void* replacement;
  /** Is given the backend's function, and says whether that can stay. */
  std::function<bool(void*, const LibrarySet&)> trial;
};

void offer(Repair repair);

/** The backend's own function, for its replacement to call. */
template <auto replacement>
inline decltype(replacement) original = nullptr;

/** Call it from a static initialiser. `isSound` takes the backend's function, and its libraries if it needs them. */
template <auto replacement, class Trial>
void offerRepair(const std::string& symbol, Trial isSound) {
  using Function = decltype(replacement);
  const auto trial = [isSound](void* address, [[maybe_unused]] const LibrarySet& libraries) -> bool {
    original<replacement> = reinterpret_cast<Function>(address);
    if constexpr (std::is_invocable_v<Trial, Function>) {
      return isSound(original<replacement>);
    } else {
      return isSound(original<replacement>, libraries);
    }
  };
  offer({symbol, reinterpret_cast<void*>(replacement), trial});
}

/** Runs the trials, in the order in which they were offered. */
void chooseRepairs(const LibrarySet& libraries);

/** Null if the backend's own function is used. */
void* repairFor(std::string_view symbol);

std::vector<std::string> repairedSymbols();

}  // namespace lapack_native::backend
