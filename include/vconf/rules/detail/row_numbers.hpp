#pragma once

// Dense ids for the states and stack symbols that a search meets. Each is a row of values and the flag of `clear`.

#include <bit>
#include <cstddef>
#include <cstdint>

#include "vconf/detail/array.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/hash_index.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

/// A row that is only a name below `plain` has that name as its id, so a model without values needs no hashing.
class RowNumbers {
 public:
  RowNumbers(Id plain, bool has_flags) : plain_(has_flags ? 0 : plain), has_flags_(has_flags) {}

  [[nodiscard]] Id size() const { return plain_ + rows_.size(); }

  Id id_of(Values row, bool flag) {
    if (row.size() == 1 && row[0] < plain_) return Rules::name_in(row);
    if (!has_flags_) return plain_ + rows_.intern(row);
    flagged_.clear();
    append_values(flagged_, row);
    flagged_.push_back(flag ? 1 : 0);
    return rows_.intern(flagged_);
  }

  /// Copies the row, and gives the flag.
  bool write_row(Id id, Array<Value>& row) const {
    row.clear();
    id < plain_ ? row.push_back(id) : append_values(row, rows_[id - plain_]);
    if (!has_flags_) return false;
    const bool flag = row.back() != 0;
    row.pop_back();
    return flag;
  }

  [[nodiscard]] Id name_of(Id id) const { return id < plain_ ? id : Rules::name_in(rows_[id - plain_]); }

 private:
  Id plain_;
  bool has_flags_;
  SequenceTable<Value> rows_;
  Array<Value> flagged_;
};

/// As RowNumbers, for states. The first variables, as many as fit in 32 bits, are packed beside the id of the rest of
/// the row. The rests are then few, and a state costs one word and mostly one cache miss.
class StateNumbers {
 public:
  explicit StateNumbers(const Rules& rules)
      : fields_(fields_of(rules)),
        rests_(fields_.size() == rules.variables.size() ? rules.places.size() : 0, rules.has_clear) {
    for (const Bits field : fields_) bits_ += field.count;
  }

  [[nodiscard]] Id size() const { return fields_.empty() ? rests_.size() : static_cast<Id>(keys_.size()); }

  Id id_of(Values row, bool flag) {
    if (fields_.empty()) return rests_.id_of(row, flag);
    rest_.clear();
    rest_.push_back(row[0]);
    append_values(rest_, values_after(row, 1 + fields_.size()));
    std::uint64_t key = rests_.id_of(values_of(rest_), flag);
    for (std::size_t at = fields_.size(); at-- > 0;) {
      key = (key << fields_[at].count) | Interval{fields_[at].low, row[1 + at]}.width();
    }
    // No two short keys have one hash, so while there are no others the hash alone is proof.
    are_keys_short_ = are_keys_short_ && key >> 32U == 0;
    const std::uint32_t hash = hash_of(key);
    Id id = index_.find(hash, [&](Id other) { return are_keys_short_ || keys_[other] == key; });
    if (id == none) {
      id = next_id(keys_.size());
      keys_.push_back(key);
      index_.insert(hash, id);
    }
    return id;
  }

  bool write_row(Id id, Array<Value>& row) const {
    if (fields_.empty()) return rests_.write_row(id, row);
    std::uint64_t key = keys_[id];
    const bool flag = rests_.write_row(static_cast<Id>(key >> bits_), row);
    const std::size_t rest_size = row.size();
    row.resize(rest_size + fields_.size());
    for (std::size_t at = rest_size; at-- > 1;) row[at + fields_.size()] = row[at];
    for (std::size_t at = 0; at < fields_.size(); ++at) {
      row[1 + at] = fields_[at].low + static_cast<Value>(key & ((std::uint64_t{1} << fields_[at].count) - 1));
      key >>= fields_[at].count;
    }
    return flag;
  }

  [[nodiscard]] Id name_of(Id id) const {
    return rests_.name_of(fields_.empty() ? id : static_cast<Id>(keys_[id] >> bits_));
  }

 private:
  struct Bits {
    Value low;
    unsigned count;
  };

  static Array<Bits> fields_of(const Rules& rules) {
    Array<Bits> fields;
    unsigned total = 0;
    for (const Variable& variable : rules.variables) {
      const Interval range = rules.types[variable.type].range;
      const auto count = static_cast<unsigned>(std::bit_width(range.width()));
      total += count;
      if (total > 32) break;
      fields.push_back({range.low, count});
    }
    return fields;
  }

  /// Every step can be undone on 32 bits. Keys that differ only in their last two bits stay neighbours.
  static std::uint32_t hash_of(std::uint64_t key) {
    constexpr std::uint32_t low_30 = (1U << 30U) - 1;
    std::uint32_t hash = (static_cast<std::uint32_t>(key) >> 2U) ^ static_cast<std::uint32_t>(mix(key >> 32U));
    hash = (hash * 0x9E3779B1U) & low_30;
    hash = ((hash ^ (hash >> 15U)) * 0x85EBCA6BU) & low_30;
    return ((hash ^ (hash >> 15U)) << 2U) | (static_cast<std::uint32_t>(key) & 3U);
  }

  /// Past the neighbours that hash_of makes, and prime to them, so that keys which all end alike use every slot.
  static constexpr std::size_t stride = 5;

  Array<Bits> fields_;
  unsigned bits_ = 0;
  RowNumbers rests_;
  Array<std::uint64_t> keys_;
  HashIndex index_{stride};
  bool are_keys_short_ = true;
  Array<Value> rest_;
};

}  // namespace vconf::detail
