#include "backend/hooks.h"

#include <atomic>
#include <cctype>
#include <cstddef>
#include <cstdlib>

namespace lapack_native::backend {
namespace {

std::atomic<bool> suppressed{false};

}  // namespace

Complaint& complaint() {
  thread_local Complaint mine{};
  return mine;
}

bool forkHandlerSuppressed() { return suppressed; }

#ifdef __ELF__

namespace {

void record(const char* routine, std::size_t length, int position) {
  Complaint& mine = complaint();
  if (mine.position != 0) return;
  std::size_t i = 0;
  for (; i < length && i + 1 < sizeof mine.routine && routine[i] > ' '; ++i) {
    mine.routine[i] = static_cast<char>(std::tolower(routine[i]));
  }
  mine.routine[i] = '\0';
  mine.position = position == 0 ? -1 : std::abs(position);
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

// OpenBLAS passes the length as an int, so only its low half means anything.
void xerbla_(const char* routine, const int* position, int length) {
  record(routine, static_cast<std::size_t>(length), *position);
}

void cblas_xerbla(int position, const char* routine, const char*, ...) {
  record(routine, sizeof Complaint::routine, position);
}

void LAPACKE_xerbla(const char* routine, int info) { record(routine, sizeof Complaint::routine, info); }

// The handler stops OpenBLAS's threads before a fork, even in the middle of a job, which then never ends. Node forks
// only to execute another program, so the child has no use for it.
void openblas_fork_handler() { suppressed = true; }
}
#pragma GCC visibility pop

#endif

}  // namespace lapack_native::backend
