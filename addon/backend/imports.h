// The table through which a loaded ELF library calls functions by name, its own included. Rewriting it changes whom
// that one library calls, and nothing else in the process. Where libraries are not ELF, there is none to be found.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

namespace lapack_native::dynamic {

struct Import {
  const char* name;
  /** What the table holds now. */
  void* target;
  /** The library's own function of this name, or null. */
  void* own;
};

class ImportTable {
 public:
  /** That of the library in which this address lies. */
  static std::optional<ImportTable> containing(const void* address);

  bool contains(const void* address) const;

  /** Calls `choose` for each import, and puts what it returns in the table unless that is null. */
  void rebind(const std::function<void*(const Import&)>& choose) const;

  /** Cancels what the library has asked `pthread_atfork` to run, or returns false if that cannot be done. */
  bool dropForkHandlers() const;

 private:
  struct Range {
    std::uintptr_t start = 0, end = 0;
  };

  template <class Visit>
  void forEachRelocation(Visit visit) const;

  std::uintptr_t base_ = 0, dynamic_ = 0;
  Range whole_, readOnly_;
};

}  // namespace lapack_native::dynamic
