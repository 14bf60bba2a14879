#pragma once

#include <cstddef>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/detail/generate/mutant.hpp"

namespace vconf::detail {

/// A quick proof that a mutant of a deterministic specification conforms. Where outputs say little about the state,
/// nearly all mutants do, and a search for each would go through nearly all pairs of states.
///
/// So this works out once which pairs are *safe*: a system in the first state conforms to the specification in the
/// second, called the *judge*, whatever lies on their stacks. A mutant conforms if its changed move keeps those pairs
/// safe.
class SafePairs {
 public:
  /// All must outlive it. `ends` says where each state's silent moves end. It takes a byte for each pair.
  SafePairs(const Graph& graph, const Outputs& outputs, std::span<const Id> ends, Guard& guard)
      : graph_(&graph), outputs_(&outputs), ends_(ends) {
    const Mutant unchanged(graph);
    for (Id state = 0; state < graph.state_count(); ++state) {
      is_always_quiet_.push_back(!has_own_move(graph.steps(state), outputs) &&
                                 !has_own_move(graph.returns(state), outputs));
    }
    for (Id own = 0; own < graph.state_count(); ++own) {
      guard.tick(graph.state_count());
      const bool is_quiet = may_be_quiet(unchanged, own);
      for (Id judge = 0; judge < graph.state_count(); ++judge) {
        is_safe_.push_back(ends[judge] == judge && (!is_quiet || is_always_quiet_[judge]));
      }
    }
    while (drop_unsafe_pairs(guard)) continue;
  }

  /// True proves that the mutant conforms, since the relation holds of it too. Linear in the states.
  [[nodiscard]] bool still_hold(const Mutant& mutant) const {
    const Mutation& mutation = mutant.mutation();
    if (!is_safe(mutation.source, mutation.source)) return false;
    const bool is_quiet = may_be_quiet(mutant, mutation.source);
    for (Id judge = 0; judge < graph_->state_count(); ++judge) {
      if (!is_safe_[place(mutation.source, judge)]) continue;
      if (is_quiet && !is_always_quiet_[judge]) return false;
      if (mutation.added != no_edge && !is_safe_move(mutation.added, mutation.is_return, judge)) return false;
    }
    return true;
  }

 private:
  [[nodiscard]] std::size_t place(Id own, Id judge) const { return (std::size_t{own} * graph_->state_count()) + judge; }
  [[nodiscard]] bool is_safe(Id own, Id judge) const { return is_safe_[place(own, ends_[judge])]; }

  [[nodiscard]] bool may_be_quiet(const Mutant& mutant, Id state) const {
    if (has_own_move(mutant.steps(state), *outputs_)) return false;
    for (Id top = 0; top < graph_->symbol_count(); ++top) {
      if (!has_own_move(mutant.returns(state, top), *outputs_)) return true;
    }
    return !has_own_move(mutant.returns(state, bottom_symbol), *outputs_);
  }

  /// Whether every answer that the judge may give leads to a safe pair, and it surely has one to an output.
  [[nodiscard]] bool is_safe_move(const Edge& edge, bool is_return, Id judge) const {
    if (edge.letter == silent_letter) return is_safe(edge.target, judge);
    const bool pops_symbol = is_return && edge.symbol != bottom_symbol;
    std::size_t answers = 0;
    for (const Edge& answer : is_return ? graph_->returns(judge) : graph_->steps(judge, edge.letter)) {
      if (answer.letter != edge.letter || (is_return && (answer.symbol != bottom_symbol) != pops_symbol)) continue;
      if (!is_safe(edge.target, answer.target)) return false;
      ++answers;
    }
    return !(*outputs_)[edge.letter] || answers == (pops_symbol ? graph_->symbol_count() : 1);
  }

  /// One round over all pairs. True if it dropped any.
  bool drop_unsafe_pairs(Guard& guard) {
    bool has_dropped = false;
    graph_->for_each_edge([&](Id own, const Edge& edge, bool is_return) {
      guard.tick(graph_->state_count());
      for (Id judge = 0; judge < graph_->state_count(); ++judge) {
        if (!is_safe_[place(own, judge)] || is_safe_move(edge, is_return, judge)) continue;
        is_safe_[place(own, judge)] = false;
        has_dropped = true;
      }
    });
    return has_dropped;
  }

  const Graph* graph_;
  const Outputs* outputs_;
  std::span<const Id> ends_;
  Array<bool> is_always_quiet_;
  Array<bool> is_safe_;
};

}  // namespace vconf::detail
