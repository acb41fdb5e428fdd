#include "bridge/held-arrays.h"

#include "bridge/arrays.h"
#include "call/fault.h"

namespace lapack_native {

HeldArrays::~HeldArrays() {
  release();
  for (napi_ref reference : references_) {
    if (reference) napi_delete_reference(env_, reference);
  }
}

void HeldArrays::stage(Call& call, const napi_value* arrays, bool borrowed, Arena* arena) {
  references_.reserve(call.operands().size());
  for (Operand& operand : call.operands()) {
    const napi_value array = arrays[operand.position];
    const bool reachable = borrowed && !operand.is(mode::kFresh);
    const bool shared = reachable && isShared(env_, array);
    const bool steers = call.parameterOf(operand).type == 'i' || operand.is(mode::kChecked);
    call.stage(operand, operand.is(mode::kRestored) || (reachable && (!shared || steers)), arena);

    const bool inPlace = !operand.copied(), written = operand.is(mode::kWritten);
    napi_ref& reference = references_.emplace_back(nullptr);
    if (operand.is(mode::kInline) || !(written || inPlace)) continue;
    napi_create_reference(env_, array, 1, &reference);
    if (reachable) claims_.emplace_front(operand.given, written, env_, shared ? nullptr : reference);
    shared_ |= shared && inPlace;
  }
}

void HeldArrays::writeBack(Call& call) {
  release();
  const std::span<Operand> operands = call.operands();
  for (std::size_t k = 0; k < operands.size(); ++k) {
    if (!references_[k] || !operands[k].copied()) continue;
    const ArrayInfo array = inspect(env_, dereference(env_, references_[k]));
    if (array.bytes < operands[k].given.span()) throw Fault("gone", operands[k].parameter);
    operands[k].given.data = array.data;
  }
  for (const Operand& operand : operands) {
    if (operand.copied()) call.unstage(operand);
  }
}

}  // namespace lapack_native
