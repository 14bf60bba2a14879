#pragma once

// A *mutant* is the specification with one small fault. This lists the faults, and lets each be tried without copying
// the specification.

#include <algorithm>
#include <concepts>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/quiescent.hpp"

namespace vconf::detail {

inline constexpr Edge no_edge{none, none, none};

/// A single fault: one move of one state is removed, added or replaced.
struct Mutation {
  Id source;
  /// One of the two may be `no_edge`.
  Edge removed, added;
  bool is_return;
  /// If not `none`, the move is wrong only while the stack holds this many symbols.
  Id depth = none;

  [[nodiscard]] bool applies_at(Id stack_depth) const { return depth == none || depth == stack_depth; }

  /// Whether every configuration has the same letters enabled as before.
  [[nodiscard]] bool keeps_letters() const {
    return removed.letter == added.letter && (!is_return || removed.symbol == added.symbol);
  }
};

/// Calls `visit` for each way to get one move wrong: another target, another symbol, or no such output.
template <std::invocable<const Mutation&> Visit>
void for_each_mutation_of(const Graph& graph, const Outputs& outputs, Mutation mutation, Visit& visit) {
  const Edge edge = mutation.removed;
  const auto replace_by = [&](Edge other) {
    mutation.added = other;
    if (other != edge) visit(mutation);
  };
  for (Id target = 0; target < graph.state_count(); ++target) replace_by({edge.letter, edge.symbol, target});
  for (Id symbol = 0; edge.symbol != none && symbol < graph.symbol_count(); ++symbol) {
    replace_by({edge.letter, symbol, edge.target});
  }
  if (mutation.is_return) replace_by({edge.letter, bottom_symbol, edge.target});
  if (edge.letter != silent_letter && outputs[edge.letter]) replace_by(no_edge);
}

/// Calls `visit` for each loop on `letter` that a state lacks, if it is an output or a pop of the empty stack.
template <std::invocable<const Mutation&> Visit>
void for_each_extra_move(const Graph& graph, Id state, Id letter, LetterKind kind, bool is_output, Visit& visit) {
  if (kind != LetterKind::return_) {
    const Edge loop{letter, kind == LetterKind::call ? 0 : none, state};
    if (is_output && graph.steps(state, letter).empty()) visit({state, no_edge, loop, false});
    return;
  }
  const auto pop = [&](Id top) {
    if (graph.returns(state, top, letter).empty()) visit({state, no_edge, {letter, top, state}, true});
  };
  for (Id top = 0; is_output && top < graph.symbol_count(); ++top) pop(top);
  pop(bottom_symbol);
}

/// Calls `visit` for every single fault of a graph. Those of one move come together.
template <std::invocable<const Mutation&> Visit>
void for_each_mutation(const Graph& graph, const Kinds& kinds, const Outputs& outputs, Visit visit) {
  graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
    for_each_mutation_of(graph, outputs, {source, edge, no_edge, is_return}, visit);
  });
  for (Id state = 0; state < graph.state_count(); ++state) {
    for (Id letter = 0; letter < kinds.size(); ++letter) {
      for_each_extra_move(graph, state, letter, kinds[letter], outputs[letter], visit);
    }
  }
}

/// A graph as one mutation leaves it. Only the moves of the mutated state are copied. The mutation's depth
/// is for the caller to heed.
class Mutant {
 public:
  /// Starts as the graph itself, which must outlive it.
  explicit Mutant(const Graph& graph) : graph_(&graph) {}

  void become(const Mutation& mutation) {
    mutation_ = mutation;
    edges_.clear();
    for (const Edge& edge : mutation.is_return ? graph_->returns(mutation.source) : graph_->steps(mutation.source)) {
      if (edge != mutation.removed && edge != mutation.added) edges_.push_back(edge);
    }
    if (mutation.added == no_edge) return;
    const auto key = [&](const Edge& edge) { return mutation.is_return ? edge.symbol : edge.letter; };
    edges_.push_back(mutation.added);
    Edge* const last = edges_.end() - 1;
    std::rotate(std::ranges::upper_bound(edges_.begin(), last, key(*last), {}, key), last, edges_.end());
  }

  [[nodiscard]] const Mutation& mutation() const { return mutation_; }

  /// Sorted by letter.
  [[nodiscard]] Edges steps(Id state) const {
    return state == mutation_.source && !mutation_.is_return ? Edges(edges_) : graph_->steps(state);
  }

  [[nodiscard]] Edges returns(Id state, Id top) const {
    if (state == mutation_.source && mutation_.is_return) return edges_with<&Edge::symbol>(edges_, top);
    return graph_->returns(state, top);
  }

  [[nodiscard]] bool is_quiescent(Id state, Id top, const Outputs& outputs) const {
    return !has_own_move(steps(state), outputs) && !has_own_move(returns(state, top), outputs);
  }

  /// A whole copy, as a transition system.
  [[nodiscard]] Graph stored() const {
    Graph copy;
    copy.set_all_final(true);
    copy.ensure_states(graph_->state_count());
    for (const Id state : graph_->initial()) copy.add_initial(state);
    graph_->for_each_edge([&](Id source, const Edge& edge, bool is_return) {
      if (source != mutation_.source || is_return != mutation_.is_return) copy.add_edge(source, edge, is_return);
    });
    for (const Edge& edge : edges_) copy.add_edge(mutation_.source, edge, mutation_.is_return);
    return copy;
  }

 private:
  const Graph* graph_;
  Mutation mutation_{none, no_edge, no_edge, false};
  Array<Edge> edges_;
};

}  // namespace vconf::detail
