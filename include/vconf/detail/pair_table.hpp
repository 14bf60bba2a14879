#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>

#include "vconf/detail/array.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/id.hpp"

namespace vconf::detail {

/// A map from pairs of ids to ids, where the first of a pair comes from a dense range.
///
/// In most models a state has one or two partners. Those lie in an array indexed by the first id, which keeps the
/// locality of the model itself; only further partners go to a hash table.
class PairMap {
 public:
  /// The value of a pair, which is `none` until the caller sets it. The reference lasts until the next call.
  [[gnu::noinline]] Id& at(Id first, Id second) {
    Near& near = near_.grow_to(first, {{none, none}, {none, none}});
    if (near.a.second == second) return near.a.value;
    if (near.b.second == second) return near.b.value;
    if (near.b.value != none) return far_at(first, second);
    Partner& free = near.a.value == none ? near.a : near.b;
    free.second = second;
    return free.value;
  }

  /// The value of a pair, or `none`.
  [[nodiscard]] Id find(Id first, Id second) const {
    if (first >= near_.size()) return none;
    const Near& near = near_[first];
    if (near.a.second == second) return near.a.value;
    if (near.b.second == second) return near.b.value;
    return near.b.value == none || far_.empty() ? none : far_[far_index(first, second)].value;
  }

  void prefetch(Id first) const { near_.prefetch(first); }

  /// Adds a pair to the map used as a set. True if it is new.
  bool insert(Id first, Id second) {
    Id& value = at(first, second);
    const bool fresh = value == none;
    value = 0;
    return fresh;
  }

 private:
  struct Partner {
    Id second, value;
  };
  struct Near {
    Partner a, b;
  };
  struct Far {
    Id first, second, value;
  };

  [[nodiscard]] std::size_t far_index(Id first, Id second) const {
    const std::size_t mask = far_.size() - 1;
    for (std::size_t at = mix((std::uint64_t{first} << 32U) | second) & mask;; at = (at + 1) & mask) {
      const Far& slot = far_[at];
      if ((slot.first == first && slot.second == second) || slot.first == none) return at;
    }
  }

  Id& far_at(Id first, Id second) {
    if (2 * far_count_ >= far_.size()) [[unlikely]]
      grow();
    Far& slot = far_[far_index(first, second)];
    if (slot.first == none) {
      slot = {first, second, none};
      ++far_count_;
    }
    return slot.value;
  }

  [[gnu::noinline]] void grow() {
    Array<Far> old(far_.empty() ? 16 : 2 * far_.size(), {none, none, none});
    old.swap(far_);
    for (const Far& slot : old) {
      if (slot.first != none) far_[far_index(slot.first, slot.second)] = slot;
    }
  }

  Array<Near> near_;
  Array<Far> far_;
  std::size_t far_count_ = 0;
};

struct IdPair {
  Id first, second;
  friend auto operator<=>(const IdPair&, const IdPair&) = default;
};

/// Numbers distinct pairs of ids in order of first sight. The first of a pair comes from a dense range.
class PairTable {
 public:
  [[gnu::noinline]] Id intern(Id first, Id second) {
    Id& id = ids_.at(first, second);
    if (id == none) {
      id = next_id(pairs_.size());
      pairs_.push_back({first, second});
    }
    return id;
  }

  void prefetch(Id first) const { ids_.prefetch(first); }
  [[nodiscard]] Id size() const { return static_cast<Id>(pairs_.size()); }
  IdPair operator[](Id id) const { return pairs_[id]; }

 private:
  PairMap ids_;
  Array<IdPair> pairs_;
};

}  // namespace vconf::detail
