#pragma once

// Quick estimates of which states matter, made as if any pop could always be taken. They may keep a state that no run
// uses, but never drop one that some run does.

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"

namespace vconf::detail {

/// What the initial states lead to if every pop may be taken, which is all that they really lead to and perhaps more.
struct BlindReach {
  explicit BlindReach(const Graph& graph) : states(graph.state_count(), false), pushed(graph.symbol_count(), false) {
    // One sweep in order of state takes the moves as they lie in memory; only states found behind it need the stack.
    Array<Id> behind;
    for (const Id state : graph.initial()) states[state] = true;
    for (Id sweep = 0; sweep < graph.state_count(); ++sweep) {
      if (states[sweep]) behind.push_back(sweep);
      while (!behind.empty()) {
        const Id state = behind.back();
        behind.pop_back();
        for (const Edge& edge : graph.steps(state)) {
          if (edge.symbol != none) pushed[edge.symbol] = true;
          reach(edge.target, sweep, behind);
        }
        for (const Edge& edge : graph.returns(state)) reach(edge.target, sweep, behind);
      }
    }
  }

  Array<bool> states;
  /// The stack symbols that those states push.
  Array<bool> pushed;

 private:
  void reach(Id state, Id sweep, Array<Id>& behind) {
    if (state < sweep && !states[state]) behind.push_back(state);
    states[state] = true;
  }
};

/// The states on some path from an initial state to a final one, if every pop may be taken.
inline Array<bool> blindly_useful_states(const Graph& graph) {
  const Array<bool> reached = BlindReach(graph).states;
  Graph backward;
  backward.ensure_states(graph.state_count());
  for (Id state = 0; state < graph.state_count(); ++state) {
    if (reached[state] && graph.is_final(state)) backward.add_initial(state);
  }
  graph.for_each_edge([&](Id source, const Edge& edge, bool) {
    if (reached[source]) backward.add_step(edge.target, {silent_letter, none, source});
  });
  return BlindReach(backward).states;
}

}  // namespace vconf::detail
