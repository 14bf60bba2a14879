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

namespace vconf::detail {

/// The moves of a deterministic graph without silent moves, each found in constant time. It is kept beside lazy
/// determinization because monitor_bench.cpp shows it about ten times as fast on a regular stream.
///
/// A move is found by its row (the state), column (the letter) and top of stack. Where a full table is small, or not
/// much larger than the graph, these three are scaled so that their sum is the move's place in it. Otherwise they are
/// hashed. Either way the memory is linear in the graph. Its states and stack symbols are the scaled numbers.
class MoveTable {
 public:
  /// The top of the empty stack, and the top to give with any letter but a return.
  static constexpr Id bottom_top = 0;

  struct Move {
    Id target = none;
    Id pushed = bottom_top;
  };

  MoveTable() = default;
  /// `to_shared` takes the graph's letters to those that `kinds` describes, which are the ones to be read.
  MoveTable(const Graph& graph, std::span<const Id> to_shared, const Kinds& kinds) {
    lay_out(graph, kinds);
    for (Id state = 0; state < graph.state_count(); ++state) finals_.push_back(graph.is_final(state));
    initial_ = graph.initial().empty() ? dead_end() : row_of(graph.initial().front());
    graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
      const Id symbol = edge.symbol < bottom_symbol ? (edge.symbol + 1) * top_scale_ : bottom_top;
      add({row_of(source), columns_[to_shared[edge.letter]], is_return ? symbol : bottom_top},
          {row_of(edge.target), symbol});
    });
  }

  [[nodiscard]] Id initial() const { return initial_; }
  /// One more row, with no moves.
  [[nodiscard]] Id dead_end() const { return row_of(static_cast<Id>(finals_.size())); }
  [[nodiscard]] bool is_final(Id row) const { return finals_[row >> row_shift_]; }

  /// Which of the next two to call. The caller chooses, so that it can inline the first alone.
  [[nodiscard]] bool is_full() const { return is_full_; }
  [[nodiscard]] Move full_move(Id row, Id letter, Id top) const { return moves_[row + (columns_[letter] + top)]; }
  [[nodiscard]] Move hashed_move(Id row, Id letter, Id top) const {
    const Key key{row, columns_[letter], top};
    const Id found = index_.find(hash_of(key), [&](Id at) { return keys_[at] == key; });
    return found == none ? Move{} : moves_[found];
  }

 private:
  struct Key {
    Id row, column, top;
    friend bool operator==(const Key&, const Key&) = default;
  };

  /// A full row has a cell for each call and internal, and then for each top a cell for each return.
  void lay_out(const Graph& graph, const Kinds& kinds) {
    constexpr std::uint64_t always_affordable = std::uint64_t{1} << 16U;
    const auto returns = static_cast<Id>(std::count(kinds.begin(), kinds.end(), LetterKind::return_));
    Id next_step = 0;
    Id next_return = static_cast<Id>(kinds.size()) - returns;
    const std::uint64_t width = std::bit_ceil(next_return + (returns * (std::uint64_t{graph.symbol_count()} + 1)));
    for (const LetterKind kind : kinds) columns_.push_back(kind == LetterKind::return_ ? next_return++ : next_step++);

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

  Array<Id> columns_;
  Array<Move> moves_;
  Array<Key> keys_;
  HashIndex index_;
  Array<bool> finals_;
  bool is_full_ = false;
  Id row_shift_ = 0;
  Id top_scale_ = 1;
  Id initial_ = 0;
};

}  // namespace vconf::detail
