#pragma once

// Removing silent moves the usual way keeps a system's words but not its silences: a state that may silently give up
// takes the outputs of the states beside it, and so never falls silent. These functions put that right.

#include <optional>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/silent_closure.hpp"
#include "vconf/detail/silent_components.hpp"
#include "vconf/search/detail/emptiness.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/rope.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/quiescent.hpp"

namespace vconf::detail {

/// For each state, its *rests*: the states that it reaches silently and that are quiescent, or may be with some top.
class Rests {
 public:
  Rests(const Graph& graph, const Outputs& outputs, Guard& guard) : components_(graph) {
    Array<Id> rests;
    for (Id component = 0; component < components_.count(); ++component) {
      rests.clear();
      for (const Id state : components_.members(component)) {
        if (!has_own_move(graph.steps(state), outputs)) rests.push_back(state);
        for (const Edge& silent : graph.silent_moves(state)) {
          guard.tick(1 + of(silent.target).size());
          rests.append(of(silent.target));
        }
      }
      rests.sort_and_deduplicate();
      for (const Id rest : rests) lists_.push_back(component, rest);
    }
  }

  [[nodiscard]] Slice<const Id> of(Id state) const { return lists_[components_.of(state)]; }

 private:
  SilentComponents components_;
  ListPool<Id> lists_;
};

/// `closed` is a graph without its silent moves. Whatever leads to a state that has outputs there now also leads to
/// that state's rests, so every silence of the graph is one of the result.
inline Graph with_moves_to_rests(const Graph& closed, const Rests& rests, const Outputs& outputs, Guard& guard) {
  const auto move_count = [&](Id state) { return closed.steps(state).size() + closed.returns(state).size(); };
  ListPool<Id> hidden;
  for (Id state = 0; state < closed.state_count(); ++state) {
    if (!has_own_move(closed.steps(state), outputs) && !has_own_move(closed.returns(state), outputs)) continue;
    guard.tick(rests.of(state).size());
    for (const Id rest : rests.of(state)) {
      // A state has all the moves of its rests. If it has no others, it stands for the rest as it is.
      if (move_count(rest) != move_count(state)) hidden.push_back(state, rest);
    }
  }
  Graph result = closed;
  for (const Id state : closed.initial()) {
    for (const Id rest : hidden[state]) result.add_initial(rest);
  }
  closed.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
    guard.tick(hidden[edge.target].size());
    for (const Id rest : hidden[edge.target]) result.add_edge(source, {edge.letter, edge.symbol, rest}, is_return);
  });
  return result;
}

/// A state with a silent move is never quiescent, but without it may be. That shows only if the state has a move of its
/// own to follow the silence, or comes to no rest.
inline bool may_gain_silences(const Graph& graph, const Graph& closed, const Rests& rests, const Outputs& outputs) {
  for (Id state = 0; state < graph.state_count(); ++state) {
    const Edges silent = graph.silent_moves(state);
    if (silent.empty() || has_own_move(closed.steps(state), outputs)) continue;
    if (rests.of(state).empty() || graph.steps(state).size() + graph.returns(state).size() > silent.size()) return true;
  }
  return false;
}

/// A shortest trace, with quiescence as the letter after the last, that `result` has and `graph` lacks.
inline std::optional<Rope> gained_trace(const Graph& result, const Graph& graph, Kinds kinds, const Outputs& outputs,
                                        Guard& guard) {
  kinds.push_back(LetterKind::internal);
  Product difference(with_quiescence(result, outputs).open(),
                     complement_of(with_quiescence(graph, outputs).open_deterministic(), kinds));
  SummarySearch search(difference, difference.initial(), Visit::best_states, guard);
  const Id item = first_final_item(search);
  return item == none ? std::nullopt : std::optional(Rope(search, item));
}

}  // namespace vconf::detail
