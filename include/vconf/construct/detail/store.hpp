#pragma once

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/model/detail/numbered_vpa.hpp"
#include "vconf/search/detail/blind_search.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

/// Gives dense numbers to ids in order of first sight.
class Renumbering {
 public:
  Id operator()(Id id) {
    Id& number = numbers_.grow_to(id, none);
    if (number == none) number = count_++;
    return number;
  }

 private:
  Array<Id> numbers_;
  Id count_ = 0;
};

/// The part of a machine that is reachable when the stack is ignored: each state with its moves for every pushed
/// symbol, so a machine that never blocks stays so. Linear in the result.
inline Graph store_blindly(Machine& machine, Guard& guard) {
  Graph graph;
  Renumbering states;
  Renumbering symbols;
  for (const Id state : machine.initial()) graph.add_initial(states(state));
  BlindSearch search(machine, guard, [&](Id source, const Edge& edge, bool is_return) {
    const Id symbol = edge.symbol < bottom_symbol ? symbols(edge.symbol) : edge.symbol;
    graph.add_edge(states(source), {edge.letter, symbol, states(edge.target)}, is_return);
  });
  for (Id state = search.next(); state != none; state = search.next()) {
    if (machine.is_final(state)) graph.add_final(states(state));
  }
  return graph;
}

/// The states and moves that some run takes. It costs a whole summary search.
inline Graph store_exactly(Machine& machine, Guard& guard) {
  Stored usable(usable_part(machine, guard));
  return store_blindly(usable, guard);
}

/// The blindly reachable part of a machine, as a public model.
template <Label Letter>
NumberedVpa<Letter> stored_vpa(const MachinePtr& machine, const Alphabet<Letter>& alphabet, Guard& guard) {
  return numbered_vpa(alphabet, store_blindly(*machine, guard));
}

}  // namespace vconf::detail
