#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>
#include <type_traits>

#include "vconf/detail/block.hpp"
#include "vconf/detail/sort_plain.hpp"

namespace vconf::detail {

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

/// All of an Array that does not depend on its type, so that it is compiled once.
class UntypedArray {
 public:
  UntypedArray() = default;
  [[gnu::noinline]] UntypedArray(const UntypedArray& other) : size_(other.size_), unit_(other.unit_) {
    if (size_ == 0) return;
    block_ = grown({}, size_ * unit_);
    std::memcpy(block_.data, other.block_.data, size_ * unit_);
  }
  [[gnu::noinline]] UntypedArray(UntypedArray&& other) noexcept { swap(other); }
  [[gnu::noinline]] UntypedArray& operator=(const UntypedArray& other) {
    if (this != &other) UntypedArray(other).swap(*this);
    return *this;
  }
  [[gnu::noinline]] UntypedArray& operator=(UntypedArray&& other) noexcept {
    UntypedArray(static_cast<UntypedArray&&>(other)).swap(*this);
    return *this;
  }
  [[gnu::noinline]] ~UntypedArray() { release(block_); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  void pop_back() { --size_; }
  void clear() { size_ = 0; }
  void truncate(std::size_t size) { size_ = size; }

  void swap(UntypedArray& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(size_, other.size_);
    std::swap(unit_, other.unit_);
  }

 protected:
  void make_room(std::size_t count, std::size_t unit) {
    if (count * unit > block_.size) [[unlikely]]
      grow(count, unit);
  }

  Block block_;
  std::size_t size_ = 0;

 private:
  [[gnu::noinline]] void grow(std::size_t count, std::size_t unit) {
    block_ = grown(block_, std::max(count, size_ + (size_ / 2) + 8) * unit);
    unit_ = unit;
  }

  std::size_t unit_ = 0;
};

/// A vector of plain values in a Block, so it grows in place and counts towards memory limits.
template <Plain T>
class Array : public UntypedArray {
 public:
  Array() = default;
  explicit Array(std::size_t size, T fill = T{}) { resize(size, fill); }
  explicit Array(std::span<const T> values) { append(values); }

  [[nodiscard]] T* data() { return static_cast<T*>(block_.data); }
  [[nodiscard]] const T* data() const { return static_cast<const T*>(block_.data); }
  [[nodiscard]] T* begin() { return static_cast<T*>(block_.data); }
  [[nodiscard]] const T* begin() const { return static_cast<const T*>(block_.data); }
  [[nodiscard]] T* end() { return begin() + size_; }
  [[nodiscard]] const T* end() const { return begin() + size_; }
  [[nodiscard]] T& back() { return (*this)[size_ - 1]; }
  [[nodiscard]] const T& back() const { return (*this)[size_ - 1]; }
  T& operator[](std::size_t index) { return static_cast<T*>(block_.data)[index]; }
  const T& operator[](std::size_t index) const { return static_cast<const T*>(block_.data)[index]; }

  /// A hint that the entry, if there is one, will soon be read.
  void prefetch(std::size_t index) const {
    if (index < size_) prefetch_memory(&(*this)[index]);
  }

  void reserve(std::size_t capacity) { make_room(capacity, sizeof(T)); }

  void push_back(T value) {
    make_room(size_ + 1, sizeof(T));
    static_cast<T*>(block_.data)[size_++] = value;
  }

  /// `values` must lie outside this array.
  [[gnu::noinline]] void append(std::span<const T> values) {
    for (std::size_t index = 0; index < values.size(); ++index) push_back(values[index]);
  }

  [[gnu::noinline]] void resize(std::size_t size, T fill = T{}) {
    make_room(size, sizeof(T));
    T* const values = static_cast<T*>(block_.data);
    for (std::size_t index = size_; index < size; ++index) values[index] = fill;
    size_ = size;
  }

  /// The entry at `index`, after growing to hold it.
  T& grow_to(std::size_t index, T fill = T{}) {
    if (index >= size_) resize(index + 1, fill);
    return (*this)[index];
  }

  [[gnu::noinline]] void sort_and_deduplicate() {
    T* const values = data();
    sort_plain(values, size_);
    std::size_t kept = 0;
    for (std::size_t index = 0; index < size_; ++index) {
      if (kept == 0 || values[kept - 1] < values[index]) values[kept++] = values[index];
    }
    size_ = kept;
  }
};

/// Values in a row that something else owns. It is std::span cut down to what compiles quickly.
template <Plain T>
struct Slice {
  T* first = nullptr;
  std::size_t count = 0;

  [[nodiscard]] T* data() const { return first; }
  [[nodiscard]] T* begin() const { return first; }
  [[nodiscard]] T* end() const { return first + count; }
  [[nodiscard]] std::size_t size() const { return count; }
  [[nodiscard]] bool empty() const { return count == 0; }
  [[nodiscard]] T& back() const { return first[count - 1]; }
  T& operator[](std::size_t index) const { return first[index]; }
};

}  // namespace vconf::detail
