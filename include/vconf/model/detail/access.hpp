#pragma once

#include <concepts>
#include <cstdint>
#include <utility>

#include "vconf/detail/graph.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/model.hpp"
#include "vconf/model/vpa.hpp"

namespace vconf {
template <Label Letter>
class View;
}

namespace vconf::detail {

/// Lets the library's algorithms at the private parts of a model: its graph over ids, and the tables from ids to
/// labels. A state's id is its place in states(), and likewise for symbols and letters. Code that edits those parts
/// must leave the graph with as many states and symbols as there are labels.
struct Access {
  /// Calls a constructor that takes the library's own types, and so is private.
  template <std::movable T, std::move_constructible... Parts>
  static T make(Parts... parts) {
    return T(std::move(parts)...);
  }

  template <StoredModel M>
  static auto& graph(M& model) {
    return model.graph_;
  }
  template <StoredModel M>
  static auto& states(M& model) {
    return model.states_;
  }
  template <StoredModel M>
  static auto& symbols(M& model) {
    return model.symbols_;
  }
  template <StoredModel M>
  static auto& alphabet(M& model) {
    return model.alphabet_;
  }

  /// Grows with every change to a stored model, or to one under a view. It is 0 for an implicit automaton.
  template <Automaton A>
  static std::uint64_t revision(const A& automaton) {
    if constexpr (StoredModel<A>) {
      return automaton.revision_.count();
    } else if constexpr (std::same_as<A, View<LetterOf<A>>>) {
      return automaton.state_->revision();
    } else {
      return 0;
    }
  }
};

/// The graph of a stored model, or of a LazyModel that holds one. Otherwise null.
template <Automaton A>
const Graph* stored_graph(const A& automaton) {
  if constexpr (StoredModel<A>) {
    return &Access::graph(automaton);
  } else if constexpr (requires {
                         { automaton.stored() } -> std::same_as<const Model<>*>;
                       }) {
    return automaton.stored() == nullptr ? nullptr : &Access::graph(*automaton.stored());
  } else {
    return nullptr;
  }
}

}  // namespace vconf::detail
