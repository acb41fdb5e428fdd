#include "bridge/handles.h"

#include "bridge/arrays.h"
#include "call/handles.h"

namespace lapack_native {
namespace {

/** What an object takes beside its blocks of memory. */
constexpr std::int64_t kOverhead = 4 << 10;

/** A sweep looks at every handle, so it waits until this much has been added for each. */
constexpr std::int64_t kBytesForEachLook = 1 << 10;

void tellCollector(napi_env env, std::int64_t change) {
  std::int64_t total = 0;
  if (change != 0) napi_adjust_external_memory(env, change, &total);
}

}  // namespace

// Node deletes the references itself when the thread ends.
Owners::~Owners() {
  for (const auto& entry : entries_) handles::close(entry.first);
}

double Owners::open(napi_env env, napi_value owner) {
  if (addedSinceSweep_ >= kBytesForEachLook * std::ssize(entries_)) sweep(env);
  const double handle = handles::open();
  napi_create_reference(env, owner, 0, &entries_[handle].owner);
  addedSinceSweep_ += kOverhead;
  return handle;
}

void Owners::weigh(napi_env env, double handle, double bytes) {
  std::int64_t& held = entries_[handle].bytes;
  const std::int64_t change = static_cast<std::int64_t>(bytes) + kOverhead - held;
  held += change;
  addedSinceSweep_ += change;
  tellCollector(env, change);
}

bool Owners::sweep(napi_env env) {
  std::int64_t freed = 0;
  std::erase_if(entries_, [&](const auto& entry) {
    if (dereference(env, entry.second.owner)) return false;
    napi_delete_reference(env, entry.second.owner);
    handles::close(entry.first);
    freed += entry.second.bytes;
    return true;
  });
  addedSinceSweep_ = 0;
  tellCollector(env, -freed);
  return !entries_.empty();
}

}  // namespace lapack_native
