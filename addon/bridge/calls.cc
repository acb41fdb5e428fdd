#include "bridge/calls.h"

#include <memory>

#include "bridge/arrays.h"
#include "bridge/environment.h"

namespace lapack_native {
namespace {

/** The callback's arguments: every array of the routine, and one more. */
struct Arguments {
  Arguments(napi_env env, napi_callback_info info) {
    // Learning the count first saves filling the rest with `undefined`.
    void* data = nullptr;
    napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &data);
    routine = static_cast<const Routine*>(data);
    std::size_t count = routine->arrayCount + 1;
    napi_get_cb_info(env, info, &count, values, nullptr, nullptr);
  }

  const Routine* routine;
  napi_value values[kMostArrays + 1];
};

napi_value number(napi_env env, double value) {
  napi_value result = nullptr;
  napi_create_double(env, value, &result);
  return result;
}

/** Calls a JavaScript function with no receiver. Null if it threw, or the thread is ending. */
napi_value apply(napi_env env, napi_value function, std::initializer_list<napi_value> arguments) {
  napi_value receiver = nullptr, result = nullptr;
  napi_get_undefined(env, &receiver);
  const napi_status status = napi_call_function(env, receiver, function, arguments.size(), arguments.begin(), &result);
  return status == napi_ok ? result : nullptr;
}

/** A JavaScript `select`. LAPACK cannot be interrupted, so once it has thrown it selects nothing. */
struct CustomSelector {
  napi_env env;
  napi_value function;
  bool threw = false;

  static bool ask(void* context, std::complex<double> alpha, std::complex<double> beta) {
    auto& [env, function, threw] = *static_cast<CustomSelector*>(context);
    if (threw) return false;
    const napi_value answer = apply(
        env, function,
        {number(env, alpha.real()), number(env, alpha.imag()), number(env, beta.real()), number(env, beta.imag())});
    bool selected = false;
    threw = !answer || napi_get_value_bool(env, answer, &selected) != napi_ok;
    return selected;
  }
};

void runWithSelector(napi_env env, Call& call, const Arguments& arguments) {
  CustomSelector selector{env, arguments.values[arguments.routine->arrayCount]};
  call.selector().custom = CustomSelector::ask;
  call.selector().context = &selector;
  HeldArrays held(env);
  held.stage(call, arguments.values, true);
  try {
    call.execute();
  } catch (...) {
    if (!selector.threw) throw;
  }
  // What it threw is pending, and is thrown when we return.
  if (!selector.threw) held.writeBack(call);
}

void runInPlace(napi_env env, Call& call, const Arguments& arguments, const Environment& environment) {
  for (Operand& operand : call.operands()) {
    // Another thread may be reading an input that the routine changes for a moment.
    const bool watched = operand.is(mode::kRestored) && ((environment.queue && environment.queue->busy()) ||
                                                         isShared(env, arguments.values[operand.position]));
    call.stage(operand, watched);
  }
  call.execute();
  for (const Operand& operand : call.operands()) {
    if (operand.copied()) call.unstage(operand);
  }
}

void settle(napi_env env, Job& job) {
  const Environment& environment = Environment::of(env);
  napi_handle_scope scope = nullptr;
  napi_open_handle_scope(env, &scope);
  try {
    if (!job.aborted && !job.fault) {
      job.held.writeBack(job.call);
      job.call.report(environment.frame);
    }
  } catch (...) {
    job.fault = currentFault();
  }
  job.held.release();
  const napi_value onSettled = dereference(env, environment.onSettled);
  if (job.fault) {
    apply(env, onSettled, {number(env, job.id), toJavaScript(env, *job.fault)});
  } else {
    apply(env, onSettled, {number(env, job.id)});
  }
  napi_close_handle_scope(env, scope);
}

}  // namespace

napi_value callNow(napi_env env, napi_callback_info info) {
  const Arguments arguments(env, info);
  const Environment& environment = Environment::of(env);
  try {
    Call call(*arguments.routine, environment.frame);
    attach(env, call, arguments.values);
    if (call.selector().region == Region::custom) {
      runWithSelector(env, call, arguments);
    } else {
      runInPlace(env, call, arguments, environment);
    }
    call.report(environment.frame);
    return nullptr;
  } catch (...) {
    return toJavaScript(env, currentFault());
  }
}

napi_value callLater(napi_env env, napi_callback_info info) {
  const Arguments arguments(env, info);
  Environment& environment = Environment::of(env);
  try {
    bool borrowed = true;
    napi_get_value_bool(env, arguments.values[0], &borrowed);
    auto job = std::make_unique<Job>(env, *arguments.routine, environment.frame);
    attach(env, job->call, arguments.values + 1);
    if (!environment.queue) environment.queue = Queue::open(env, settle);
    job->held.stage(job->call, arguments.values + 1, borrowed, environment.queue->arena());
    return number(env, environment.queue->submit(std::move(job)));
  } catch (...) {
    return toJavaScript(env, currentFault());
  }
}

napi_value toJavaScript(napi_env env, const Fault& fault) {
  napi_value object = nullptr, kind = nullptr, detail = nullptr;
  napi_create_object(env, &object);
  napi_create_string_utf8(env, fault.kind, NAPI_AUTO_LENGTH, &kind);
  napi_create_string_utf8(env, fault.detail.data(), fault.detail.size(), &detail);
  napi_set_named_property(env, object, "kind", kind);
  napi_set_named_property(env, object, "parameter", number(env, fault.parameter));
  napi_set_named_property(env, object, "other", number(env, fault.other));
  napi_set_named_property(env, object, "detail", detail);
  return object;
}

}  // namespace lapack_native
