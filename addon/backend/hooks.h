// Functions of the backend that the addon replaces with its own, where the dynamic loader lets it (ELF).
#pragma once

namespace lapack_native::backend {

/** What a routine told `xerbla`, which would otherwise print or stop the program. */
struct Complaint {
  char routine[32];
  /** Of the illegal argument, from 1. 0 if there is no complaint. */
  int position;
};

/** This thread's first complaint since `position` was cleared. */
Complaint& complaint();

/** Whether OpenBLAS was kept from registering its handler for `fork`. */
bool forkHandlerSuppressed();

}  // namespace lapack_native::backend
