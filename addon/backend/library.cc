#include "backend/library.h"

#include <atomic>
#include <cstdint>
#include <mutex>
#include <string_view>

#include "backend/core-type.h"
#include "backend/dynamic.h"
#include "backend/scalar.h"

namespace lapack_native::backend {
namespace {

struct Libraries {
  std::vector<void*> handles;
  Identity identity;

  template <class Function = void>
  Function* symbol(const char* name) const {
    for (void* handle : handles) {
      if (void* address = dynamic::symbol(handle, name)) return reinterpret_cast<Function*>(address);
    }
    return nullptr;
  }

  bool hasLapacke() const { return symbol("LAPACKE_dgesv_work") || symbol("LAPACKE_dgetrf_work"); }

  /** False also for a LAPACKE that holds its LAPACK and exports none of it. */
  bool showsFortran() const { return symbol("dgetrf_") != nullptr; }

  /** Opens them in place of those that are open, and returns why one could not be, or nothing. */
  std::string open(const std::vector<std::string>& paths, bool tunedOnly, dynamic::Binding binding) {
    close();
    std::string reason;
    for (const std::string& path : paths) {
      // A system's OpenBLAS may have LAPACKE built in, and then the separate library need not exist.
      if (tunedOnly && hasLapacke()) break;
      void* handle = dynamic::open(path, binding, reason);
      if (!handle) break;
      handles.push_back(handle);
      identity.libraries.push_back(dynamic::pathOf(handle, path));
    }
    return reason;
  }

  void close() {
    for (; !handles.empty(); handles.pop_back()) dynamic::close(handles.back());
    identity = {};
  }
};

std::atomic<const Libraries*> chosen{nullptr};

/** Calls `ilaver` with room for 64-bit results, and reports whether it used all of it. */
bool readLapackVersion(const Libraries& libraries, std::string& version) {
  using Ilaver = void(std::int64_t*, std::int64_t*, std::int64_t*);
  auto* ilaver = libraries.symbol<Ilaver>("ilaver_");
  if (!ilaver && !libraries.showsFortran()) ilaver = libraries.symbol<Ilaver>("LAPACKE_ilaver");
  if (!ilaver) return false;
  std::int64_t part[3] = {-1, -1, -1};
  ilaver(&part[0], &part[1], &part[2]);
  for (const std::int64_t number : part) {
    if (!version.empty()) version += '.';
    version += std::to_string(static_cast<Int>(number));
  }
  return part[0] >= 0;
}

/** A length whose low half is 3 is negative as a whole, and the index of the largest of no entries is 0. */
bool blasHasWideIntegers(const Libraries& libraries) {
  auto* idamax = libraries.symbol<Int(const std::int64_t*, const double*, const std::int64_t*)>("idamax_");
  const std::int64_t n = -(std::int64_t{1} << 32) + 3, increment = 1;
  const double x[] = {1, 2, 1};
  return idamax && idamax(&n, x, &increment) == 0;
}

/** The first dotted number in a banner such as "OpenBLAS 0.3.21 NO_LAPACKE". */
std::string versionIn(std::string_view banner) {
  const std::size_t start = banner.find_first_of("0123456789");
  if (start == std::string_view::npos) return "unknown";
  return std::string(banner.substr(start, banner.find_first_not_of("0123456789.", start) - start));
}

/** Fills in the identity, and returns why the libraries cannot serve, or nothing. */
std::string examine(Libraries& libraries, bool tunedOnly) {
  Identity& identity = libraries.identity;
  if (readLapackVersion(libraries, identity.lapackVersion) || blasHasWideIntegers(libraries) ||
      (!libraries.hasLapacke() && libraries.symbol("dgesv_64_"))) {
    return "it uses 64-bit integers (ILP64), and only the 32-bit interface (LP64) is supported";
  }
  if (!libraries.hasLapacke()) return "it has no LAPACKE, the C interface to LAPACK";
  if (identity.lapackVersion.empty()) identity.lapackVersion = "unknown";

  identity.name = "other";
  identity.version = identity.lapackVersion;
  identity.kernel = "unknown";
  if (auto* banner = libraries.symbol<void(char*, int)>("MKL_Get_Version_String")) {
    char text[256] = {};
    banner(text, sizeof text - 1);
    identity.name = "mkl";
    identity.version = versionIn(text);
  } else if (auto* config = libraries.symbol<const char*()>("openblas_get_config")) {
    identity.name = "openblas";
    identity.version = versionIn(config());
    if (auto* core = libraries.symbol<const char*()>("openblas_get_corename")) identity.kernel = core();
  } else if (tunedOnly) {
    return "it is neither OpenBLAS nor MKL";
  }
  return {};
}

/** Returns why the libraries cannot serve, or nothing. */
std::string load(Libraries& libraries, const std::vector<std::string>& paths, bool tunedOnly) {
  // Lazily, because a LAPACKE may be newer than the LAPACK behind it.
  std::string reason = libraries.open(paths, tunedOnly, dynamic::Binding::lazy);
  // If there is none at all behind it, the loader must say so before the first call.
  if (reason.empty() && libraries.hasLapacke() && !libraries.showsFortran()) {
    reason = libraries.open(paths, tunedOnly, dynamic::Binding::now);
  }
  return reason.empty() ? examine(libraries, tunedOnly) : reason;
}

/**
 * MKL's generators of general matrices write outside them, and its gemqr and gemlq trust a form of t that it does not
 * document, so that it cannot be checked.
 */
bool isUnsafeInMkl(std::string_view family) {
  return family == "lagge" || family == "latms" || family == "gemqr" || family == "gemlq";
}

}  // namespace

std::string open(const std::vector<std::string>& paths, const std::string& source, bool tunedOnly) {
  static auto* const mutex = new std::mutex;
  const std::lock_guard lock(*mutex);
  if (chosen) return {};
  dynamic::pinSelf();

  Libraries libraries;
  std::string reason = load(libraries, paths, tunedOnly);
  if (const char* kernel = reason.empty() ? betterCoreType(libraries.identity) : nullptr) {
    const CoreTypeRequest request(kernel);
    reason = load(libraries, paths, tunedOnly);
  }
  if (reason.empty()) {
    libraries.identity.source = source;
    chosen = new Libraries(std::move(libraries));
  } else {
    // Left open, they would be taken for the next candidate's libraries of the same name.
    libraries.close();
  }
  return reason;
}

const Identity* identity() {
  const Libraries* libraries = chosen;
  return libraries ? &libraries->identity : nullptr;
}

void* find(const std::string& symbol) {
  const Libraries* libraries = chosen;
  if (!libraries) return nullptr;
  constexpr std::string_view prefix = "LAPACKE_", suffix = "_work";
  // Calling a wrapper whose Fortran routine is absent would end the process in the dynamic loader.
  if (symbol.starts_with(prefix) && symbol.ends_with(suffix) && libraries->showsFortran()) {
    const std::string routine = symbol.substr(prefix.size(), symbol.size() - prefix.size() - suffix.size());
    if (!libraries->symbol((routine + '_').c_str())) return nullptr;
    if (libraries->identity.name == "mkl" && isUnsafeInMkl(std::string_view(routine).substr(1))) return nullptr;
  }
  return libraries->symbol(symbol.c_str());
}

}  // namespace lapack_native::backend
