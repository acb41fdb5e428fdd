// The arrays of a call during which JavaScript runs, and may detach or reuse them.
#pragma once

#include <node_api.h>

#include <forward_list>
#include <vector>

#include "bridge/claims.h"
#include "call/call.h"

namespace lapack_native {

class HeldArrays {
 public:
  explicit HeldArrays(napi_env env) : env_(env) {}
  ~HeldArrays();
  HeldArrays(const HeldArrays&) = delete;
  HeldArrays& operator=(const HeldArrays&) = delete;

  /** Stages the arrays. Unless they are `borrowed` from the user, nothing can happen to them and none is copied. */
  void stage(Call& call, const napi_value* arrays, bool borrowed, Arena* arena = nullptr);

  /** Whether the routine works on shared memory in place. */
  bool usesSharedMemory() const { return shared_; }

  /** Lets other calls use the arrays. */
  void release() { claims_.clear(); }

  /** Writes back every copy, or none if one of the arrays is gone. */
  void writeBack(Call& call);

 private:
  napi_env env_;
  std::vector<napi_ref> references_;
  std::forward_list<Claim> claims_;
  bool shared_ = false;
};

}  // namespace lapack_native
