// State that every copy of this addon in a process shares, since two installed copies may open the same library.
// GCC gives an exported inline variable one instance even among libraries whose symbols are local. A variable whose
// meaning changes must change its name.
#pragma once

#include <atomic>

#ifdef __ELF__
#pragma GCC visibility push(default)
#endif

extern "C" {

/** What a routine told `xerbla`, which would otherwise print or stop the program. */
struct LapackNativeComplaint {
  char routine[32];
  /** Of the illegal argument, from 1. 0 if there is no complaint. */
  int position;
};

inline thread_local LapackNativeComplaint lapack_native_complaint{};

/** The threads that are in a routine, and how many routines deep this one is. */
inline std::atomic<int> lapack_native_callers{0};
inline thread_local int lapack_native_depth = 0;

/** The calls that rely on the size of OpenMP's team, or −1 while it is being changed. */
inline std::atomic<int> lapack_native_team_users{0};
}

#ifdef __ELF__
#pragma GCC visibility pop
#endif
