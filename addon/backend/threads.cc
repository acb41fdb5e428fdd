#include "backend/threads.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <initializer_list>
#include <mutex>
#include <thread>

#ifndef _WIN32
#include <pthread.h>
#endif

#include "backend/hooks.h"
#include "backend/library.h"

namespace lapack_native::backend {
namespace {

// OpenBLAS ends the process when it runs out of buffers, of which a default build has at least 50.
constexpr int kMostCallers = 24;

std::mutex& settings() {
  static auto* const mutex = new std::mutex;
  return *mutex;
}

void (*setBackendThreads)(int) = nullptr;
int (*getBackendThreads)() = nullptr;
int (*runOnPool)(int threads, void (*task)(void*), void* context, int stride) = nullptr;
int runningJobs = 0, loneCalls = 0;
std::atomic<int> coreCount{0}, mostThreads{1}, currentThreads{1};
std::atomic<int> callers{0}, callerLimit{kMostCallers}, forks{0};
thread_local int depth = 0;

void pause() { std::this_thread::sleep_for(std::chrono::microseconds(100)); }

void apply() {
  const int most = loneCalls > 0 ? 1 : mostThreads.load();
  const int share = runningJobs > 1 ? std::clamp(coreCount / runningJobs, 1, most) : most;
  if (currentThreads.exchange(share) != share && setBackendThreads) setBackendThreads(share);
}

/** The backend may grant fewer threads than were asked for. */
void request(int count) {
  if (setBackendThreads) setBackendThreads(count);
  currentThreads = mostThreads = getBackendThreads ? std::max(1, getBackendThreads()) : std::min(count, cores());
  apply();
}

bool anySet(std::initializer_list<const char*> variables) {
  return std::any_of(variables.begin(), variables.end(), [](const char* name) {
    const char* value = std::getenv(name);
    return value && std::atoi(value) > 0;
  });
}

/** Where OpenBLAS's own handler could not be suppressed, `fork` waits until nothing runs on the threads that it stops.
 */
void holdForks() {
#ifndef _WIN32
  pthread_atfork(
      [] {
        ++forks;
        while (callers > (depth > 0 ? 1 : 0)) pause();
      },
      [] { --forks; }, [] { --forks; });
#endif
}

}  // namespace

void configureThreads(int available) {
  const std::lock_guard lock(settings());
  if (coreCount > 0) return;
  coreCount = std::max(1, available);
  bool chosenByUser = false;
  if (identity()->name == "mkl") {
    setBackendThreads = reinterpret_cast<void (*)(int)>(find("MKL_Set_Num_Threads"));
    getBackendThreads = reinterpret_cast<int (*)()>(find("MKL_Get_Max_Threads"));
    chosenByUser = anySet({"MKL_NUM_THREADS", "OMP_NUM_THREADS"});
  } else if (identity()->name == "openblas") {
    setBackendThreads = reinterpret_cast<void (*)(int)>(find("openblas_set_num_threads"));
    getBackendThreads = reinterpret_cast<int (*)()>(find("openblas_get_num_threads"));
    chosenByUser = anySet({"OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"});
    // A serial build may have been made without locks.
    auto* parallel = reinterpret_cast<int (*)()>(find("openblas_get_parallel"));
    if (parallel && parallel() == 0) callerLimit = 1;
    if (parallel && parallel() == 1) runOnPool = reinterpret_cast<decltype(runOnPool)>(find("gotoblas_pthread"));
    if (!forkHandlerSuppressed()) holdForks();
  }
  request(chosenByUser && getBackendThreads ? getBackendThreads() : cores());
}

int cores() { return std::max(1, coreCount.load()); }

int threads() { return mostThreads; }

void setThreads(int count) {
  const std::lock_guard lock(settings());
  request(count);
}

int threadsNow() { return currentThreads; }

bool borrowThreads(int count, void (*task)(void*), void* context) {
  if (!runOnPool || depth == 0 || count > mostThreads) return false;
  runOnPool(count, task, context, 0);
  return true;
}

void shareCores(int jobs) {
  const std::lock_guard lock(settings());
  runningJobs = jobs;
  apply();
}

OneThread::OneThread() {
  const std::lock_guard lock(settings());
  ++loneCalls;
  apply();
}

OneThread::~OneThread() {
  const std::lock_guard lock(settings());
  --loneCalls;
  apply();
}

Admission::Admission() {
  // A selector may call another routine.
  if (depth++ > 0) return;
  while (callers++ >= callerLimit || forks > 0) {
    --callers;
    do {
      pause();
    } while (forks > 0);
  }
}

Admission::~Admission() {
  if (--depth == 0) --callers;
}

}  // namespace lapack_native::backend
