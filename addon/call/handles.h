// Native objects that live between calls. JavaScript knows each by a number, its handle, which routines take as a
// `double`. bridge/handles.cc closes a handle when V8 has collected its owner.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>

namespace lapack_native {

class Retained {
 public:
  virtual ~Retained() = default;

  /** The memory that it holds, which V8's collector is told of. */
  std::atomic<std::ptrdiff_t> bytes = 0;
};

namespace handles {

/** A new handle, which is not 0 and has no object yet. */
double open();

/** A call that is using the object keeps it alive. */
void close(double handle);

/** Does nothing if the handle has been closed, as after an abort. */
void store(double handle, std::shared_ptr<Retained> object);

/** Throws if the handle has been closed. */
std::shared_ptr<Retained> find(double handle);

/** Charges an object with the memory that this thread allocates, and does not free, while the meter lives. */
class Meter {
 public:
  /** `total` gets all that the object then holds. */
  Meter(Retained& object, double* total);
  ~Meter();
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;

 private:
  Retained& object_;
  double* total_;
  std::ptrdiff_t before_;
};

}  // namespace handles
}  // namespace lapack_native
