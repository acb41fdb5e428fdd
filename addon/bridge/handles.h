// Ties the handles of call/handles.h to JavaScript objects, and tells V8's collector what they hold.
#pragma once

#include <node_api.h>

#include <cstdint>
#include <unordered_map>

namespace lapack_native {

/** The handles of one JavaScript thread. */
class Owners {
 public:
  Owners() = default;
  ~Owners();
  Owners(const Owners&) = delete;
  Owners& operator=(const Owners&) = delete;

  /** A new handle, which lives as long as `owner`. */
  double open(napi_env env, napi_value owner);

  /** Records that a handle's object now holds so many bytes. */
  void weigh(napi_env env, double handle, double bytes);

  /**
   * Closes the handles whose owners have been collected. Finalizers would wait for the event loop, which a loop of
   * factorizations never returns to. Returns whether any handle is left.
   */
  bool sweep(napi_env env);

 private:
  struct Entry {
    napi_ref owner;
    std::int64_t bytes;
  };

  std::unordered_map<double, Entry> entries_;
  std::int64_t addedSinceSweep_ = 0;
};

}  // namespace lapack_native
