// Jobs wait here, and run on as many of libuv's threads as the whole process can spare.
#pragma once

#include <node_api.h>

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <unordered_map>

#include "bridge/held-arrays.h"
#include "call/call.h"
#include "call/fault.h"

namespace lapack_native {

struct Job {
  Job(napi_env env, const Routine& routine, const double* frame) : call(routine, frame), held(env) {}

  std::uint32_t id = 0;
  Call call;
  HeldArrays held;
  std::optional<Fault> fault;
  std::atomic<bool> aborted = false;
};

/** The jobs of one JavaScript thread. Its public methods are called on that thread. */
class Queue : public std::enable_shared_from_this<Queue> {
 public:
  /** Called on the JavaScript thread for each job that has run. */
  using Settle = void (*)(napi_env env, Job& job);

  static std::shared_ptr<Queue> open(napi_env env, Settle settle);

  /** Returns the job's id. */
  std::uint32_t submit(std::unique_ptr<Job> job);

  /** Discards a job's results. False if it is still at work on shared memory. */
  bool abort(std::uint32_t id);

  bool busy() const { return !jobs_.empty(); }

  /** Where the next job's copies go if many jobs are unsettled, and otherwise null. */
  Arena* arena() { return jobs_.size() >= kManyJobs ? &arena_ : nullptr; }

 private:
  struct Runner;

  /** The copies of fewer jobs are kept for reuse as they are. */
  static constexpr std::size_t kManyJobs = 8;

  Queue(napi_env env, Settle settle) : env_(env), settle_(settle) {}

  void startRunners();
  void drain();
  void deliver();
  void forget(std::uint32_t id);
  void wake();
  void close();

  const napi_env env_;
  const Settle settle_;
  napi_threadsafe_function waker_ = nullptr;
  std::unordered_map<std::uint32_t, std::unique_ptr<Job>> jobs_;
  std::uint32_t lastId_ = 0;
  Arena arena_;

  // Under the pool's mutex.
  std::deque<Job*> waiting_;
  std::deque<Job*> finished_;
  std::size_t runners_ = 0;
  std::size_t running_ = 0;
  bool closed_ = false;
  std::condition_variable stopped_;
};

}  // namespace lapack_native
