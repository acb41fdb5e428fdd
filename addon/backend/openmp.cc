#include "backend/openmp.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <thread>

#include "backend/library-set.h"
#include "backend/library.h"
#include "backend/process-wide.h"

namespace lapack_native::backend::openmp {
namespace {

void (*setTeamSize)(int), (*setThreadCount)(int);
int (*teamSize)(), (*threadCount)();
int largest = std::numeric_limits<int>::max();

bool knownToHeed = false;
const int* setByAnother = nullptr;

constexpr int kChanging = -1;

}  // namespace

bool configure() {
  // After `openblas_set_num_threads`, the newest versions no longer heed a thread's own count.
  setTeamSize = reinterpret_cast<void (*)(int)>(find("goto_set_num_threads"));
  teamSize = reinterpret_cast<int (*)()>(find("openblas_get_num_threads"));
  setThreadCount = reinterpret_cast<void (*)(int)>(find("omp_set_num_threads"));
  threadCount = reinterpret_cast<int (*)()>(find("omp_get_max_threads"));
  if (!setTeamSize || !teamSize || !setThreadCount || !threadCount) return false;

  constexpr char kLimit[] = "MAX_THREADS=";
  if (const char* limit = std::strstr(require<const char*()>("openblas_get_config")(), kLimit)) {
    largest = std::max(1, std::atoi(limit + sizeof kLimit - 1));
  }
  // From this version on, a call shrinks the team to the count that OpenMP had when the library was loaded.
  const std::string& version = identity()->version;
  if (!isOlder(version, "0.3.24")) largest = std::min(largest, threadCount());
  knownToHeed = isOlder(version, "0.3.22") || (!isOlder(version, "0.3.24") && isOlder(version, "0.3.35"));
  setByAnother = static_cast<const int*>(find("blas_is_num_threads_set_explicitly"));
  return true;
}

int largestTeam() { return largest; }

bool heedsCountOfOne() { return knownToHeed && !(setByAnother && *setByAnother); }

int joinTeam(int wanted) {
  std::atomic<int>& users = lapack_native_team_users;
  for (;; std::this_thread::yield()) {
    int count = users;
    if (count > 0 && users.compare_exchange_strong(count, count + 1)) return teamSize();
    if (count == 0 && users.compare_exchange_strong(count, kChanging)) break;
  }
  if (teamSize() != wanted) {
    // Older versions set this thread's count too, which is not ours to keep.
    const ThreadCount restored(wanted);
    setTeamSize(wanted);
  }
  users = 1;
  return teamSize();
}

void leaveTeam() { --lapack_native_team_users; }

ThreadCount::ThreadCount(int count) {
  if (count == 0) return;
  before_ = threadCount();
  setThreadCount(count);
}

ThreadCount::~ThreadCount() {
  if (before_ > 0) setThreadCount(before_);
}

}  // namespace lapack_native::backend::openmp
