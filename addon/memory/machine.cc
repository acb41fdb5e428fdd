#include "memory/machine.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>

#ifdef _WIN32
#include <windows.h>
#else
#include <unistd.h>
#endif

namespace lapack_native::memory {

#if defined(__linux__)

namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/** The text of a file, after a line break, so that every line starts with one. */
std::string contentsOf(const std::string& path) {
  std::string text = "\n";
  if (std::FILE* file = std::fopen(path.c_str(), "re")) {
    char chunk[4096];
    while (const std::size_t count = std::fread(chunk, 1, sizeof chunk, file)) text.append(chunk, count);
    std::fclose(file);
  }
  return text;
}

/** The number on the line that starts with `key`. */
double numberAfter(const std::string& text, const std::string& key, double otherwise) {
  const std::size_t at = text.find("\n" + key);
  if (at == std::string::npos) return otherwise;
  const char* digits = text.c_str() + at + 1 + key.size();
  char* end = nullptr;
  const double number = std::strtod(digits, &end);
  return end == digits ? otherwise : number;
}

/** How each version of control groups names things. */
struct Hierarchy {
  const char *entry, *root, *limit, *usage, *statistics;
};
constexpr Hierarchy kHierarchies[] = {
    {"\n0::", "/sys/fs/cgroup", "/memory.max", "/memory.current", ""},
    {":memory:", "/sys/fs/cgroup/memory", "/memory.limit_in_bytes", "/memory.usage_in_bytes", "total_"}};

double freeInGroup(const Hierarchy& names, const std::string& folder) {
  const double limit = numberAfter(contentsOf(folder + names.limit), "", kUnlimited);
  if (limit > 0x1p62) return kUnlimited;
  // Cached files count as used, but give way.
  const std::string statistics = contentsOf(folder + "/memory.stat"), prefix = names.statistics;
  const double cached =
      numberAfter(statistics, prefix + "inactive_file ", 0) + numberAfter(statistics, prefix + "active_file ", 0);
  return limit - numberAfter(contentsOf(folder + names.usage), "", 0) + cached;
}

}  // namespace

double freeBytes() {
  const std::string machine = contentsOf("/proc/meminfo"), groups = contentsOf("/proc/self/cgroup");
  double free = 1024 * (numberAfter(machine, "MemAvailable:", kUnlimited) + numberAfter(machine, "SwapFree:", 0));
  for (const Hierarchy& names : kHierarchies) {
    const std::string entry = names.entry;
    const std::size_t at = groups.find(entry);
    if (at == std::string::npos) continue;
    const std::size_t start = at + entry.size();
    std::string group = groups.substr(start, groups.find('\n', start) - start);
    for (;; group.erase(group.rfind('/'))) {
      free = std::min(free, freeInGroup(names, names.root + group));
      if (group.find('/') == std::string::npos) break;
    }
  }
  return free;
}

#elif defined(_WIN32)

double freeBytes() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  GlobalMemoryStatusEx(&status);
  return static_cast<double>(status.ullAvailPageFile);
}

#else

// macOS compresses and swaps on demand, so what it calls free says little.
double freeBytes() { return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)); }

#endif

}  // namespace lapack_native::memory
