#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "vconf/detail/array.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/hash_index.hpp"
#include "vconf/detail/id.hpp"

namespace vconf::detail {

/// Numbers distinct sequences of plain values in order of first sight, and stores them end to end.
template <Plain T>
  requires std::has_unique_object_representations_v<T>
class SequenceTable {
 public:
  /// `values` must lie outside this table. Slices from operator[] do not outlive the call.
  template <class Values>
    requires requires(const Values& values) { Slice<const T>{values.data(), values.size()}; }
  Id intern(const Values& values) {
    return intern(Slice<const T>{values.data(), values.size()});
  }

  [[gnu::noinline]] Id intern(Slice<const T> values) {
    const std::size_t bytes = values.size() * sizeof(T);
    const auto hash = static_cast<std::uint32_t>(hash_bytes(values.begin(), bytes));
    Id id = index_.find(hash, [&](Id other) {
      const Slice<const T> stored = (*this)[other];
      return stored.size() == values.size() &&
             (values.empty() || std::memcmp(stored.begin(), values.begin(), bytes) == 0);
    });
    if (id == none) {
      id = next_id(size());
      for (const T& value : values) values_.push_back(value);
      starts_.push_back(values_.size());
      index_.insert(hash, id);
    }
    return id;
  }

  [[nodiscard]] Id size() const { return static_cast<Id>(starts_.size() - 1); }
  Slice<const T> operator[](Id id) const { return {values_.data() + starts_[id], starts_[id + 1] - starts_[id]}; }

 private:
  Array<T> values_;
  Array<std::size_t> starts_{1, 0};
  HashIndex index_;
};

}  // namespace vconf::detail
