#include "backend/threads.h"

#include <algorithm>
#include <atomic>
#include <cctype>
#include <chrono>
#include <cstdlib>
#include <initializer_list>
#include <mutex>
#include <thread>

#ifndef _WIN32
#include <pthread.h>
#endif

#include "backend/library.h"
#include "backend/openmp.h"
#include "backend/process-wide.h"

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
const char* model = "unknown";
bool hasTeam = false;
int runningJobs = 0;
std::atomic<int> coreCount{0}, mostThreads{1}, currentThreads{1}, loneCalls{0};
std::atomic<int> callerLimit{kMostCallers}, forks{0};
thread_local int ownLoneCalls = 0;
std::atomic<int>& callers = lapack_native_callers;

int& depth() { return lapack_native_depth; }

void pause() { std::this_thread::sleep_for(std::chrono::microseconds(100)); }

void apply() {
  const int most = loneCalls > 0 ? 1 : mostThreads.load();
  const int share = runningJobs > 1 ? std::clamp(coreCount / runningJobs, 1, most) : most;
  if (currentThreads.exchange(share) != share && setBackendThreads) setBackendThreads(share);
}

/** The backend may grant fewer threads than were asked for. */
int grant(int count) {
  if (hasTeam) return std::min(count, openmp::largestTeam());
  if (setBackendThreads) setBackendThreads(count);
  return getBackendThreads ? std::max(1, getBackendThreads()) : std::min(count, cores());
}

void request(int count) {
  currentThreads = mostThreads = grant(count);
  apply();
}

/** The first positive count in these variables, or 0. */
int countIn(std::initializer_list<const char*> variables) {
  for (const char* name : variables) {
    const char* value = std::getenv(name);
    if (value && std::atoi(value) > 0) return std::atoi(value);
  }
  return 0;
}

/** Makes `fork` wait until nothing runs on the threads that OpenBLAS's handler stops. */
void holdForks() {
#ifndef _WIN32
  pthread_atfork(
      [] {
        ++forks;
        while (callers > (depth() > 0 ? 1 : 0)) pause();
      },
      [] { --forks; }, [] { --forks; });
#endif
}

template <class Function>
void look(Function*& function, const char* symbol) {
  function = reinterpret_cast<Function*>(find(symbol));
}

/** Returns the count that the user has chosen, or 0. */
int configureMkl() {
  look(setBackendThreads, "MKL_Set_Num_Threads");
  look(getBackendThreads, "MKL_Get_Max_Threads");
  // Its layers are INTEL, which is the default, GNU, SEQUENTIAL and TBB.
  const char* layer = std::getenv("MKL_THREADING_LAYER");
  const int initial = layer ? std::toupper(layer[0]) : 'I';
  model = initial == 'S' ? "serial" : initial == 'T' ? "unknown" : "openmp";
  return countIn({"MKL_NUM_THREADS", "OMP_NUM_THREADS"});
}

/** Returns the count that the user has chosen, or 0. */
int configureOpenBlas() {
  int (*parallel)();
  look(parallel, "openblas_get_parallel");
  const int kind = parallel ? parallel() : -1;
  model = kind == 0 ? "serial" : kind == 1 ? "pthreads" : kind == 2 ? "openmp" : "unknown";
  hasTeam = kind == 2 && openmp::configure();
  if (kind == 1) look(runOnPool, "gotoblas_pthread");
  // A serial build may have been made without locks, and OpenMP is safe only where its team can be managed.
  if (kind == 0 || (kind == 2 && !hasTeam)) callerLimit = 1;
  if (kind != 2) look(setBackendThreads, "openblas_set_num_threads");
  if (!hasTeam) look(getBackendThreads, "openblas_get_num_threads");
  return countIn({"OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"});
}

}  // namespace

void configureThreads(int available, bool ignoresForks) {
  const std::lock_guard lock(settings());
  coreCount = std::max(1, available);
  const std::string& name = identity()->name;
  const int chosen = name == "mkl" ? configureMkl() : name == "openblas" ? configureOpenBlas() : 0;
  if (name == "openblas" && !ignoresForks) holdForks();
  request(chosen == 0 ? cores() : getBackendThreads ? getBackendThreads() : chosen);
}

const char* threading() { return model; }

int cores() { return std::max(1, coreCount.load()); }

int threads() { return mostThreads; }

void setThreads(int count) {
  const std::lock_guard lock(settings());
  request(count);
}

int threadsNow() { return currentThreads; }

bool borrowThreads(int count, void (*task)(void*), void* context) {
  if (!runOnPool || depth() == 0 || count > mostThreads) return false;
  runOnPool(count, task, context, 0);
  return true;
}

void shareCores(int jobs) {
  const std::lock_guard lock(settings());
  runningJobs = jobs;
  apply();
}

OneThread::OneThread() : count_(openmp::heedsCountOfOne() ? 1 : 0) {
  ++ownLoneCalls;
  const std::lock_guard lock(settings());
  ++loneCalls;
  apply();
}

OneThread::~OneThread() {
  --ownLoneCalls;
  const std::lock_guard lock(settings());
  --loneCalls;
  apply();
}

Admission::Admission() {
  // A selector may call another routine.
  const bool nested = depth()++ > 0;
  while (!nested && (callers++ >= callerLimit || forks > 0)) {
    --callers;
    do {
      pause();
    } while (forks > 0);
  }
  if (!hasTeam) return;
  for (;; pause()) {
    const int size = openmp::joinTeam(loneCalls > 0 ? 1 : threads());
    const bool shrinks = (size > threads() || threadsNow() == 1) && openmp::heedsCountOfOne();
    teamSize_ = shrinks ? 1 : size;
    // Where it cannot have a count of its own, a call that must be on one thread waits for a team of one.
    if (teamSize_ == 1 || ownLoneCalls == 0 || nested) return;
    openmp::leaveTeam();
  }
}

Admission::~Admission() {
  if (teamSize_ > 0) openmp::leaveTeam();
  if (--depth() == 0) --callers;
}

}  // namespace lapack_native::backend
