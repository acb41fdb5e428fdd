#include "bridge/claims.h"

#include <atomic>
#include <bit>
#include <mutex>

#include "bridge/arrays.h"

namespace lapack_native {
namespace {

/** Claims by their address, in classes by the bit width of their span, so that a search looks back only so far. */
struct Registry {
  std::mutex mutex;
  std::map<int, Claim::Index> read, written;

  std::map<int, Claim::Index>& classes(bool isWritten) { return isWritten ? written : read; }
};

Registry& registry() {
  static Registry* const instance = new Registry;
  return *instance;
}

std::atomic<std::size_t> claimCount{0};

int classOf(const Footprint& footprint) { return static_cast<int>(std::bit_width(footprint.span())); }

}  // namespace

Claim::Claim(const Footprint& footprint, bool written, napi_env env, napi_ref array)
    : footprint_(footprint), written_(written), env_(env), array_(array) {
  const std::lock_guard lock(registry().mutex);
  entry_ = registry().classes(written)[classOf(footprint)].emplace(footprint.begin(), this);
  ++claimCount;
}

Claim::~Claim() {
  const std::lock_guard lock(registry().mutex);
  registry().classes(written_)[classOf(footprint_)].erase(entry_);
  --claimCount;
}

bool Claim::any() { return claimCount > 0; }

// Once a buffer is transferred or detached, its memory may be another array's.
bool Claim::holdsIn(napi_env env) const {
  return !array_ || (env == env_ && inspect(env, dereference(env, array_)).data == footprint_.data);
}

bool Claim::forbids(napi_env env, const Footprint& footprint, bool written) {
  const std::lock_guard lock(registry().mutex);
  const auto meetsOneOf = [&](const std::map<int, Index>& classes) {
    for (const auto& [width, index] : classes) {
      const std::uintptr_t reach = std::uintptr_t{1} << width;
      auto entry = index.lower_bound(footprint.begin() > reach ? footprint.begin() - reach : 0);
      for (; entry != index.end() && entry->first < footprint.end(); ++entry) {
        if (overlap(entry->second->footprint_, footprint) && entry->second->holdsIn(env)) return true;
      }
    }
    return false;
  };
  return meetsOneOf(registry().written) || (written && meetsOneOf(registry().read));
}

}  // namespace lapack_native
