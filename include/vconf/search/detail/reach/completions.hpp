#pragma once

// Tells how far a configuration is from acceptance, so that words can be listed shortest first with no dead ends. A
// *completion* is a word that leads from the configuration to a final state.

#include <algorithm>
#include <cstddef>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/reversal.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/length.hpp"
#include "vconf/search/detail/reach/reach.hpp"

namespace vconf::detail {

/// The length of a completion that does not exist. Those that do exist saturate just below it.
inline constexpr Length endless = max_length;

/// `first` letters, and then a completion of length `rest`.
constexpr Length followed_by(Length first, Length rest) {
  return rest == endless ? endless : std::min(plus(first, rest), endless - 1);
}

/// A reversal for measuring the way to a final state. In reversal_of() a pop of bottom becomes a call, so a search has
/// a procedure for each state that makes one, and is quadratic. Here it is a plain step into a third copy of the
/// states, numbered after the others, in which the stack is known to be empty.
inline Graph reversal_for_lengths(const Graph& graph, Guard& guard) {
  Graph result;
  bool pops_bottom = false;
  for (Id state = 0; state < graph.state_count(); ++state) {
    if (graph.is_final(state)) result.add_initial(outer_copy(state));
    pops_bottom = pops_bottom || !graph.returns(state, bottom_symbol).empty();
  }
  const auto on_empty = [&](Id state) { return outer_copy(graph.state_count() + state); };
  graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
    guard.tick();
    const auto [letter, symbol, target] = edge;
    if (symbol == bottom_symbol) {
      result.add_step(outer_copy(target), {letter, none, on_empty(source)});
    } else {
      add_reversed(result, source, edge, is_return);
    }
    if (!pops_bottom) return;
    if (symbol >= bottom_symbol) return result.add_step(on_empty(target), {letter, none, on_empty(source)});
    const Id first_on_stack = outer_copy(graph.symbol_count() + symbol);
    if (is_return) return result.add_step(on_empty(target), {letter, first_on_stack, inner_copy(source)});
    result.add_return(inner_copy(target), {letter, first_on_stack, on_empty(source)});
  });
  return result;
}

/// The fewest letters that lead from a configuration to a final state.
///
/// A *frame* stands for a set of stacks, each a symbol on top of an earlier frame. It records, for each *exit* (a state
/// that may return), the shortest completion that starts with a return there. One search of the reversed graph gives
/// the distances to the exits, so that no query walks down a stack.
class Completions {
 public:
  static constexpr Id empty_stack = 0;

  /// The graph must outlive this.
  Completions(const Graph& graph, Guard& guard)
      : graph_(&graph), without_popping_(graph.state_count(), endless), on_empty_stack_(graph.state_count(), endless) {
    const Graph backwards = reversal_for_lengths(graph, guard);
    const Reach reach(backwards, guard);
    const SummarySearch& search = reach.search();
    for (const Id id : reach.items()) {
      const Item& item = search.item(id);
      const bool needs_empty_stack = original_of(item.state) >= graph.state_count();
      const Id state = original_of(item.state) - (needs_empty_stack ? graph.state_count() : 0);
      const Length length = followed_by(item.length, 0);
      if (is_inner_copy(item.state)) {
        exits_.push_back(state, {length, original_of(search.context(item.context).entry)});
        continue;
      }
      if (!needs_empty_stack) without_popping_[state] = length;
      on_empty_stack_[state] = std::min(on_empty_stack_[state], length);
    }
  }

  /// The frame after calls into `entry`, each given as the symbol that it pushes and the frame under that.
  Id add_frame(Id entry, std::span<const IdPair> pushes, Guard& guard) {
    const Id frame = next_id(frame_count_++);
    for (const IdPair push : pushes) pushes_.push_back(frame, push);
    for (const Exit& exit : exits_[entry]) {
      Length shortest = endless;
      for (const auto [symbol, below] : pushes) {
        guard.tick();
        for (const Edge& edge : graph_->returns(exit.state, symbol)) {
          shortest = std::min(shortest, followed_by(1, length_from(edge.target, below, guard)));
        }
      }
      if (shortest != endless) ways_out_.push_back(frame, {shortest, exit.state});
    }
    std::ranges::sort(ways_out_[frame], {}, &Exit::state);
    return frame;
  }

  /// What add_frame was given. The span lasts until it is next called.
  [[nodiscard]] std::span<const IdPair> pushes(Id frame) const { return pushes_[frame]; }

  /// Needs a state that a balanced run reaches from the frame's entry.
  Length length_from(Id state, Id frame, Guard& guard) const {
    if (frame == empty_stack) return on_empty_stack_[state];
    Length shortest = without_popping_[state];
    const std::span<const Exit> ways_out = ways_out_[frame];
    guard.tick(exits_[state].size());
    for (const Exit& exit : exits_[state]) {
      const auto way = std::ranges::lower_bound(ways_out, exit.state, {}, &Exit::state);
      if (way == ways_out.end() || way->state != exit.state) continue;
      shortest = std::min(shortest, followed_by(exit.length, way->length));
    }
    return shortest;
  }

 private:
  struct Exit {
    Length length;
    Id state;
  };

  const Graph* graph_;
  Array<Length> without_popping_;
  Array<Length> on_empty_stack_;
  /// For each state, the shortest balanced run to each exit.
  ListPool<Exit> exits_;
  ListPool<Exit> ways_out_;
  ListPool<IdPair> pushes_;
  std::size_t frame_count_ = 1;
};

}  // namespace vconf::detail
