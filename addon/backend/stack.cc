#include "backend/stack.h"

#include <cstdint>
#include <new>

#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

namespace lapack_native::backend {
namespace {

constexpr std::size_t kRoomyStack = std::size_t{32} << 20;

struct Task {
  void (*run)(void*);
  void* context;
};

/** The lowest address of this thread's stack, or the highest address of all if that is unknown. */
std::uintptr_t findStackLimit() {
#if defined(_WIN32)
  ULONG_PTR low, high;
  GetCurrentThreadStackLimits(&low, &high);
  return low;
#elif defined(__APPLE__)
  return reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self())) -
         pthread_get_stacksize_np(pthread_self());
#else
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return UINTPTR_MAX;
  void* low = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &low, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(low);
#endif
}

void runOnRoomyThread(Task task) {
#ifdef _WIN32
  const auto start = [](void* given) -> DWORD {
    static_cast<Task*>(given)->run(static_cast<Task*>(given)->context);
    return 0;
  };
  HANDLE thread = CreateThread(nullptr, kRoomyStack, start, &task, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
  if (!thread) throw std::bad_alloc();
  WaitForSingleObject(thread, INFINITE);
  CloseHandle(thread);
#else
  const auto start = [](void* given) -> void* {
    static_cast<Task*>(given)->run(static_cast<Task*>(given)->context);
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kRoomyStack);
  pthread_t thread;
  const int status = pthread_create(&thread, &attributes, start, &task);
  pthread_attr_destroy(&attributes);
  if (status != 0) throw std::bad_alloc();
  pthread_join(thread, nullptr);
#endif
}

}  // namespace

void withStack(std::size_t bytes, void (*task)(void*), void* context) {
  thread_local const std::uintptr_t limit = findStackLimit();
  const auto here = reinterpret_cast<std::uintptr_t>(&task);
  if (here > limit && here - limit >= bytes) {
    task(context);
  } else {
    runOnRoomyThread({task, context});
  }
}

}  // namespace lapack_native::backend
