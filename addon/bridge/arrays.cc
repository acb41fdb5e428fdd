#include "bridge/arrays.h"

#include "bridge/claims.h"
#include "call/fault.h"

namespace lapack_native {
namespace {

std::size_t bytesPerElement(napi_typedarray_type type) {
  switch (type) {
    case napi_int8_array:
    case napi_uint8_array:
    case napi_uint8_clamped_array:
      return 1;
    case napi_int32_array:
    case napi_uint32_array:
    case napi_float32_array:
      return 4;
    case napi_float64_array:
    case napi_bigint64_array:
    case napi_biguint64_array:
      return 8;
    default:
      return 2;
  }
}

/** As `inspect`, for an array whose type JavaScript has checked. That cannot change, and V8 is slow to tell it. */
ArrayInfo inspectTyped(napi_env env, napi_value array, char type) {
  std::size_t length = 0;
  void* data = nullptr;
  if (napi_get_typedarray_info(env, array, nullptr, &length, &data, nullptr, nullptr) != napi_ok) return {};
  return {static_cast<std::byte*>(data), length * (type == 'd' || type == 'z' ? 8 : 4)};
}

}  // namespace

ArrayInfo inspect(napi_env env, napi_value array) {
  ArrayInfo info;
  std::size_t length = 0;
  void* data = nullptr;
  napi_typedarray_type type{};
  if (napi_get_typedarray_info(env, array, &type, &length, &data, nullptr, nullptr) != napi_ok) return {};
  if (length > 0) info.data = static_cast<std::byte*>(data);
  info.bytes = length * bytesPerElement(type);
  return info;
}

bool isShared(napi_env env, napi_value array) {
  napi_value buffer = nullptr;
  bool ordinary = true;
  napi_get_typedarray_info(env, array, nullptr, nullptr, nullptr, &buffer, nullptr);
  napi_is_arraybuffer(env, buffer, &ordinary);
  return !ordinary;
}

napi_value dereference(napi_env env, napi_ref reference) {
  napi_value value = nullptr;
  napi_get_reference_value(env, reference, &value);
  return value;
}

void attach(napi_env env, Call& call, const napi_value* arrays) {
  const bool contested = Claim::any();
  for (Operand& operand : call.operands()) {
    if (operand.is(mode::kInline)) continue;
    const ArrayInfo array = inspectTyped(env, arrays[operand.position], call.parameterOf(operand).type);
    if (array.bytes < operand.given.span()) throw Fault("gone", operand.parameter);
    operand.given.data = array.data;
    operand.held = array.bytes;
    if (contested && !operand.is(mode::kFresh) && Claim::forbids(env, operand.given, operand.is(mode::kWritten))) {
      throw Fault("owned", operand.parameter);
    }
  }
  call.refuseOverlap();
}

}  // namespace lapack_native
