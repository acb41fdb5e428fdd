#include "memory/pages.h"

#include <new>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace lapack_native::pages {

#ifdef _WIN32

std::size_t size() {
  SYSTEM_INFO info;
  GetSystemInfo(&info);
  return info.dwPageSize;
}

void* map(std::size_t bytes, std::size_t tail) {
  void* data = VirtualAlloc(nullptr, bytes + tail, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (!data) throw std::bad_alloc();
  return data;
}

void unmap(void* data, std::size_t) { VirtualFree(data, 0, MEM_RELEASE); }

void limit(void* data, std::size_t bytes, Access access) {
  DWORD before;
  constexpr DWORD kProtections[] = {PAGE_NOACCESS, PAGE_READONLY, PAGE_READWRITE};
  VirtualProtect(data, bytes, kProtections[static_cast<int>(access)], &before);
}

#else

std::size_t size() {
  static const auto bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return bytes;
}

void* map(std::size_t bytes, std::size_t tail) {
  // The system counts only writable pages against its memory.
  void* data = mmap(nullptr, bytes + tail, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) throw std::bad_alloc();
  if (mprotect(data, bytes, PROT_READ | PROT_WRITE) == 0) return data;
  munmap(data, bytes + tail);
  throw std::bad_alloc();
}

void unmap(void* data, std::size_t bytes) { munmap(data, bytes); }

void limit(void* data, std::size_t bytes, Access access) {
  constexpr int kProtections[] = {PROT_NONE, PROT_READ, PROT_READ | PROT_WRITE};
  mprotect(data, bytes, kProtections[static_cast<int>(access)]);
}

#endif

void preferHuge([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(data, bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace lapack_native::pages
