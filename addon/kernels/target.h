// Compiles the functions between TARGET_BEGIN and TARGET_END for an instruction set beyond the baseline. Shared headers
// are included before it and what follows has internal linkage, so the linker never gives such code to another caller.
#pragma once

#define TARGET_PRAGMA(...) _Pragma(#__VA_ARGS__)

#if defined(__clang__)
#define TARGET_BEGIN(features) \
  TARGET_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define TARGET_END TARGET_PRAGMA(clang attribute pop)
#elif defined(__GNUC__)
#define TARGET_BEGIN(features) TARGET_PRAGMA(GCC push_options) TARGET_PRAGMA(GCC target(features))
#define TARGET_END TARGET_PRAGMA(GCC pop_options)
#else
#define TARGET_BEGIN(features)
#define TARGET_END
#endif

// Asks for a line that will be read soon, into the second-level cache. The address need not be valid.
#if defined(__GNUC__)
#define PREFETCH(address) __builtin_prefetch(address, 0, 2)
#else
#define PREFETCH(address)
#endif

// The loops over a few registers must be unrolled at any level of optimisation, or the registers become memory.
#if defined(__GNUC__)
#define UNROLLED TARGET_PRAGMA(GCC unroll 16)
#else
#define UNROLLED
#endif
