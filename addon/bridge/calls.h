// The two ways into a routine. They use Node-API's C interface, which costs least and does not throw when a Worker is
// being terminated. The callback's data is the Routine, and its scalars are in the frame.
#pragma once

#include <node_api.h>

#include "call/fault.h"

namespace lapack_native {

/** (...arrays, selector): runs the routine, and returns a fault or nothing. */
napi_value callNow(napi_env env, napi_callback_info info);

/** (borrowed, ...arrays): queues the routine, and returns a fault or the job's id. */
napi_value callLater(napi_env env, napi_callback_info info);

napi_value toJavaScript(napi_env env, const Fault& fault);

}  // namespace lapack_native
