#pragma once

#include <algorithm>

#include "kernels/table.h"
#include "memory/scratch.h"

namespace lapack_native {

/** An array of plain data that needs no allocation while it is small. It is uninitialised unless a value is given. */
template <class T>
class Buffer {
 public:
  Buffer() {}
  explicit Buffer(Index count) { reserve(count); }
  Buffer(Index count, T value) { std::fill_n(reserve(count), count, value); }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  /** Makes room for `count` elements. The contents are lost if it has to grow. */
  T* reserve(Index count) {
    if (count > capacity_) {
      heap_ = {};
      heap_ = Scratch<T>(static_cast<std::size_t>(count));
      data_ = heap_.data();
      capacity_ = count;
    }
    return data_;
  }

  T* data() const { return data_; }
  T& operator[](Index i) const { return data_[i]; }

 private:
  alignas(16) unsigned char local_[512];
  Scratch<T> heap_;
  T* data_ = reinterpret_cast<T*>(local_);
  Index capacity_ = sizeof local_ / sizeof(T);
};

}  // namespace lapack_native
