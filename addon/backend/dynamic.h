// The platform's dynamic loader.
#pragma once

#include <string>

namespace lapack_native::dynamic {

/** When a library's calls into others are resolved. A call that cannot be resolved lazily ends the process. */
enum class Binding { lazy, now };

/**
 * A `local` library's symbols are hidden from the rest of the process, but the global ones still take precedence over
 * its own. A `deep` one is local, and its own come first, where the loader can do that (glibc).
 */
enum class Scope { local, deep, global };

/** Null on failure, with the loader's reason in `error`. */
void* open(const std::string& path, Binding binding, Scope scope, std::string& error);
void close(void* library);

/** Searches the library and, except on Windows, those that it needs. */
void* symbol(void* library, const char* name);

/** Whether the process has a global symbol of this name, which a library that is opened now would bind to. */
bool isGlobal(const char* name);

/** Where the loader found the library, or `fallback`. */
std::string pathOf(void* library, const std::string& fallback);

/** Keeps this addon loaded when a Worker exits. */
void pinSelf();

}  // namespace lapack_native::dynamic
