#pragma once

// A stored model as the runner's specification.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "vconf/detail/graph.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/model/detail/move_numbers.hpp"
#include "vconf/model/detail/name_or_role.hpp"
#include "vconf/model/transition.hpp"
#include "vconf/testing/detail/run/specification.hpp"
#include "vconf/testing/run_report.hpp"

namespace vconf::detail::runner {

/// States, symbols and letters keep the model's ids. Strangers follow the letters.
template <Label Letter>
class StoredSpecification final : public SpecificationOver<Letter> {
 public:
  /// All three must outlive it.
  StoredSpecification(const Graph& graph, const MoveNumbers& numbers, const Alphabet<Letter>& alphabet)
      : SpecificationOver<Letter>({numbers.count(), graph.symbol_count() > 0, graph.has_silent_moves()}),
        graph_(&graph),
        numbers_(&numbers),
        alphabet_(&alphabet),
        lexicon_(alphabet) {}

  std::span<const Id> initial() override { return graph_->initial(); }

  void add_moves_on(Id state, Id top, Id letter, Array<Move>& moves) override {
    if (letter != silent_letter && kind_of(letter) == LetterKind::return_) {
      add_returns(state, graph_->returns(state, top, letter), moves);
    } else {
      add_steps(state, graph_->steps(state, letter), moves);
    }
  }

  void add_moves(Id state, Id top, Array<Move>& moves) override {
    add_steps(state, graph_->steps(state), moves);
    add_returns(state, graph_->returns(state, top), moves);
  }

  Voice voice(Id state, Id top) override {
    const auto has_output = [this](Edges edges) {
      return std::any_of(edges.begin(), edges.end(), [this](const Edge& edge) {
        return edge.letter != silent_letter && role_of(edge.letter) == Role::output;
      });
    };
    const bool may_speak = has_output(graph_->steps(state)) || has_output(graph_->returns(state, top));
    return {may_speak, !may_speak && graph_->silent_moves(state).empty()};
  }

  [[nodiscard]] Role role_of(Id letter) const override {
    if (letter >= alphabet_->size()) return Role::stranger;
    return alphabet_->direction_at(letter) == Direction::output ? Role::output : Role::input;
  }
  [[nodiscard]] LetterKind kind_of(Id letter) const override { return alphabet_->kind_at(letter); }
  [[nodiscard]] std::string text_of(Id letter) const override { return label_text(lexicon_.letter_of(letter)); }

  [[nodiscard]] std::string family_name(Id letter) const override {
    // The text of any other type is a number, or nothing.
    if (std::same_as<Letter, std::string>) return without_numbers(text_of(letter));
    return role_of(letter) == Role::stranger ? "" : std::to_string(letter);
  }

  Lexicon<Letter>& lexicon() override { return lexicon_; }

 private:
  void add_steps(Id state, Edges edges, Array<Move>& moves) const {
    for (const Edge& edge : edges) {
      const Id number = numbers_->first_of(state) + static_cast<Id>(&edge - graph_->steps(state).data());
      moves.push_back(
          {edge.letter, edge.target, edge.symbol == none ? Effect::keep : Effect::push, edge.symbol, number});
    }
  }

  void add_returns(Id state, Edges edges, Array<Move>& moves) const {
    for (const Edge& edge : edges) {
      const Edges all = graph_->returns(state);
      const Id number = numbers_->first_of(state + 1) - static_cast<Id>(all.data() + all.size() - &edge);
      moves.push_back({edge.letter, edge.target, Effect::pop, none, number});
    }
  }

  const Graph* graph_;
  const MoveNumbers* numbers_;
  const Alphabet<Letter>* alphabet_;
  AlphabetLexicon<Letter> lexicon_;
};

/// Fills in the states and transitions of a coverage, given which moves were taken.
template <StoredModel Spec>
void describe_coverage(const Spec& spec, const std::vector<bool>& is_taken,
                       Coverage<LetterOf<Spec>, StateOf<Spec>, StackOf<Spec>>& coverage) {
  const Graph& graph = Access::graph(spec);
  std::vector<bool> is_visited(graph.state_count());
  graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
    if (is_taken[coverage.transitions++]) {
      is_visited[source] = is_visited[edge.target] = true;
    } else {
      coverage.missed.push_back(
          labelled(source, edge, is_return, spec.alphabet(), Access::states(spec), Access::symbols(spec)));
    }
  });
  coverage.states = graph.state_count();
  coverage.states_visited = static_cast<std::size_t>(std::count(is_visited.begin(), is_visited.end(), true));
  if (coverage.states_visited == 0) coverage.states_visited = graph.initial().size();
}

/// The model must outlive the result.
template <StoredModel Spec>
ModelToRunOf<Spec> model_to_run(const Spec& spec) {
  const Graph* const graph = &Access::graph(spec);
  auto open = [graph, &spec, numbers = MoveNumbers(*graph)] {
    return std::make_unique<StoredSpecification<LetterOf<Spec>>>(*graph, numbers, spec.alphabet());
  };
  return {name_or_role(spec, "the specification"), spec.kind() == ModelKind::iovpts, !graph->initial().empty(),
          std::move(open),
          [&spec](const std::vector<bool>& is_taken, auto& coverage) { describe_coverage(spec, is_taken, coverage); }};
}

}  // namespace vconf::detail::runner
