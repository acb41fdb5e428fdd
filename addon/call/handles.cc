#include "call/handles.h"

#include <mutex>
#include <stdexcept>
#include <unordered_map>

#include "memory/available.h"

namespace lapack_native::handles {
namespace {

struct Table {
  std::mutex mutex;
  std::unordered_map<double, std::shared_ptr<Retained>> objects;
  double last = 0;
};

// Never destroyed: other threads may still be running when the process exits.
Table& table() {
  static Table* const instance = new Table;
  return *instance;
}

}  // namespace

double open() {
  const std::lock_guard lock(table().mutex);
  table().objects[++table().last];
  return table().last;
}

void close(double handle) {
  std::unique_lock lock(table().mutex);
  const auto entry = table().objects.extract(handle);
  // Freeing a large object must not hold up other threads.
  lock.unlock();
}

void store(double handle, std::shared_ptr<Retained> object) {
  const std::lock_guard lock(table().mutex);
  if (const auto entry = table().objects.find(handle); entry != table().objects.end()) entry->second.swap(object);
}

std::shared_ptr<Retained> find(double handle) {
  const std::lock_guard lock(table().mutex);
  const auto entry = table().objects.find(handle);
  if (entry == table().objects.end() || !entry->second) throw std::logic_error("its factors are gone");
  return entry->second;
}

Meter::Meter(Retained& object, double* total) : object_(object), total_(total), before_(memory::allocatedByThread()) {}

Meter::~Meter() { *total_ = static_cast<double>(object_.bytes += memory::allocatedByThread() - before_); }

}  // namespace lapack_native::handles
