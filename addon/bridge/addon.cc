// What the addon exports. Its only caller is lib/backend, where `Addon` gives the types.
#include <napi.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "backend/library.h"
#include "backend/open.h"
#include "backend/repair.h"
#include "backend/threads.h"
#include "bridge/arrays.h"
#include "bridge/calls.h"
#include "bridge/environment.h"
#include "kernels/dispatch.h"

namespace lapack_native {
namespace {

using Info = const Napi::CallbackInfo&;

// A Worker that is being terminated gets empty values from every call that could run JavaScript.
std::string text(Napi::Value value) { return value.IsString() ? value.As<Napi::String>().Utf8Value() : "?"; }

int integer(Napi::Value value) { return value.IsNumber() ? value.As<Napi::Number>().Int32Value() : -1; }

bool truth(Napi::Value value) { return value.IsBoolean() && value.As<Napi::Boolean>().Value(); }

/** (source, tunedOnly, oldestOpenBlas, cores, ...libraries) */
Napi::Value openBackend(Info info) {
  backend::Candidate candidate{text(info[0]), truth(info[1]), text(info[2]), {}};
  for (std::size_t i = 4; i < info.Length(); ++i) candidate.libraries.push_back(text(info[i]));
  return Napi::String::New(info.Env(), backend::open(candidate, integer(info[3])));
}

Napi::Array arrayOf(Napi::Env env, const std::vector<std::string>& strings) {
  auto array = Napi::Array::New(env);
  std::uint32_t count = 0;
  for (const std::string& string : strings) array.Set(count++, string);
  return array;
}

Napi::Value listRepairs(Info info) { return arrayOf(info.Env(), backend::repairedSymbols()); }

Napi::Value describeBackend(Info info) {
  const backend::Identity& identity = *backend::identity();
  auto result = Napi::Object::New(info.Env());
  result.Set("name", identity.name);
  result.Set("source", identity.source);
  result.Set("version", identity.version);
  result.Set("lapackVersion", identity.lapackVersion);
  result.Set("kernel", identity.kernel);
  result.Set("simd", kernels::simdName());
  result.Set("threads", backend::threads());
  result.Set("threading", backend::threading());
  result.Set("libraries", arrayOf(info.Env(), identity.libraries));
  return result;
}

/** (symbol, signature, provided, ...parameters) */
Routine readPlan(Info info) {
  Routine routine;
  routine.function = resolve(text(info[0]), text(info[1]), truth(info[2]));
  const bool overreads = backend::identity()->name == "openblas";
  for (std::size_t k = 3; k < info.Length(); ++k) {
    const auto given = info[k].As<Napi::Object>();
    const auto kind = static_cast<Parameter::Kind>(text(given.Get("kind"))[0]);
    routine.parameters.push_back({kind, text(given.Get("type"))[0], integer(given.Get("length")),
                                  integer(given.Get("home")), integer(given.Get("alias")),
                                  truth(given.Get("quotient"))});
    if (overreads)
      routine.parameters.back().overread = static_cast<Parameter::Overread>(text(given.Get("overread"))[0]);
    routine.arrayCount += kind == Parameter::Kind::array;
    routine.hasWorkspace |= kind == Parameter::Kind::workspace;
  }
  if (routine.parameters.size() > kMostParameters || routine.arrayCount > kMostArrays) {
    throw std::logic_error("it has too many parameters");
  }
  return routine;
}

Napi::Value bindRoutine(Info info) {
  const Napi::Env env = info.Env();
  try {
    Routine& routine = Environment::of(env).routines.emplace_back(readPlan(info));
    auto entries = Napi::Object::New(env);
    for (const auto& [name, callback] : {std::pair{"now", &callNow}, std::pair{"later", &callLater}}) {
      napi_value function = nullptr;
      napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, &routine, &function);
      entries.Set(name, function);
    }
    return entries;
  } catch (...) {
    return {env, toJavaScript(env, currentFault())};
  }
}

Napi::Value shareFrame(Info info) {
  Environment& environment = Environment::of(info.Env());
  const ArrayInfo frame = inspect(info.Env(), info[0]);
  const bool fits = frame.bytes == kFrameSize * sizeof(double);
  if (fits) {
    environment.frame = reinterpret_cast<double*>(frame.data);
    napi_create_reference(info.Env(), info[0], 1, &environment.frameReference);
  }
  return Napi::Boolean::New(info.Env(), fits);
}

void listenToJobs(Info info) { napi_create_reference(info.Env(), info[0], 1, &Environment::of(info.Env()).onSettled); }

Napi::Value abortJob(Info info) {
  return Napi::Boolean::New(info.Env(), Environment::of(info.Env()).queue->abort(info[0].As<Napi::Number>()));
}

Napi::Value isOwned(Info info) {
  if (!Claim::any()) return Napi::Boolean::New(info.Env(), false);
  const ArrayInfo array = inspect(info.Env(), info[0]);
  const Footprint whole{array.data, array.bytes, 1, array.bytes};
  return Napi::Boolean::New(info.Env(), array.bytes > 0 && Claim::forbids(info.Env(), whole, false));
}

Napi::Value claimArray(Info info) {
  const ArrayInfo array = inspect(info.Env(), info[0]);
  try {
    claimPages(array.data, array.bytes);
  } catch (const std::bad_alloc& shortage) {
    return Napi::String::New(info.Env(), shortage.what());
  }
  widenHeap();
  return info.Env().Undefined();
}

Napi::Value openHandle(Info info) {
  return Napi::Number::New(info.Env(), Environment::of(info.Env()).owners.open(info.Env(), info[0]));
}

void weighHandle(Info info) {
  Environment::of(info.Env()).owners.weigh(info.Env(), info[0].As<Napi::Number>(), info[1].As<Napi::Number>());
}

Napi::Value sweepHandles(Info info) {
  return Napi::Boolean::New(info.Env(), Environment::of(info.Env()).owners.sweep(info.Env()));
}

void setThreads(Info info) { backend::setThreads(integer(info[0])); }

void setGuard(Info info) { guardMode = static_cast<Guard>(integer(info[0])); }

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(new Environment);
  exports.Set("shareFrame", Napi::Function::New<shareFrame>(env));
  exports.Set("openBackend", Napi::Function::New<openBackend>(env));
  exports.Set("describeBackend", Napi::Function::New<describeBackend>(env));
  exports.Set("listRepairs", Napi::Function::New<listRepairs>(env));
  exports.Set("setThreads", Napi::Function::New<setThreads>(env));
  exports.Set("bind", Napi::Function::New<bindRoutine>(env));
  exports.Set("listen", Napi::Function::New<listenToJobs>(env));
  exports.Set("abort", Napi::Function::New<abortJob>(env));
  exports.Set("isOwned", Napi::Function::New<isOwned>(env));
  exports.Set("claimPages", Napi::Function::New<claimArray>(env));
  exports.Set("openHandle", Napi::Function::New<openHandle>(env));
  exports.Set("weighHandle", Napi::Function::New<weighHandle>(env));
  exports.Set("sweepHandles", Napi::Function::New<sweepHandles>(env));
  exports.Set("setGuard", Napi::Function::New<setGuard>(env));
  return exports;
}

}  // namespace

NODE_API_MODULE(lapack_native, initialize)

}  // namespace lapack_native
