// What the addon keeps for each JavaScript thread.
#pragma once

#include <node_api.h>

#include <deque>
#include <memory>

#include "bridge/handles.h"
#include "bridge/queue.h"
#include "call/routine.h"

namespace lapack_native {

struct Environment {
  /** The contents of an array that only lib/call sees, so it is never detached. */
  double* frame = nullptr;
  napi_ref frameReference = nullptr;
  /** The function that is told of each job that has run. */
  napi_ref onSettled = nullptr;
  std::deque<Routine> routines;
  Owners owners;
  /** Opened by the first job. */
  std::shared_ptr<Queue> queue;

  static Environment& of(napi_env env) {
    void* data = nullptr;
    napi_get_instance_data(env, &data);
    return *static_cast<Environment*>(data);
  }
};

}  // namespace lapack_native
