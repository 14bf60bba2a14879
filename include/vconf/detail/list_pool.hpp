#pragma once

#include <algorithm>
#include <cstddef>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"

namespace vconf::detail {

/// Many growing lists, numbered densely, each contiguous within one shared array.
template <Plain T>
class ListPool {
 public:
  /// A list that was never added to is empty. The slice lasts until the next push_back to any list.
  Slice<T> operator[](Id list) {
    if (list >= lists_.size()) return {};
    return {values_.data() + lists_[list].start, lists_[list].size};
  }

  Slice<const T> operator[](Id list) const {
    if (list >= lists_.size()) return {};
    return {values_.data() + lists_[list].start, lists_[list].size};
  }

  [[gnu::noinline]] void push_back(Id list, T value) {
    Extent& extent = lists_.grow_to(list);
    if (extent.size == extent.capacity) move_to_end(extent);
    values_[extent.start + extent.size++] = value;
  }

  /// Lengthens a list to `size`, with values that the caller must set. If that throws, the list is as it was.
  void extend(Id list, std::size_t size) {
    Extent& extent = lists_.grow_to(list);
    while (extent.capacity < size) move_to_end(extent);
    extent.size = static_cast<Id>(size);
  }

  void truncate(Id list, std::size_t size) {
    if (list < lists_.size()) lists_[list].size = static_cast<Id>(size);
  }

 private:
  struct Extent {
    std::size_t start;
    Id size, capacity;
  };

  [[gnu::noinline]] void move_to_end(Extent& extent) {
    const Id capacity = next_id(std::max<std::size_t>(1, std::size_t{2} * extent.capacity));
    const std::size_t start = values_.size();
    values_.resize(start + capacity);
    for (Id index = 0; index < extent.size; ++index) values_[start + index] = values_[extent.start + index];
    extent = {start, extent.size, capacity};
  }

  Array<Extent> lists_;
  Array<T> values_;
};

}  // namespace vconf::detail
