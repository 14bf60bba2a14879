#pragma once

// Stores the ordinary model that rules mean.

#include <fmt/format.h>

#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/detail/graph.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/rules/detail/checked_machine.hpp"
#include "vconf/search/detail/blind_search.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"

namespace vconf::detail {

/// docs/data.md states them.
inline constexpr std::size_t max_written_states = 5'000'000;
inline constexpr std::size_t max_written_moves = 25'000'000;

/// Gives ids dense numbers and distinct names, in order of first sight.
class Naming {
 public:
  template <std::invocable<Id> NameOf>
  Id operator()(Id id, NameOf name_of) {
    Id& number = numbers_.grow_to(id, none);
    if (number != none) return number;
    std::string name = name_of(id);
    // A quoted place may look like another with its values.
    while (names.find(name) != none) name += '\'';
    return number = names.intern(name);
  }

  Interner<std::string> names;

 private:
  Array<Id> numbers_;
};

/// Refuses to go past the limits of a written-out model.
class MeteredMachine final : public CheckedMachine {
 public:
  using CheckedMachine::CheckedMachine;

 private:
  void count_moves(std::size_t count) override {
    moves_ += count;
    if (moves_ > max_written_moves) refuse(max_written_moves, "moves to look at");
    if (state_count() > max_written_states + rules().places.size()) refuse(max_written_states, "states");
  }

  [[noreturn]] void refuse(std::size_t limit, std::string_view unit) const {
    const Type* const widest = widest_finite_type(rules());
    throw ModelError(fmt::format("{}: writing it out meets the limit of {} {}; the checks need not write it out{}",
                                 rules().name, limit, unit,
                                 widest == nullptr ? "" : ", or else " + narrowing_advice(*widest)));
  }

  std::size_t moves_ = 0;
};

/// Over the machine's own ids, and without final states.
inline Graph blindly_reached(Machine& machine, Guard& guard) {
  Graph graph;
  BlindSearch search(machine, guard,
                     [&](Id source, const Edge& edge, bool is_return) { graph.add_edge(source, edge, is_return); });
  while (search.next() != none) continue;
  return graph;
}

inline std::optional<Graph> usable_part_within(Machine& machine, std::size_t budget, Guard& guard) {
  std::optional<Graph> graph;
  guard.within(budget, [&] { return (graph = usable_part(machine, guard)).has_value(); });
  return graph;
}

/// The moves that some run takes. Where it is safe, and that search would be long or the rules hold no values to prune,
/// it also has those that only the order of the stack rules out.
inline Graph reached_moves(const Rules& rules, Machine& machine, Guard& guard) {
  constexpr std::size_t short_search = 200'000;
  if (!rules.is_safe_to_explore_blindly) return usable_part(machine, guard);
  std::optional<Graph> exact = rules.has_values() ? usable_part_within(machine, short_search, guard) : std::nullopt;
  return exact ? std::move(*exact) : blindly_reached(machine, guard);
}

/// The moves that were reached, under the machine's names.
inline Model<> named_model(const Rules& rules, const ListedLetters& letters, RuleMachine& machine, const Graph& reached,
                           Guard& guard) {
  Model<> model(rules.kind, letters.alphabet());
  model.set_name(rules.name);
  Graph& graph = Access::graph(model);
  Naming states;
  Naming symbols;
  const auto state_of = [&](Id state) {
    const Id number = states(state, [&](Id id) { return machine.state_name(id); });
    if (rules.kind == ModelKind::vpa && machine.is_final(state)) graph.add_final(number);
    return number;
  };
  for (const Id state : machine.initial()) graph.add_initial(state_of(state));
  reached.for_each_edge([&](Id source, Edge edge, bool is_return) {
    guard.tick();
    source = state_of(source);
    edge.target = state_of(edge.target);
    if (edge.symbol < bottom_symbol) edge.symbol = symbols(edge.symbol, [&](Id id) { return machine.symbol_name(id); });
    graph.add_edge(source, edge, is_return);
  });
  Access::states(model) = std::move(states.names);
  Access::symbols(model) = std::move(symbols.names);
  graph.sort_edges();
  return model;
}

/// Throws EvaluationError, and ModelError past the limits above.
inline Model<> write_out(const Rules& rules, const ListedLetters& letters, Guard& guard) {
  MeteredMachine machine(rules, letters);
  return named_model(rules, letters, machine, reached_moves(rules, machine, guard), guard);
}

/// Likewise, but nothing if the search takes more than `budget` steps.
inline std::optional<Model<>> write_out_within(const Rules& rules, std::size_t budget) {
  const ListedLetters letters(rules);
  MeteredMachine machine(rules, letters);
  const Limits no_limits;
  Guard guard(no_limits);
  const std::optional<Graph> reached = usable_part_within(machine, budget, guard);
  return reached ? std::optional(named_model(rules, letters, machine, *reached, guard)) : std::nullopt;
}

}  // namespace vconf::detail
