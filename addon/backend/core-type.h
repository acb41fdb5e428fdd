// Corrects OpenBLAS's choice of kernel, where the user has left the choice to it.
#pragma once

#include "backend/library.h"

namespace lapack_native::backend {

/** The kernel that an OpenBLAS should have chosen, or null if it chose well. */
const char* betterCoreType(const Identity& identity);

/** While it lives, an OpenBLAS that is opened takes this kernel. */
class CoreTypeRequest {
 public:
  explicit CoreTypeRequest(const char* kernel);
  ~CoreTypeRequest();
  CoreTypeRequest(const CoreTypeRequest&) = delete;
  CoreTypeRequest& operator=(const CoreTypeRequest&) = delete;
};

}  // namespace lapack_native::backend
