// The platform's dynamic loader.
#pragma once

#include <string>

namespace lapack_native::dynamic {

/** When a library's calls into others are resolved. A call that cannot be resolved lazily ends the process. */
enum class Binding { lazy, now };

/** Null on failure, with the loader's reason in `error`. */
void* open(const std::string& path, Binding binding, std::string& error);
void close(void* library);

/** Searches the library and, except on Windows, those that it needs. */
void* symbol(void* library, const char* name);

/** Where the loader found the library, or `fallback`. */
std::string pathOf(void* library, const std::string& fallback);

/** Keeps this addon loaded when a Worker exits, and lets its hooks stand in for those of libraries opened later. */
void pinSelf();

}  // namespace lapack_native::dynamic
