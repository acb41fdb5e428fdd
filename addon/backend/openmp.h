// An OpenMP build of OpenBLAS has one buffer for each thread of its team. It frees and allocates them, without a lock,
// when its count is set, and whenever a caller's own OpenMP count is neither 1 nor the team's size. So the size changes
// here only while no call is running, and every caller's count is one of those two.
#pragma once

namespace lapack_native::backend::openmp {

/** False if the backend's OpenMP run time is out of reach. */
bool configure();

int largestTeam();

/** Whether a caller's count may be 1 beside a larger team. Some versions would then wait for ever for the others. */
bool heedsCountOfOne();

/** Holds the team's size until `leaveTeam`, and returns it. It becomes `wanted` unless another call holds it. */
int joinTeam(int wanted);
void leaveTeam();

/** While it lives, this thread's OpenMP count is `count`, unless that is 0. */
class ThreadCount {
 public:
  explicit ThreadCount(int count);
  ~ThreadCount();
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;

 private:
  int before_ = 0;
};

}  // namespace lapack_native::backend::openmp
