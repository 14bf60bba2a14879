#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/edge_table.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/lazy.hpp"

namespace vconf::detail {

/// A stored automaton over ids. A *step* is a move that does not read the stack: a call, an internal or a silent move.
/// Adding a move takes amortized constant time; the first query after it sorts the moves.
class Graph {
 public:
  [[nodiscard]] Id state_count() const { return static_cast<Id>(flags_.size()); }
  /// One more than the highest stack symbol.
  [[nodiscard]] Id symbol_count() const { return symbol_count_; }
  [[nodiscard]] std::span<const Id> initial() const { return initial_; }
  [[nodiscard]] bool is_initial(Id state) const { return (flags_[state] & initial_flag) != 0; }
  [[nodiscard]] bool is_final(Id state) const { return all_final_ || (flags_[state] & final_flag) != 0; }
  [[nodiscard]] bool has_silent_moves() const { return has_silent_moves_; }

  /// Sorted by letter, so silent moves come last.
  [[nodiscard, gnu::noinline]] Edges steps(Id state) const { return tables().steps[state]; }
  [[nodiscard]] Edges steps(Id state, Id letter) const { return edges_with<&Edge::letter>(steps(state), letter); }
  [[nodiscard]] Edges silent_moves(Id state) const {
    const Edges all = steps(state);
    std::size_t count = 0;
    while (count < all.size() && all[all.size() - 1 - count].letter == silent_letter) ++count;
    return all.last(count);
  }
  /// Sorted by symbol and then letter, so pops of bottom come last.
  [[nodiscard, gnu::noinline]] Edges returns(Id state) const { return tables().returns[state]; }
  [[nodiscard]] Edges returns(Id state, Id top) const { return edges_with<&Edge::symbol>(returns(state), top); }
  [[nodiscard]] Edges returns(Id state, Id top, Id letter) const {
    return edges_with<&Edge::letter>(returns(state, top), letter);
  }
  [[nodiscard]] bool has_edge(Id source, const Edge& edge, bool is_return) const {
    const Edges alike = is_return ? returns(source, edge.symbol, edge.letter) : steps(source, edge.letter);
    return std::binary_search(alike.data(), alike.data() + alike.size(), edge);
  }
  [[nodiscard, gnu::noinline]] std::size_t edge_count() const {
    return tables().steps.size() + tables().returns.size();
  }

  /// Calls `visit(source, edge, is_return)` for every move, in order of source.
  template <std::invocable<Id, const Edge&, bool> Visit>
  void for_each_edge(Visit visit) const {
    for (Id state = 0; state < state_count(); ++state) {
      for (const Edge& edge : steps(state)) visit(state, edge, false);
      for (const Edge& edge : returns(state)) visit(state, edge, true);
    }
  }

  Id add_state() {
    const Id state = next_id(flags_.size());
    flags_.push_back(0);
    return state;
  }
  /// Makes sure that the states below `count` exist. The functions below do so for the ids that they are given.
  void ensure_states(Id count) {
    if (count > flags_.size()) flags_.resize(count);
  }
  void ensure_symbols(Id count) { symbol_count_ = std::max(symbol_count_, count); }

  [[gnu::noinline]] void add_initial(Id state) {
    ensure_states(state + 1);
    if (!is_initial(state)) initial_.push_back(state);
    flags_[state] |= initial_flag;
  }
  [[gnu::noinline]] void add_final(Id state) { flags_.grow_to(state) |= final_flag; }
  /// While this is on every state is final, as in a transition system.
  void set_all_final(bool all_final) { all_final_ = all_final; }

  [[gnu::noinline]] void add_step(Id source, Edge edge) {
    note(source, edge);
    has_silent_moves_ = has_silent_moves_ || edge.letter == silent_letter;
    tables_.edit().steps.add(source, edge);
  }
  [[gnu::noinline]] void add_return(Id source, Edge edge) {
    note(source, edge);
    tables_.edit().returns.add(source, edge);
  }
  void add_edge(Id source, Edge edge, bool is_return) { is_return ? add_return(source, edge) : add_step(source, edge); }

  /// Sorts now, on this thread, what the next query would.
  void sort_edges() const { static_cast<void>(tables()); }

 private:
  static constexpr std::uint8_t initial_flag = 1;
  static constexpr std::uint8_t final_flag = 2;

  struct Tables {
    EdgeTable steps;
    EdgeTable returns;
  };

  [[nodiscard]] const Tables& tables() const {
    return tables_.read([this](Tables& tables) {
      tables.steps.sort(state_count(), EdgeOrder::letter_first);
      tables.returns.sort(state_count(), EdgeOrder::symbol_first);
    });
  }

  void note(Id source, Edge edge) {
    ensure_states(std::max(source, edge.target) + 1);
    if (edge.symbol < bottom_symbol) ensure_symbols(edge.symbol + 1);
  }

  Array<std::uint8_t> flags_;
  Array<Id> initial_;
  Id symbol_count_ = 0;
  bool all_final_ = false;
  bool has_silent_moves_ = false;
  Lazy<Tables> tables_;
};

/// The paper's determinism of a VPA: at most one initial state, no choice of move, and a state with a silent move has
/// no other.
inline bool is_deterministic(const Graph& graph) {
  if (graph.initial().size() > 1) return false;
  for (Id state = 0; state < graph.state_count(); ++state) {
    const Edges steps = graph.steps(state);
    const Edges returns = graph.returns(state);
    if (!steps.empty() && steps.back().letter == silent_letter && steps.size() + returns.size() > 1) return false;
    for (std::size_t at = 1; at < steps.size(); ++at) {
      if (steps[at].letter == steps[at - 1].letter) return false;
    }
    for (std::size_t at = 1; at < returns.size(); ++at) {
      if (returns[at].letter == returns[at - 1].letter && returns[at].symbol == returns[at - 1].symbol) return false;
    }
  }
  return true;
}

}  // namespace vconf::detail
