// The typed arrays behind a call. JavaScript has checked them; this checks again all that can have changed since.
#pragma once

#include <node_api.h>

#include <cstddef>

#include "call/call.h"

namespace lapack_native {

/** A typed array as it is now. Anything else, and a detached array, has no bytes. */
struct ArrayInfo {
  std::byte* data = nullptr;
  std::size_t bytes = 0;
};

ArrayInfo inspect(napi_env env, napi_value array);
bool isShared(napi_env env, napi_value array);
napi_value dereference(napi_env env, napi_ref reference);

/** Finds each operand's address, and refuses arrays that are too short, overlap, or belong to a job. */
void attach(napi_env env, Call& call, const napi_value* arrays);

}  // namespace lapack_native
