#include "memory/guarded.h"

#include <algorithm>
#include <cstring>
#include <map>
#include <mutex>
#include <new>

#include "memory/pages.h"

namespace lapack_native {
namespace {

// Wide enough that a column too many, at a padded stride, does not step over it.
constexpr std::size_t kMoat = std::size_t{64} << 10;
// Every byte is filled, so a sweep that passes a wild size would otherwise exhaust the memory.
constexpr std::size_t kLargest = std::size_t{256} << 20;
constexpr std::size_t kLargestKept = std::size_t{256} << 10;

/** Runs of pages between two moats. The small ones are reused, since mapping them would take most of a sweep's time. */
class Islands {
 public:
  std::byte* take(std::size_t bytes) {
    if (bytes > kLargest) throw std::bad_alloc();
    const std::lock_guard lock(mutex_);
    if (auto kept = kept_.extract(bytes)) return kept.mapped();
    auto* mapping = static_cast<std::byte*>(pages::map(bytes + 2 * kMoat));
    pages::limit(mapping, kMoat, pages::Access::none);
    pages::limit(mapping + kMoat + bytes, kMoat, pages::Access::none);
    return mapping + kMoat;
  }

  void giveBack(std::byte* first, std::size_t bytes) {
    if (bytes > kLargestKept) return pages::unmap(first - kMoat, bytes + 2 * kMoat);
    const std::lock_guard lock(mutex_);
    kept_.emplace(bytes, first);
  }

 private:
  std::mutex mutex_;
  std::multimap<std::size_t, std::byte*> kept_;
};

Islands& islands() {
  static auto* const instance = new Islands;
  return *instance;
}

bool isFill(const std::byte* begin, const std::byte* end) {
  if (begin == end) return true;
  return *begin == GuardedBlock::kFill && std::memcmp(begin, begin + 1, static_cast<std::size_t>(end - begin - 1)) == 0;
}

}  // namespace

GuardedBlock::GuardedBlock(std::size_t bytes, Guard guard, Margins margins)
    : bytes_(bytes),
      usable_((margins.before + bytes + margins.after + pages::size() - 1) / pages::size() * pages::size()),
      first_(islands().take(usable_)),
      data_(first_ + (guard == Guard::end ? usable_ - margins.after - bytes : margins.before)) {
  std::fill_n(first_, usable_, kFill);
}

GuardedBlock::~GuardedBlock() {
  if (sealed_) pages::limit(first_, usable_, pages::Access::write);
  islands().giveBack(first_, usable_);
}

void GuardedBlock::seal() {
  pages::limit(first_, usable_, pages::Access::read);
  sealed_ = true;
}

bool GuardedBlock::intact() const { return isFill(first_, data_) && isFill(data_ + bytes_, first_ + usable_); }

}  // namespace lapack_native
