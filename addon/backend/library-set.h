// Libraries that are open, and together make a backend.
#pragma once

#include <string>
#include <vector>

#include "backend/library.h"

namespace lapack_native::backend {

struct LibrarySet {
  std::vector<void*> handles;
  Identity identity;

  /** The first library's function of this name, with no repair, or null. */
  template <class Function = void>
  Function* symbol(const char* name) const {
    return reinterpret_cast<Function*>(address(name));
  }

  bool hasLapacke() const { return symbol("LAPACKE_dgesv_work") || symbol("LAPACKE_dgetrf_work"); }

  /** False also for a LAPACKE that holds its LAPACK and exports none of it. */
  bool showsFortran() const { return symbol("dgetrf_") != nullptr; }

  /**
   * Opens them in place of those that are open, and fills in the identity. Returns why they cannot serve, or nothing.
   * With `tunedOnly`, a library that is neither OpenBLAS nor MKL cannot.
   */
  std::string load(const std::vector<std::string>& paths, bool tunedOnly);

  void close();

 private:
  void* address(const char* name) const;
};

/** Whether one dotted version number comes before another. One that is no number comes before all. */
bool isOlder(const std::string& version, const std::string& than);

}  // namespace lapack_native::backend
