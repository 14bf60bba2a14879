#pragma once

// Constructions such as trim() only drop or merge states. They work on ids, and these functions put the operand's names
// back on the result.

#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"

namespace vconf::detail {

/// A model without states that has the name and letters of `model`.
template <StoredModel Result, StoredModel M>
Result blank_like(const M& model, ModelKind kind) {
  using Base = Model<LetterOf<M>, StateOf<M>, StackOf<M>>;
  Result result;
  static_cast<Base&>(result) = Base(kind, model.alphabet());
  result.set_name(model.name());
  return result;
}

/// All the labels of `model`, on another graph over the same ids.
template <StoredModel Result, StoredModel M>
Result with_graph(const M& model, ModelKind kind, Graph graph) {
  auto result = blank_like<Result>(model, kind);
  graph.set_all_final(kind != ModelKind::vpa);
  Access::states(result) = Access::states(model);
  Access::symbols(result) = Access::symbols(model);
  Access::graph(result) = std::move(graph);
  return result;
}

/// Adds the chosen labels to `kept`, and gives each one's id there.
template <Label T>
Array<Id> keep_labels(const Interner<T>& labels, const Array<bool>& chosen, Interner<T>& kept, Guard& guard) {
  Array<Id> ids(chosen.size(), none);
  for (Id id = 0; id < chosen.size(); ++id) {
    guard.tick();
    if (chosen[id]) ids[id] = kept.intern(labels[id]);
  }
  return ids;
}

inline Array<bool> used_symbols(const Graph& graph) {
  Array<bool> used(graph.symbol_count(), false);
  graph.for_each_edge([&](Id, const Edge& edge, bool) {
    if (edge.symbol < bottom_symbol) used[edge.symbol] = true;
  });
  return used;
}

/// The graph under new ids, which may merge states and symbols. A state that maps to `none` must be on no move.
inline Graph renumbered(const Graph& graph, const Array<Id>& states, const Array<Id>& symbols, Guard& guard) {
  Graph result;
  for (const Id state : graph.initial()) result.add_initial(states[state]);
  for (Id state = 0; state < graph.state_count(); ++state) {
    if (states[state] != none && graph.is_final(state)) result.add_final(states[state]);
  }
  graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
    guard.tick();
    const Id symbol = edge.symbol < bottom_symbol ? symbols[edge.symbol] : edge.symbol;
    result.add_edge(states[source], {edge.letter, symbol, states[edge.target]}, is_return);
  });
  return result;
}

/// The model that `part` describes in the ids of `model`. Every move of `part` must start in a state that is initial or
/// entered; the other states are dropped, and so are unused symbols.
template <StoredModel M>
M with_only(const M& model, const Graph& part, Guard& guard) {
  M result = blank_like<M>(model, model.kind());
  const Array<Id> states = keep_labels(Access::states(model), entered_states(part), Access::states(result), guard);
  const Array<Id> symbols = keep_labels(Access::symbols(model), used_symbols(part), Access::symbols(result), guard);
  Access::graph(result) = renumbered(part, states, symbols, guard);
  Access::graph(result).set_all_final(model.kind() != ModelKind::vpa);
  return result;
}

}  // namespace vconf::detail
