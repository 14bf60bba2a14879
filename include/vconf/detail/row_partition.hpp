#pragma once

#include <algorithm>
#include <compare>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/sequence_table.hpp"

namespace vconf::detail {

/// Sorts elements, such as states, into blocks that can be merged: partition refinement with don't-cares. What an
/// element does is its *row*, a list of (key, value) pairs that is sorted by key and starts with key 0. A key that it
/// lacks is a don't-care. Elements may share a block as long as no two give one key different values.
///
/// Finding the fewest blocks is then graph colouring, so blocks are split greedily. A split looks only at the elements
/// whose rows may have changed, and its largest part keeps the block's name, as in Hopcroft's algorithm. So an element
/// is renamed at most log n times.
class RowPartition {
 public:
  /// One block, with every row still to be read.
  explicit RowPartition(Id size) : elements_(size) {
    add_block();
    for (Id element = 0; element < size; ++element) link(element, 0);
    for (Id element = 0; element < size; ++element) touch(element);
  }

  [[nodiscard]] Id name_of(Id element) const { return blocks_[elements_[element].block].name; }
  [[nodiscard]] bool is_stable() const { return next_waiting_ == waiting_.size(); }

  /// Notes that an element's row may have changed.
  void touch(Id element) {
    const Id block = elements_[element].block;
    if (blocks_[block].size == 1 || std::exchange(elements_[element].is_touched, true)) return;
    if (touched_[block].empty()) waiting_.push_back(block);
    touched_.push_back(block, element);
  }

  /// Splits one block of a partition that is not stable, and gives the elements that have a new name. The spans from
  /// `row_of` are copied at once; the result lasts until the next call.
  template <std::invocable<Id> RowOf>
  std::span<const Id> split_next(RowOf row_of) {
    const Id block = waiting_[next_waiting_++];
    loose_.clear();
    for (const Id element : touched_[block]) {
      const std::span<const IdPair> row = row_of(element);
      loose_.push_back({row.front().second, ~static_cast<Id>(row.size()), rows_.intern(row), element});
    }
    touched_.truncate(block, 0);
    for (const Loose& loose : loose_) take_out(loose.element);
    std::sort(loose_.begin(), loose_.end());
    const Id first_new = next_id(blocks_.size());
    place_loose(block);
    return rename_smaller_parts(block, first_new);
  }

 private:
  /// How many new blocks an element tries before it starts another.
  static constexpr Id max_tries = 64;

  struct Element {
    Id block = 0, row = none, previous = none, next = none;
    bool is_touched = false;
  };
  struct Block {
    Id name, size, first;
  };
  /// The value that a block gives a key, and how many of its elements do.
  struct Cell {
    Id value, count;
  };
  /// Sorted so that rows which agree on key 0 are together, the longest and so the hardest to place first.
  struct Loose {
    Id first_value, shortness, row, element;
    friend auto operator<=>(const Loose&, const Loose&) = default;
  };

  Id add_block() {
    const Id block = next_id(blocks_.size());
    blocks_.push_back({block, 0, none});
    return block;
  }

  Cell& cell(Id block, Id key) {
    Id& index = cell_ids_.at(block, key);
    if (index == none) {
      index = next_id(cells_.size());
      cells_.push_back({none, 0});
    }
    return cells_[index];
  }

  void link(Id id, Id block) {
    Element& element = elements_[id];
    element = {block, element.row, none, std::exchange(blocks_[block].first, id), false};
    if (element.next != none) elements_[element.next].previous = id;
    ++blocks_[block].size;
  }

  void take_out(Id id) {
    const Element element = elements_[id];
    (element.previous == none ? blocks_[element.block].first : elements_[element.previous].next) = element.next;
    if (element.next != none) elements_[element.next].previous = element.previous;
    --blocks_[element.block].size;
    if (element.row == none) return;
    for (const auto [key, value] : rows_[element.row]) --cell(element.block, key).count;
  }

  void put_in(const Loose& loose, Id block) {
    elements_[loose.element].row = loose.row;
    link(loose.element, block);
    for (const auto [key, value] : rows_[loose.row]) {
      Cell& shared = cell(block, key);
      shared = {value, shared.count + 1};
    }
  }

  bool fits(Id row, Id block) {
    return std::ranges::all_of(rows_[row], [&](IdPair entry) {
      const Id index = cell_ids_.find(block, entry.first);
      return index == none || cells_[index].count == 0 || cells_[index].value == entry.second;
    });
  }

  Id block_for(Id row, Id home, Id first_candidate) {
    if (fits(row, home)) return home;
    const Id end = next_id(blocks_.size());
    for (Id block = end - std::min(end - first_candidate, max_tries); block < end; ++block) {
      if (fits(row, block)) return block;
    }
    return add_block();
  }

  void place_loose(Id home) {
    Id first_candidate = none;
    Id block = none;
    for (std::size_t at = 0; at < loose_.size(); ++at) {
      const Loose& loose = loose_[at];
      if (at == 0 || loose_[at - 1].first_value != loose.first_value) first_candidate = next_id(blocks_.size());
      if (at == 0 || loose_[at - 1].row != loose.row) block = block_for(loose.row, home, first_candidate);
      put_in(loose, block);
    }
  }

  std::span<const Id> rename_smaller_parts(Id home, Id first_new) {
    Id largest = home;
    for (Id block = first_new; block < blocks_.size(); ++block) {
      if (blocks_[block].size > blocks_[largest].size) largest = block;
    }
    std::swap(blocks_[home].name, blocks_[largest].name);
    renamed_.clear();
    const auto list = [&](Id block) {
      if (block == largest) return;
      for (Id element = blocks_[block].first; element != none; element = elements_[element].next) {
        renamed_.push_back(element);
      }
    };
    list(home);
    for (Id block = first_new; block < blocks_.size(); ++block) list(block);
    return renamed_;
  }

  Array<Element> elements_;
  Array<Block> blocks_;
  SequenceTable<IdPair> rows_;
  PairMap cell_ids_;
  Array<Cell> cells_;
  ListPool<Id> touched_;
  Array<Id> waiting_;
  std::size_t next_waiting_ = 0;
  Array<Loose> loose_;
  Array<Id> renamed_;
};

}  // namespace vconf::detail
