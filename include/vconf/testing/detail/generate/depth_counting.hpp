#pragma once

#include <algorithm>
#include <cstddef>

#include "vconf/detail/graph.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/detail/generate/mutant.hpp"

namespace vconf::detail {

/// A graph with the same runs as another, whose states also count the symbols on the stack. A fault that shows at only
/// one depth of the original is an ordinary single fault of this one.
///
/// It has a copy of each state for each depth up to `deepest`, and one more for all depths beyond. A call made from
/// there pushes a copy of its symbol, which tells the return that the stack stays too deep to count.
class DepthCounting {
 public:
  DepthCounting(const Graph& original, Id deepest, Guard& guard)
      : states_(original.state_count()), symbols_(original.symbol_count()), beyond_(deepest + 1) {
    graph_.set_all_final(true);
    graph_.ensure_states(next_id((std::size_t{beyond_} + 1) * states_));
    for (const Id state : original.initial()) graph_.add_initial(state);
    for (Id depth = 0; depth <= beyond_; ++depth) {
      original.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
        guard.tick();
        const bool stays_beyond = depth == beyond_ && edge.symbol < bottom_symbol;
        if (stays_beyond) {
          graph_.add_edge(at(depth, source), {edge.letter, symbols_ + edge.symbol, at(depth, edge.target)}, is_return);
        }
        if (!stays_beyond || is_return) graph_.add_edge(at(depth, source), from(depth, edge, is_return), is_return);
      });
    }
  }

  [[nodiscard]] const Graph& graph() const { return graph_; }
  /// How many copies each state has.
  [[nodiscard]] Id copies() const { return beyond_ + 1; }

  /// Needs a mutation of the original with a depth of at most `deepest`.
  [[nodiscard]] Mutation counterpart_of(const Mutation& mutation) const {
    const auto& [source, removed, added, is_return, depth] = mutation;
    return {at(depth, source), from(depth, removed, is_return), from(depth, added, is_return), is_return};
  }

 private:
  [[nodiscard]] Id at(Id depth, Id state) const { return (depth * states_) + state; }

  [[nodiscard]] Edge from(Id depth, const Edge& edge, bool is_return) const {
    if (edge == no_edge) return edge;
    if (edge.symbol < bottom_symbol) depth = is_return ? std::max<Id>(depth, 1) - 1 : depth + 1;
    return {edge.letter, edge.symbol, at(depth, edge.target)};
  }

  Id states_;
  Id symbols_;
  Id beyond_;
  Graph graph_;
};

}  // namespace vconf::detail
