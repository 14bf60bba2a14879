#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/hash_index.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/view/detail/completed.hpp"

namespace vconf::detail {

/// Follows a word through a deterministic graph without silent moves, in constant time a letter.
///
/// A move is found by its row, column and top. Where a full table is small, or not much larger than the graph, these
/// three are scaled so that their sum is the move's place in it. Otherwise they are hashed. Either way the memory is
/// linear in the graph.
class TableTracker {
 public:
  /// `to_shared` takes the graph's letters to those that `kinds` describes, which are the ones to be read.
  TableTracker(const Graph& graph, std::span<const Id> to_shared, const Kinds& kinds) {
    lay_out(graph, kinds);
    for (Id state = 0; state < graph.state_count(); ++state) finals_.push_back(graph.is_final(state));
    // One more row, with no moves, stands for the lack of an initial state.
    finals_.push_back(false);
    start_ = row_of(graph.initial().empty() ? graph.state_count() : graph.initial().front());
    graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
      const Id symbol = edge.symbol < bottom_symbol ? (edge.symbol + 1) * top_scale_ : bottom_top;
      add({row_of(source), columns_[to_shared[edge.letter]].place, is_return ? symbol : bottom_top},
          {row_of(edge.target), symbol});
    });
    reset();
  }

  void reset() {
    row_ = start_;
    stack_.resize(1, bottom_top);
  }

  [[nodiscard]] bool accepts() const { return finals_[row_ >> row_shift_]; }
  [[nodiscard]] bool accepts_after(Id letter) const {
    const Id target = move_on(columns_[letter]).target;
    return target != none && finals_[target >> row_shift_];
  }
  [[nodiscard]] bool can_take(Id letter) const { return move_on(columns_[letter]).target != none; }

  /// Reads a letter. If the graph cannot, it gives false and stays where it was.
  [[gnu::always_inline]] bool take(Id letter) {
    const Column column = columns_[letter];
    const Move move = move_on(column);
    if (move.target == none) [[unlikely]]
      return false;
    if (column.kind == LetterKind::call) {
      stack_.push_back(move.pushed);
    } else if (column.kind == LetterKind::return_ && stack_.size() > 1) {
      stack_.pop_back();
    }
    row_ = move.target;
    return true;
  }

 private:
  static constexpr Id bottom_top = 0;

  struct Column {
    Id place;
    LetterKind kind;
  };
  struct Key {
    Id row, column, top;
    friend bool operator==(const Key&, const Key&) = default;
  };
  struct Move {
    Id target = none;
    Id pushed = bottom_top;
  };

  /// A full row has a cell for each call and internal, and then for each top a cell for each return.
  void lay_out(const Graph& graph, const Kinds& kinds) {
    constexpr std::uint64_t always_affordable = std::uint64_t{1} << 16U;
    const auto returns = static_cast<Id>(std::count(kinds.begin(), kinds.end(), LetterKind::return_));
    Id next_step = 0;
    Id next_return = static_cast<Id>(kinds.size()) - returns;
    const std::uint64_t width = std::bit_ceil(next_return + (returns * (std::uint64_t{graph.symbol_count()} + 1)));
    for (const LetterKind kind : kinds)
      columns_.push_back({kind == LetterKind::return_ ? next_return++ : next_step++, kind});

    const std::uint64_t rows = std::uint64_t{graph.state_count()} + 1;
    const std::uint64_t cells =
        std::clamp<std::uint64_t>(8 * (rows + graph.edge_count()), always_affordable, max_table_size);
    is_full_ = width <= cells / rows;
    if (!is_full_) return;
    row_shift_ = static_cast<Id>(std::countr_zero(width));
    top_scale_ = returns;
    moves_.resize(rows * width);
  }

  [[nodiscard]] Id row_of(Id state) const { return state << row_shift_; }
  static std::uint32_t hash_of(Key key) {
    return static_cast<std::uint32_t>(mix(mix((std::uint64_t{key.column} << 32U) | key.top) + key.row));
  }

  void add(Key key, Move move) {
    if (is_full_) {
      moves_[key.row + key.column + key.top] = move;
      return;
    }
    index_.insert(hash_of(key), next_id(keys_.size()));
    keys_.push_back(key);
    moves_.push_back(move);
  }

  [[nodiscard, gnu::always_inline]] Move move_on(Column column) const {
    const Id top = column.kind == LetterKind::return_ ? stack_.back() : bottom_top;
    if (is_full_) [[likely]]
      return moves_[row_ + (column.place + top)];
    return hashed_move({row_, column.place, top});
  }

  [[nodiscard, gnu::noinline]] Move hashed_move(Key key) const {
    const Id found = index_.find(hash_of(key), [&](Id at) { return keys_[at] == key; });
    return found == none ? Move{} : moves_[found];
  }

  Array<Column> columns_;
  Array<Move> moves_;
  Array<Key> keys_;
  HashIndex index_;
  Array<bool> finals_;
  bool is_full_ = false;
  Id row_shift_ = 0;
  Id top_scale_ = 1;
  Id start_ = 0;
  Id row_ = 0;
  /// Tops, over one that stands for the empty stack.
  Array<Id> stack_;
};

}  // namespace vconf::detail
