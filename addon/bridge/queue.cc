#include "bridge/queue.h"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <set>

#include "backend/threads.h"

namespace lapack_native {
namespace {

// A runner takes job after job without waiting for the JavaScript thread, but only for this long: a Worker cannot end
// while it has a runner, and other threads' queues want their turn.
constexpr auto kTurn = std::chrono::milliseconds(20);

/** libuv's threads belong to the whole process. */
struct Pool {
  std::mutex mutex;
  int runners = 0;
  std::set<Queue*> starved;

  /** No more runners than cores, and one of libuv's threads is left for files and DNS. */
  static int capacity() {
    static const int threads = [] {
      const char* size = std::getenv("UV_THREADPOOL_SIZE");
      return size ? std::atoi(size) : 4;
    }();
    return std::clamp(threads - 1, 1, backend::cores());
  }
};

Pool& pool() {
  static Pool* const instance = new Pool;
  return *instance;
}

napi_value resourceName(napi_env env) {
  napi_value name = nullptr;
  napi_create_string_utf8(env, "lapack-native", NAPI_AUTO_LENGTH, &name);
  return name;
}

}  // namespace

struct Queue::Runner {
  std::shared_ptr<Queue> queue;
  napi_async_work work = nullptr;

  static void execute(napi_env, void* runner) { static_cast<Runner*>(runner)->queue->drain(); }

  static void complete(napi_env env, napi_status, void* data) {
    const std::unique_ptr<Runner> runner(static_cast<Runner*>(data));
    napi_delete_async_work(env, runner->work);
    runner->queue->deliver();
  }
};

std::shared_ptr<Queue> Queue::open(napi_env env, Settle settle) {
  using Owner = std::shared_ptr<Queue>;
  const Owner queue(new Queue(env, settle));
  const auto finalize = [](napi_env, void* owner, void*) { delete static_cast<Owner*>(owner); };
  const auto woken = [](napi_env alive, napi_value, void* self, void*) {
    if (alive) static_cast<Queue*>(self)->deliver();
  };
  napi_create_threadsafe_function(env, nullptr, nullptr, resourceName(env), 0, 1, new Owner(queue), finalize,
                                  queue.get(), woken, &queue->waker_);
  napi_unref_threadsafe_function(env, queue->waker_);
  // Hooks run newest first, so this one stops every use of the waker before Node destroys it.
  const auto closing = [](void* data) { (*std::unique_ptr<Owner>(static_cast<Owner*>(data)))->close(); };
  napi_add_env_cleanup_hook(env, closing, new Owner(queue));
  return queue;
}

std::uint32_t Queue::submit(std::unique_ptr<Job> job) {
  const std::uint32_t id = job->id = ++lastId_;
  Job* const queued = job.get();
  if (jobs_.empty()) napi_ref_threadsafe_function(env_, waker_);
  jobs_.emplace(id, std::move(job));
  const std::lock_guard lock(pool().mutex);
  waiting_.push_back(queued);
  startRunners();
  return id;
}

bool Queue::abort(std::uint32_t id) {
  const auto found = jobs_.find(id);
  if (found == jobs_.end()) return true;
  Job& job = *found->second;
  job.aborted = true;
  std::unique_lock lock(pool().mutex);
  if (const auto place = std::find(waiting_.begin(), waiting_.end(), &job); place != waiting_.end()) {
    waiting_.erase(place);
    lock.unlock();
    forget(id);
    return true;
  }
  lock.unlock();
  if (job.held.usesSharedMemory()) return false;
  job.held.release();
  return true;
}

// Needs the pool's mutex.
void Queue::startRunners() {
  pool().starved.erase(this);
  while (!closed_ && runners_ < running_ + waiting_.size()) {
    if (pool().runners >= Pool::capacity()) {
      pool().starved.insert(this);
      return;
    }
    auto runner = std::make_unique<Runner>(Runner{shared_from_this()});
    if (napi_create_async_work(env_, nullptr, resourceName(env_), Runner::execute, Runner::complete, runner.get(),
                               &runner->work) != napi_ok) {
      return;
    }
    ++runners_;
    backend::shareCores(++pool().runners);
    napi_queue_async_work(env_, runner.release()->work);
  }
}

// Needs the pool's mutex.
void Queue::wake() {
  if (!closed_) napi_call_threadsafe_function(waker_, nullptr, napi_tsfn_nonblocking);
}

void Queue::drain() {
  const auto end = std::chrono::steady_clock::now() + kTurn;
  std::unique_lock lock(pool().mutex);
  for (bool more = !closed_ && !waiting_.empty(); more;) {
    Job* const job = waiting_.front();
    waiting_.pop_front();
    ++running_;
    lock.unlock();
    try {
      job->call.execute(&job->aborted);
    } catch (...) {
      job->fault = currentFault();
    }
    job->call.dropInputs();
    lock.lock();
    --running_;
    finished_.push_back(job);
    more = !closed_ && !waiting_.empty() && std::chrono::steady_clock::now() < end;
    if (more && finished_.size() == 1) wake();
  }
  --runners_;
  backend::shareCores(--pool().runners);
  for (Queue* other : pool().starved) {
    if (other != this) other->wake();
  }
  stopped_.notify_all();
}

void Queue::deliver() {
  // A Worker that is being terminated still completes its runners, and must not start more. Calls that could run
  // JavaScript fail in it.
  napi_value nothing = nullptr, truth = nullptr;
  napi_get_undefined(env_, &nothing);
  if (closed_ || napi_coerce_to_bool(env_, nothing, &truth) != napi_ok) return;

  std::deque<Job*> finished;
  {
    const std::lock_guard lock(pool().mutex);
    finished.swap(finished_);
    startRunners();
  }
  for (Job* job : finished) {
    settle_(env_, *job);
    forget(job->id);
  }
}

void Queue::forget(std::uint32_t id) {
  jobs_.erase(id);
  if (jobs_.empty()) napi_unref_threadsafe_function(env_, waker_);
}

void Queue::close() {
  for (const auto& [id, job] : jobs_) job->aborted = true;
  {
    std::unique_lock lock(pool().mutex);
    closed_ = true;
    pool().starved.erase(this);
    waiting_.clear();
    stopped_.wait(lock, [this] { return running_ == 0; });
    finished_.clear();
  }
  jobs_.clear();
}

}  // namespace lapack_native
