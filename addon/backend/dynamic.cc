#include "backend/dynamic.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif
#ifdef __linux__
#include <link.h>
#endif

namespace lapack_native::dynamic {

#ifdef _WIN32

void* open(const std::string& path, Binding, Scope, std::string& error) {
  std::wstring wide(static_cast<std::size_t>(MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, nullptr, 0)), L'\0');
  MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, wide.data(), static_cast<int>(wide.size()));
  // With a full path, the libraries that it needs are looked for beside it.
  const bool hasFolder = path.find_first_of("\\/") != std::string::npos;
  void* library = LoadLibraryExW(wide.c_str(), nullptr, hasFolder ? LOAD_WITH_ALTERED_SEARCH_PATH : 0);
  if (!library) {
    const DWORD code = GetLastError();
    error = path + (code == ERROR_MOD_NOT_FOUND ? ": it or a library that it needs was not found"
                                                : ": Windows error " + std::to_string(code));
  }
  return library;
}

void close(void* library) { FreeLibrary(static_cast<HMODULE>(library)); }

void* symbol(void* library, const char* name) {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

bool isGlobal(const char*) { return false; }

void pinSelf() {
  HMODULE self;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                     reinterpret_cast<LPCWSTR>(&pinSelf), &self);
}

#else

void* open(const std::string& path, Binding binding, Scope scope, std::string& error) {
  int flags = (binding == Binding::now ? RTLD_NOW : RTLD_LAZY) | (scope == Scope::global ? RTLD_GLOBAL : RTLD_LOCAL);
#ifdef RTLD_DEEPBIND
  // The sanitizers end a process that asks for it.
  if (scope == Scope::deep && !isGlobal("__sanitizer_print_stack_trace")) flags |= RTLD_DEEPBIND;
#endif
  void* library = dlopen(path.c_str(), flags);
  if (!library) error = dlerror();
  return library;
}

void close(void* library) { dlclose(library); }

void* symbol(void* library, const char* name) { return dlsym(library, name); }

bool isGlobal(const char* name) { return dlsym(RTLD_DEFAULT, name) != nullptr; }

void pinSelf() {
  Dl_info self;
  if (dladdr(reinterpret_cast<void*>(&pinSelf), &self)) {
    dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_LOCAL | RTLD_NODELETE);
  }
}

#endif

std::string pathOf([[maybe_unused]] void* library, const std::string& fallback) {
#ifdef __linux__
  link_map* map = nullptr;
  if (dlinfo(library, RTLD_DI_LINKMAP, &map) == 0 && map->l_name[0] != '\0') return map->l_name;
#endif
  return fallback;
}

}  // namespace lapack_native::dynamic
