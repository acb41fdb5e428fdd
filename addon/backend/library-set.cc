#include "backend/library-set.h"

#include <cstdint>
#include <cstdio>
#include <string_view>
#include <tuple>

#include "backend/dynamic.h"
#include "backend/isolation.h"
#include "backend/scalar.h"

namespace lapack_native::backend {
namespace {

using dynamic::Binding;
using dynamic::Scope;

/** Returns why one could not be opened, or nothing. */
std::string open(LibrarySet& libraries, const std::vector<std::string>& paths, bool tunedOnly, Binding binding,
                 bool global) {
  libraries.close();
  std::string reason;
  for (const std::string& path : paths) {
    // A system's OpenBLAS may have LAPACKE built in, and then the separate library need not exist.
    if (tunedOnly && libraries.hasLapacke()) break;
    void* handle = dynamic::open(path, binding, global ? Scope::global : scopeFor(path), reason);
    if (!handle) break;
    libraries.handles.push_back(handle);
    libraries.identity.libraries.push_back(dynamic::pathOf(handle, path));
  }
  return reason;
}

/** Calls `ilaver` with room for 64-bit results, and reports whether it used all of it. */
bool readLapackVersion(const LibrarySet& libraries, std::string& version) {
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
bool blasHasWideIntegers(const LibrarySet& libraries) {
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
std::string examine(LibrarySet& libraries, bool tunedOnly) {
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

}  // namespace

void* LibrarySet::address(const char* name) const {
  for (void* handle : handles) {
    if (void* found = dynamic::symbol(handle, name)) return found;
  }
  return nullptr;
}

std::string LibrarySet::load(const std::vector<std::string>& paths, bool tunedOnly) {
  // Lazily, because a LAPACKE may be newer than the LAPACK behind it.
  std::string reason = open(*this, paths, tunedOnly, Binding::lazy, false);
  // One that does not name the libraries that it needs can find those before it only among the global symbols.
  const bool global = !tunedOnly && !handles.empty() && reason.find("undefined symbol") != std::string::npos;
  if (global) reason = open(*this, paths, tunedOnly, Binding::lazy, true);
  // If there is no LAPACK at all behind it, the loader must say so before the first call.
  if (reason.empty() && hasLapacke() && !showsFortran()) reason = open(*this, paths, tunedOnly, Binding::now, global);
  if (reason.empty() && isCaptured(*this)) return "its calls would go to another OpenBLAS that this process has loaded";
  return reason.empty() ? examine(*this, tunedOnly) : reason;
}

void LibrarySet::close() {
  for (; !handles.empty(); handles.pop_back()) dynamic::close(handles.back());
  identity = {};
}

bool isOlder(const std::string& version, const std::string& than) {
  const auto parts = [](const std::string& text) {
    int major = 0, minor = 0, patch = 0;
    std::sscanf(text.c_str(), "%4d.%4d.%4d", &major, &minor, &patch);
    return std::tuple(major, minor, patch);
  };
  return parts(version) < parts(than);
}

}  // namespace lapack_native::backend
