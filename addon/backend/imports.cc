#include "backend/imports.h"

#if defined(__ELF__) && defined(__linux__)

#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <span>
#include <string_view>

#ifdef __GLIBC__
extern "C" void __cxa_finalize(void* library);
#endif

namespace lapack_native::dynamic {
namespace {

// A library that was compiled without a PLT, as conda-forge's are, calls through relocations of this type.
#if defined(__x86_64__)
constexpr std::size_t kGlobalData = R_X86_64_GLOB_DAT;
#elif defined(__aarch64__)
constexpr std::size_t kGlobalData = R_AARCH64_GLOB_DAT;
#else
constexpr std::size_t kGlobalData = SIZE_MAX;
#endif

/** The symbol's index lies above this many bits of `r_info`, and the relocation's type in them. */
constexpr int kTypeBits = sizeof(void*) == 8 ? 32 : 8;

struct Relocation {
  void** slot;
  const char* name;
  const ElfW(Sym) & symbol;
  bool isImport;
};

}  // namespace

std::optional<ImportTable> ImportTable::containing(const void* address) {
  struct Search {
    const void* address;
    ImportTable table;
  } search{address, {}};
  const auto examine = [](dl_phdr_info* library, std::size_t, void* context) -> int {
    auto& [wanted, table] = *static_cast<Search*>(context);
    table = {};
    table.base_ = library->dlpi_addr;
    for (const auto& segment : std::span(library->dlpi_phdr, library->dlpi_phnum)) {
      const Range range{table.base_ + segment.p_vaddr, table.base_ + segment.p_vaddr + segment.p_memsz};
      if (segment.p_type == PT_DYNAMIC) table.dynamic_ = range.start;
      if (segment.p_type == PT_GNU_RELRO) table.readOnly_ = range;
      if (segment.p_type == PT_LOAD) table.whole_ = {table.whole_.end ? table.whole_.start : range.start, range.end};
    }
    return table.dynamic_ && table.contains(wanted);
  };
  return dl_iterate_phdr(examine, &search) ? std::optional(search.table) : std::nullopt;
}

bool ImportTable::contains(const void* address) const {
  const auto place = reinterpret_cast<std::uintptr_t>(address);
  return place >= whole_.start && place < whole_.end;
}

template <class Visit>
void ImportTable::forEachRelocation(Visit visit) const {
  std::uintptr_t values[DT_JMPREL + 1] = {};
  for (auto* entry = reinterpret_cast<const ElfW(Dyn)*>(dynamic_); entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag > 0 && entry->d_tag <= DT_JMPREL) values[entry->d_tag] = entry->d_un.d_val;
  }
  // glibc has added the base to these already, and musl has not.
  const auto address = [&](int tag) { return values[tag] < base_ ? values[tag] + base_ : values[tag]; };
  const auto* symbols = reinterpret_cast<const ElfW(Sym)*>(address(DT_SYMTAB));
  const auto* names = reinterpret_cast<const char*>(address(DT_STRTAB));
  const auto walk = [&](int table, std::size_t bytes, std::size_t step) {
    for (std::size_t offset = 0; offset < bytes; offset += step) {
      const auto& entry = *reinterpret_cast<const ElfW(Rel)*>(address(table) + offset);
      const std::size_t index = entry.r_info >> kTypeBits, type = entry.r_info - (index << kTypeBits);
      visit(Relocation{reinterpret_cast<void**>(base_ + entry.r_offset), names + symbols[index].st_name, symbols[index],
                       index != 0 && (table == DT_JMPREL || type == kGlobalData)});
    }
  };
  walk(DT_RELA, values[DT_RELASZ], sizeof(ElfW(Rela)));
  walk(DT_JMPREL, values[DT_PLTRELSZ], values[DT_PLTREL] == DT_RELA ? sizeof(ElfW(Rela)) : sizeof(ElfW(Rel)));
}

void ImportTable::rebind(const std::function<void*(const Import&)>& choose) const {
  // The loader has made the whole pages of this range read-only.
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  const std::uintptr_t start = readOnly_.start / page * page, bytes = readOnly_.end / page * page - start;
  if (bytes > 0 && mprotect(reinterpret_cast<void*>(start), bytes, PROT_READ | PROT_WRITE) != 0) return;
  forEachRelocation([&](const Relocation& relocation) {
    if (!relocation.isImport) return;
    const auto& symbol = relocation.symbol;
    const bool defines = symbol.st_shndx != SHN_UNDEF && ELF64_ST_TYPE(symbol.st_info) == STT_FUNC;
    void* const own = defines ? reinterpret_cast<void*>(base_ + symbol.st_value) : nullptr;
    void* const chosen = choose({relocation.name, *relocation.slot, own});
    if (chosen && chosen != *relocation.slot) *relocation.slot = chosen;
  });
  if (bytes > 0) mprotect(reinterpret_cast<void*>(start), bytes, PROT_READ);
}

// glibc files the handlers under the library's `__dso_handle`, a word that points to itself, and `__cxa_finalize` drops
// what is filed under a handle. It would also run what the library has given to `atexit`, so there must be none of
// that.
bool ImportTable::dropForkHandlers() const {
#ifdef __GLIBC__
  bool registers = false, hasExitHandlers = false, dropped = false;
  forEachRelocation([&](const Relocation& relocation) {
    if (!relocation.isImport || relocation.name[0] != '_') return;
    registers |= std::string_view(relocation.name) == "__register_atfork";
    hasExitHandlers |= std::string_view(relocation.name) == "__cxa_atexit";
  });
  if (!registers || hasExitHandlers) return false;
  forEachRelocation([&](const Relocation& relocation) {
    if (relocation.name[0] != '\0' || !contains(relocation.slot) || *relocation.slot != relocation.slot) return;
    __cxa_finalize(relocation.slot);
    dropped = true;
  });
  return dropped;
#else
  return false;
#endif
}

}  // namespace lapack_native::dynamic

#else

namespace lapack_native::dynamic {

std::optional<ImportTable> ImportTable::containing(const void*) { return std::nullopt; }
bool ImportTable::contains(const void*) const { return false; }
void ImportTable::rebind(const std::function<void*(const Import&)>&) const {}
bool ImportTable::dropForkHandlers() const { return false; }

}  // namespace lapack_native::dynamic

#endif
