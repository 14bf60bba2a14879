#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

/// Whether each letter, by id, is an output.
using Outputs = Array<bool>;

template <Label Letter>
Outputs outputs_of(const Alphabet<Letter>& alphabet) {
  Outputs outputs;
  for (Id letter = 0; letter < alphabet.size(); ++letter) {
    outputs.push_back(alphabet.direction_at(letter) == Direction::output);
  }
  return outputs;
}

/// Whether one of the moves needs no input.
inline bool has_own_move(Edges moves, const Outputs& outputs) {
  return std::ranges::any_of(moves,
                             [&](const Edge& edge) { return edge.letter == silent_letter || outputs[edge.letter]; });
}

/// Whether a configuration has no output and no silent move enabled.
inline bool is_quiescent(Machine& machine, Id state, Id top, const Outputs& outputs) {
  return !has_own_move(machine.steps(state, any_letter), outputs) &&
         !has_own_move(machine.returns(state, top, any_letter), outputs);
}

/// For each stack symbol, the first that leaves the same states quiescent, where bottom comes first of all. Linear.
inline Array<Id> quiescence_classes(const Graph& graph, const Outputs& outputs) {
  const Id bottom = graph.symbol_count();
  ListPool<Id> woken;
  for (Id state = 0; state < graph.state_count(); ++state) {
    if (has_own_move(graph.steps(state), outputs)) continue;
    for (const Edge& edge : graph.returns(state)) {
      const Id top = std::min(edge.symbol, bottom);
      if (outputs[edge.letter] && (woken[top].empty() || woken[top].back() != state)) woken.push_back(top, state);
    }
  }
  SequenceTable<Id> lists;
  lists.intern(woken[bottom]);
  Array<Id> first_with_list(1, bottom_symbol);
  Array<Id> classes;
  for (Id symbol = 0; symbol < bottom; ++symbol) {
    classes.push_back(first_with_list.grow_to(lists.intern(woken[symbol]), symbol));
  }
  return classes;
}

/// A machine that also shows the internal letter `delta`, and stays where it is, in each configuration with no output
/// and no silent move enabled. So a cycle of silent moves is never quiescent. It keeps determinism.
///
/// A state carries the top of the stack, and a pushed symbol the top that it hides. With `classes` they carry only the
/// top's class, which in most models adds no state at all.
/// If no output is a return, they need carry nothing.
class Quiescent final : public Machine {
 public:
  /// `delta` must not be a letter of the inner machine.
  Quiescent(MachinePtr inner, Outputs outputs, Id delta, Array<Id> classes = {}, bool has_output_returns = true)
      : inner_(std::move(inner)),
        outputs_(std::move(outputs)),
        delta_(delta),
        classes_(std::move(classes)),
        has_output_returns_(has_output_returns) {}

  [[nodiscard]] Id inner_state(Id state) const { return states_[state].first; }
  [[nodiscard]] Id inner_symbol(Id symbol) const { return symbols_[symbol].first; }

  std::span<const Id> initial() override {
    initial_.clear();
    for (const Id state : inner_->initial()) initial_.push_back(states_.intern(state, bottom_symbol));
    return initial_;
  }

  bool is_final(Id state) override { return inner_->is_final(inner_state(state)); }
  [[nodiscard]] bool has_silent_moves() const override { return inner_->has_silent_moves(); }

  Edges steps(Id state, Id letter) override {
    const auto [inner, top] = states_[state];
    steps_.clear();
    for (const Edge& edge : letter == delta_ ? Edges{} : inner_->steps(inner, letter)) {
      if (edge.symbol == none) {
        steps_.push_back({edge.letter, none, states_.intern(edge.target, top)});
      } else {
        steps_.push_back(
            {edge.letter, symbols_.intern(edge.symbol, top), states_.intern(edge.target, class_of(edge.symbol))});
      }
    }
    if ((letter == delta_ || letter == any_letter) && is_quiet(inner, top)) {
      steps_.push_back({delta_, none, state});
    }
    return steps_;
  }

  Edges returns(Id state, Id top, Id letter) override {
    const auto [popped, uncovered] = top == bottom_symbol ? IdPair{top, top} : symbols_[top];
    returns_.clear();
    if (letter == delta_ || states_[state].second != class_of(popped)) return {};
    for (const Edge& edge : inner_->returns(inner_state(state), popped, letter)) {
      returns_.push_back({edge.letter, top, states_.intern(edge.target, uncovered)});
    }
    return returns_;
  }

  Id key_of(Id symbol) override { return inner_->key_of(inner_symbol(symbol)); }
  std::span<const Id> pop_keys(Id state) override { return inner_->pop_keys(inner_state(state)); }

 private:
  [[nodiscard]] Id class_of(Id symbol) const {
    if (!has_output_returns_) return bottom_symbol;
    return symbol < classes_.size() ? classes_[symbol] : symbol;
  }

  /// An implicit automaton must not be asked about a top that the state may never have.
  bool is_quiet(Id inner, Id top) {
    return has_output_returns_ ? is_quiescent(*inner_, inner, top, outputs_)
                               : !has_own_move(inner_->steps(inner, any_letter), outputs_);
  }

  MachinePtr inner_;
  Outputs outputs_;
  Id delta_;
  Array<Id> classes_;
  bool has_output_returns_;
  PairTable states_;
  PairTable symbols_;
  Array<Id> initial_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

/// The operand's machines, each inside a Quiescent.
inline Operand with_quiescence(Operand operand, Outputs outputs, Id delta, Array<Id> classes,
                               bool has_output_returns = true) {
  const Operand::Traits traits{operand.size(), operand.is_deterministic() && !operand.open()->has_silent_moves(),
                               operand.is_safe_to_explore_blindly()};
  auto open = [inner = std::move(operand), outputs = std::move(outputs), delta, classes = std::move(classes),
               has_output_returns] {
    return std::make_unique<Quiescent>(inner.open_system(), outputs, delta, classes, has_output_returns);
  };
  return {std::move(open), traits};
}

/// A graph with quiescence, which is the letter after those of `outputs`. The graph must outlive the operand.
inline Operand with_quiescence(const Graph& graph, const Outputs& outputs) {
  return with_quiescence(Operand(graph), outputs, static_cast<Id>(outputs.size()), quiescence_classes(graph, outputs));
}

/// An automaton with quiescence, as an operand. `operand` is the automaton over the ids of `alphabet`, and `delta` is
/// an id that none of the automaton's letters has there, such as `alphabet.size()`. So a letter that happens to be
/// called "delta" stays apart from it. A Tracker takes `delta` as an internal.
template <Automaton A>
Operand with_quiescence(const A& automaton, Operand operand, const Alphabet<LetterOf<A>>& alphabet, Id delta) {
  Array<Id> classes;
  if (const Graph* const graph = stored_graph(automaton)) {
    Outputs own;
    for (const auto& letter : automaton.alphabet().letters()) {
      own.push_back(alphabet.direction_of(letter) == Direction::output);
    }
    classes = quiescence_classes(*graph, own);
  }
  bool has_output_returns = false;
  for (Id letter = 0; letter < alphabet.size(); ++letter) {
    has_output_returns = has_output_returns || (alphabet.kind_at(letter) == LetterKind::return_ &&
                                                alphabet.direction_at(letter) == Direction::output);
  }
  return with_quiescence(std::move(operand), outputs_of(alphabet), delta, std::move(classes), has_output_returns);
}

}  // namespace vconf::detail
