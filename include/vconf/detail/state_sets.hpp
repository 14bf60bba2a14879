#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/bit_matrix.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/detail/sequence_table.hpp"

namespace vconf::detail {

/// Gives each distinct set of states a number, as a subset construction needs. A set is stored as a bit set with its
/// zero words left out, which suits both a dense set of thirty states and a few states among a million. Gather one with
/// add and add_all; finish then gives its number.
class StateSets {
 public:
  static constexpr Id empty = 0;

  /// `below` may be a strict order on the states, which must outlive this: in each state's row, those below it. A set
  /// then keeps only its highest states, and stands for them and all below them.
  explicit StateSets(const BitMatrix* below = nullptr) : below_(below) {
    if (below != nullptr) closures_ = below->with_no_rows();
    finish();
  }

  /// True if the state is new to the set being gathered.
  bool add(Id state) { return add_bits(state / word_bits, std::uint64_t{1} << (state % word_bits)); }

  void add_all(Id set) {
    for (const Chunk& chunk : sets_[set]) add_bits(chunk.index, chunk.bits);
  }

  [[gnu::noinline]] Id finish() {
    touched_.sort_and_deduplicate();
    chunks_.clear();
    for (const Id index : touched_) chunks_.push_back({index, std::exchange(gathered_[index], 0)});
    touched_.clear();
    if (below_ != nullptr) keep_highest();
    return sets_.intern(chunks_);
  }

  /// Drops the set being gathered.
  void abandon() {
    for (const Id index : touched_) gathered_[index] = 0;
    touched_.clear();
  }

  /// Replaces the contents of `states`.
  [[gnu::noinline]] void list(Id set, Array<Id>& states) const {
    states.clear();
    for (const Chunk& chunk : sets_[set]) {
      for (std::uint64_t bits = chunk.bits; bits != 0; bits &= bits - 1) {
        states.push_back(lowest_state(chunk.index, bits));
      }
    }
  }

  [[nodiscard]] bool is_within(Id part, Id whole) const {
    if (part == whole) return true;
    if (below_ != nullptr) {
      const std::uint64_t* const covered = closures_.row(whole);
      const Slice<const Chunk> own = sets_[part];
      const Chunk* chunk = own.begin();
      while (chunk != own.end() && (chunk->bits & ~covered[chunk->index]) == 0) ++chunk;
      return chunk == own.end();
    }
    const Slice<const Chunk> chunks = sets_[whole];
    const Chunk* other = chunks.begin();
    for (const Chunk& chunk : sets_[part]) {
      while (other != chunks.end() && other->index < chunk.index) ++other;
      if (other == chunks.end() || other->index != chunk.index || (chunk.bits & ~other->bits) != 0) return false;
    }
    return true;
  }

  /// Whether the set has one of `states`, which are a row of a BitMatrix.
  [[nodiscard]] bool meets(Id set, const std::uint64_t* states) const {
    std::uint64_t shared = 0;
    for (const Chunk& chunk : sets_[set]) shared |= chunk.bits & states[chunk.index];
    return shared != 0;
  }

  /// The set folded into one word, which keeps inclusion.
  [[nodiscard]] std::uint64_t signature(Id set) const {
    std::uint64_t folded = 0;
    for (const Chunk& chunk : sets_[set]) folded |= chunk.bits;
    for (std::size_t at = 0; at < closures_.width(); ++at) folded |= closures_.row(set)[at];
    return folded;
  }

 private:
  static constexpr Id word_bits = 64;

  struct Chunk {
    std::uint64_t index, bits;
  };

  static Id lowest_state(std::uint64_t index, std::uint64_t bits) {
    return static_cast<Id>(index * word_bits) + static_cast<Id>(std::countr_zero(bits));
  }

  bool add_bits(std::uint64_t index, std::uint64_t bits) {
    std::uint64_t& word = gathered_.grow_to(index);
    if (word == 0) touched_.push_back(static_cast<Id>(index));
    const bool grows = (bits & ~word) != 0;
    word |= bits;
    return grows;
  }

  /// Cuts `chunks_` down, and writes the closure that they will have if they are a new set.
  void keep_highest() {
    const Id set = sets_.size();
    std::size_t rows_read = 2;
    closures_.resize(set + 1);
    closures_.clear(set);
    std::uint64_t* const closure = closures_.row(set);
    for (const Chunk& chunk : chunks_) {
      for (std::uint64_t bits = chunk.bits; (bits &= ~closure[chunk.index]) != 0; bits &= bits - 1) {
        closures_.unite(set, below_->row(lowest_state(chunk.index, bits)));
        ++rows_read;
      }
    }
    poll_limits(rows_read * closures_.width() / 32);
    std::size_t kept = 0;
    for (const Chunk chunk : chunks_) {
      const std::uint64_t highest = chunk.bits & ~closure[chunk.index];
      closure[chunk.index] |= chunk.bits;
      if (highest != 0) chunks_[kept++] = {chunk.index, highest};
    }
    chunks_.truncate(kept);
  }

  const BitMatrix* below_;
  /// With an order: for each set, its states and all below them.
  BitMatrix closures_;
  SequenceTable<Chunk> sets_;
  Array<std::uint64_t> gathered_;
  Array<Id> touched_;
  Array<Chunk> chunks_;
};

}  // namespace vconf::detail
