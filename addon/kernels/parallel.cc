#include "kernels/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "backend/threads.h"

namespace lapack_native::kernels {
namespace {

/** Whether this thread is one of several that share a loop. The others are busy, so it must not ask for them. */
thread_local bool sharing = false;

void runOnNewThreads(int count, const std::function<void()>& work) {
  std::vector<std::thread> helpers;
  helpers.reserve(count);
  try {
    for (int k = 1; k < count; k++) helpers.emplace_back(work);
  } catch (const std::system_error&) {
    // The threads that did start take all the tasks.
  }
  work();
  for (auto& helper : helpers) helper.join();
}

}  // namespace

int threadsFor(double numbers) {
  constexpr double kLeastShare = 1 << 18;
  if (numbers < 2 * kLeastShare || sharing) return 1;
  return static_cast<int>(std::min<double>(backend::threadsNow(), numbers / kLeastShare));
}

void runOnThreads(int threads, Index tasks, const std::function<void(Index)>& task) {
  std::atomic<Index> next = 0;
  std::once_flag failed;
  std::exception_ptr failure;
  auto work = [&] {
    const bool before = std::exchange(sharing, true);
    try {
      for (Index k; (k = next++) < tasks;) task(k);
    } catch (...) {
      std::call_once(failed, [&] { failure = std::current_exception(); });
    }
    sharing = before;
  };
  const int count = static_cast<int>(std::min<Index>(threads, tasks));
  const auto start = [](void* context) { (*static_cast<decltype(work)*>(context))(); };
  if (!backend::borrowThreads(count, start, &work)) runOnNewThreads(count, work);
  if (failure) std::rethrow_exception(failure);
}

}  // namespace lapack_native::kernels
