// Whole pages from the operating system.
#pragma once

#include <cstddef>

namespace lapack_native::pages {

enum class Access { none, read, write };

std::size_t size();

/** Zeroed and writable, before `tail` bytes that can only be read and take no memory. Throws std::bad_alloc. */
void* map(std::size_t bytes, std::size_t tail = 0);
/** `bytes` includes the tail. */
void unmap(void* data, std::size_t bytes);
void limit(void* data, std::size_t bytes, Access access);
void preferHuge(void* data, std::size_t bytes);

}  // namespace lapack_native::pages
