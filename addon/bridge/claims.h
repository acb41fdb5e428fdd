// The memory that unsettled jobs own, in every thread of the process.
#pragma once

#include <node_api.h>

#include <map>

#include "call/footprint.h"

namespace lapack_native {

/** While it exists, no other call may use memory that the job writes, or write memory that it reads in place. */
class Claim {
 public:
  /** `array` is null for shared memory. Otherwise the claim holds only while that array is still at this address. */
  Claim(const Footprint& footprint, bool written, napi_env env, napi_ref array);
  ~Claim();
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;

  static bool any();
  static bool forbids(napi_env env, const Footprint& footprint, bool written);

  using Index = std::multimap<std::uintptr_t, const Claim*>;

 private:
  bool holdsIn(napi_env env) const;

  Footprint footprint_;
  bool written_;
  napi_env env_;
  napi_ref array_;
  Index::iterator entry_;
};

}  // namespace lapack_native
