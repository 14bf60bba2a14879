#pragma once

// The values of a model with data, and their types. Every value is one 64-bit integer.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/hash_index.hpp"
#include "vconf/detail/id.hpp"

namespace vconf::detail {

/// A number, 0 or 1 for a truth value, or a word's id in a WordTable.
using Value = std::int64_t;
using Values = Slice<const Value>;

inline constexpr Value least_value = std::numeric_limits<Value>::min();
inline constexpr Value greatest_value = std::numeric_limits<Value>::max();

inline Values values_of(const Array<Value>& row) { return {row.data(), row.size()}; }
inline Values values_after(Values row, std::size_t count) { return {row.data() + count, row.size() - count}; }
inline bool same_values(Values a, Values b) { return std::equal(a.begin(), a.end(), b.begin(), b.end()); }

inline void append_values(Array<Value>& row, Values values) {
  for (const Value value : values) row.push_back(value);
}

/// Numbers the members of enumerations and the values of `text`, so that equal words are equal values.
class WordTable {
 public:
  /// The word must lie outside this table.
  Value intern(std::string_view word) {
    const auto hash = static_cast<std::uint32_t>(hash_bytes(word.data(), word.size()));
    const Id id = index_.find(hash, [&](Id other) { return same_name((*this)[other], word); });
    if (id != none) return id;
    index_.insert(hash, next_id(size()));
    bytes_.append(word);
    starts_.push_back(bytes_.size());
    return size() - 1;
  }

  void reserve(std::size_t count) { index_.reserve(count); }
  [[nodiscard]] Id size() const { return static_cast<Id>(starts_.size() - 1); }

  /// A negative value stands for a word that is none of these, and shows as `_`.
  std::string_view operator[](Value word) const {
    if (word < 0) return "_";
    const auto id = static_cast<std::size_t>(word);
    return {bytes_.data() + starts_[id], starts_[id + 1] - starts_[id]};
  }

 private:
  std::string bytes_;
  Array<std::size_t> starts_{1, 0};
  HashIndex index_;
};

/// The values from `low` to `high`, both included.
struct Interval {
  Value low = least_value;
  Value high = greatest_value;

  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] bool contains(Value value) const { return low <= value && value <= high; }
  /// One less than the number of values, which always fits. Needs an interval that is not empty.
  [[nodiscard]] std::uint64_t width() const {
    return static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low);
  }
  [[nodiscard]] Interval within(Interval other) const { return {std::max(low, other.low), std::min(high, other.high)}; }
  /// The smallest interval that holds both.
  [[nodiscard]] Interval around(Interval other) const {
    if (empty() || other.empty()) return empty() ? other : *this;
    return {std::min(low, other.low), std::max(high, other.high)};
  }
  friend bool operator==(const Interval&, const Interval&) = default;
};

inline constexpr Interval no_values{1, 0};

enum class ValueSort : std::uint8_t { number, truth, word };

struct Type {
  ValueSort sort = ValueSort::number;
  /// Holds every value. Only an enumeration leaves gaps in it.
  Interval range{};
  /// An enumeration's words, in order of id. Empty for every other type.
  std::vector<Value> members{};
  /// Empty unless a `type` line declares it.
  std::string name{};
  /// A constant that the ends of a range depend on, if there is one.
  std::string constant{};

  [[nodiscard]] bool is_text() const { return sort == ValueSort::word && members.empty(); }
  [[nodiscard]] bool contains(Value value) const {
    return range.contains(value) && (members.empty() || std::binary_search(members.begin(), members.end(), value));
  }

  /// The place of the last value when they are counted from 0. For `text` it is 2^64 - 1.
  [[nodiscard]] std::uint64_t last_index() const { return members.empty() ? range.width() : members.size() - 1; }
  [[nodiscard]] Value at(std::uint64_t index) const {
    return members.empty() ? static_cast<Value>(static_cast<std::uint64_t>(range.low) + index) : members[index];
  }
  /// Needs a value of this type.
  [[nodiscard]] std::uint64_t index_of(Value value) const {
    if (members.empty()) return Interval{range.low, value}.width();
    return static_cast<std::uint64_t>(std::lower_bound(members.begin(), members.end(), value) - members.begin());
  }
};

}  // namespace vconf::detail
