// The addon's stand-ins for the backend's handlers of illegal arguments.
#pragma once

#include <string_view>

#include "backend/process-wide.h"

namespace lapack_native::backend {

using Complaint = LapackNativeComplaint;

/** This thread's first complaint since `position` was cleared. */
inline Complaint& complaint() { return lapack_native_complaint; }

/** The stand-in for this symbol, or null. */
void* hookFor(std::string_view symbol);

}  // namespace lapack_native::backend
