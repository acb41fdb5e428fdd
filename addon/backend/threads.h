// Shares the cores, and the backend, between the calls that run at once.
#pragma once

#include "backend/openmp.h"

namespace lapack_native::backend {

/**
 * Learns how the open backend is threaded. `cores` is what this process may use, and `ignoresForks` says that a `fork`
 * leaves the backend's threads alone.
 */
void configureThreads(int cores, bool ignoresForks);

/** pthreads, openmp, serial or unknown. */
const char* threading();

int cores();

/** The most threads that one call uses. */
int threads();
void setThreads(int count);

/** The threads that a call may use now: fewer than `threads()` while several jobs share the cores. */
int threadsNow();

/**
 * Runs `task(context)` on this thread and on `count` − 1 of the backend's, or returns false if it lends none. Between
 * its own calls they spin, so they start at once, where new threads would have to compete with them. The task must not
 * call the backend, or throw.
 */
bool borrowThreads(int count, void (*task)(void*), void* context);

/** Tells how many asynchronous jobs run at once. */
void shareCores(int jobs);

/** While one of these lives, the backend runs this thread's calls on one thread. It never waits for other calls. */
class OneThread {
 public:
  OneThread();
  ~OneThread();
  OneThread(const OneThread&) = delete;
  OneThread& operator=(const OneThread&) = delete;

 private:
  openmp::ThreadCount count_;
};

/** Held by a thread while it is in a routine. It bounds the number of callers, and holds off `fork`. */
class Admission {
 public:
  Admission();
  ~Admission();
  Admission(const Admission&) = delete;
  Admission& operator=(const Admission&) = delete;

  /** OpenMP's count for the thread that makes the call, or 0 if the backend does not go by one. */
  int teamSize() const { return teamSize_; }

 private:
  int teamSize_ = 0;
};

}  // namespace lapack_native::backend
