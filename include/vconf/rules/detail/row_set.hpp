#pragma once

// A set of rows that is emptied after every letter and mostly holds one, so it hashes only once it has grown.

#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/hash_index.hpp"
#include "vconf/rules/detail/values.hpp"

namespace vconf::detail {

class RowSet {
 public:
  [[nodiscard]] Id size() const { return static_cast<Id>(ends_.size()); }
  Values operator[](Id row) const { return {values_.data() + start_of(row), ends_[row] - start_of(row)}; }
  /// For renumbering words. The set must be cleared before it is next added to.
  Slice<Value> edit(Id row) { return {values_.data() + start_of(row), ends_[row] - start_of(row)}; }

  void clear() {
    if (size() > few) [[unlikely]]
      index_ = {};
    values_.clear();
    ends_.clear();
  }

  /// The place of the row that is `tag`, `first` and `second` joined, which must lie outside this set.
  Id add(Value tag, Values first, Values second = {}) {
    values_.push_back(tag);
    append_values(values_, first);
    append_values(values_, second);
    ends_.push_back(values_.size());
    return size() == 1 ? 0 : merge_last();
  }

 private:
  static constexpr Id few = 8;

  [[nodiscard]] std::size_t start_of(Id row) const { return row == 0 ? 0 : ends_[row - 1]; }
  [[nodiscard]] std::uint32_t hash_of(Id row) const {
    return static_cast<std::uint32_t>(hash_bytes((*this)[row].data(), (*this)[row].size() * sizeof(Value)));
  }

  /// Drops the last row if an earlier one equals it, and gives the place of the one that stays.
  [[gnu::noinline]] Id merge_last() {
    const Id last = size() - 1;
    const auto is_twin = [&](Id row) { return same_values((*this)[row], (*this)[last]); };
    Id twin = last > few ? index_.find(hash_of(last), is_twin) : 0;
    while (last <= few && twin < last && !is_twin(twin)) ++twin;
    if (twin < last) {
      values_.truncate(start_of(last));
      ends_.pop_back();
      return twin;
    }
    for (Id row = last == few ? 0 : last; last >= few && row <= last; ++row) index_.insert(hash_of(row), row);
    return last;
  }

  Array<Value> values_;
  Array<std::size_t> ends_;
  HashIndex index_;
};

}  // namespace vconf::detail
