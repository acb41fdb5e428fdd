#include "memory/guarded.h"

#include <algorithm>

#include "memory/pages.h"

namespace lapack_native {
namespace {

// Wide enough that a column too many, at a padded stride, does not step over it.
constexpr std::size_t kMoat = std::size_t{64} << 10;

}  // namespace

GuardedBlock::GuardedBlock(std::size_t bytes, Guard guard)
    : usable_((bytes + pages::size() - 1) / pages::size() * pages::size()),
      mapping_(static_cast<std::byte*>(pages::map(usable_ + 2 * kMoat))),
      data_(mapping_ + kMoat + (guard == Guard::end ? usable_ - bytes : 0)) {
  pages::limit(mapping_, kMoat, pages::Access::none);
  pages::limit(mapping_ + kMoat + usable_, kMoat, pages::Access::none);
  std::fill_n(data_, bytes, kFill);
}

GuardedBlock::~GuardedBlock() { pages::unmap(mapping_, usable_ + 2 * kMoat); }

void GuardedBlock::seal() const { pages::limit(mapping_ + kMoat, usable_, pages::Access::read); }

}  // namespace lapack_native
