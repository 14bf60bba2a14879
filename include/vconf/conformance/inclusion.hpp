#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "vconf/conformance/detail/difference.hpp"
#include "vconf/search/detail/find_word.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"
#include "vconf/view/detail/sum.hpp"

namespace vconf {
namespace detail {

/// One state that accepts every word.
inline Graph every_word_over(const Kinds& kinds) {
  Graph graph;
  graph.add_initial(0);
  graph.add_final(0);
  for (Id letter = 0; letter < kinds.size(); ++letter) {
    const bool is_return = kinds[letter] == LetterKind::return_;
    graph.add_edge(0, {letter, kinds[letter] == LetterKind::internal ? none : 0, 0}, is_return);
    if (is_return) graph.add_return(0, {letter, bottom_symbol, 0});
  }
  return graph;
}

/// A shortest word that `left` has and `right` lacks.
inline Answer find_difference(const Operand& left, const Operand& right, const Kinds& kinds,
                              const CheckOptions& options) {
  Difference missing(left, nullptr, right, kinds);
  const auto shrink = [&](std::size_t& budget, Guard& guard) { return missing.shrink(budget, guard); };
  return find_word({[&] { return missing.open(); }, {left, right}, shrink}, options);
}

/// A shortest word that only one has. Its state is in the second side of a Sum if that is `right`.
inline Answer find_either_difference(const Operand& left, const Operand& right, const Kinds& kinds,
                                     const CheckOptions& options) {
  Difference first(left, nullptr, right, kinds);
  Difference second(right, nullptr, left, kinds);
  const auto open = [&] { return make_machine<Sum>(first.open(), second.open()); };
  const auto shrink = [&](std::size_t& budget, Guard& guard) {
    const std::size_t kept_for_second = second.may_shrink() ? budget / 2 : 0;
    budget -= kept_for_second;
    const bool has_first_shrunk = first.shrink(budget, guard);
    budget += kept_for_second;
    return second.shrink(budget, guard) || has_first_shrunk;
  };
  return find_word({open, {left, right, right, left}, shrink}, options);
}

}  // namespace detail

/// Whether the automaton has no word, with a shortest word if it has. At most cubic in its states.
template <Automaton A>
Verdict<LetterOf<A>> check_empty(const A& automaton, const CheckOptions& options = {}) {
  const detail::Operand operand = detail::operand_of(automaton);
  return detail::verdict_of<LetterOf<A>>(detail::find_word({[&] { return operand.open(); }, {operand}}, options),
                                         automaton.alphabet());
}

/// Whether the automaton has every word over its alphabet, with a shortest missing word if not. Exponential at worst if
/// it is nondeterministic.
template <Automaton A>
Verdict<LetterOf<A>> check_universal(const A& automaton, const CheckOptions& options = {}) {
  const detail::Operand operand = detail::operand_of(automaton);
  const Alphabet<LetterOf<A>>& alphabet = automaton.alphabet();
  const detail::Kinds kinds = detail::kinds_of(alphabet);
  const detail::Graph all = detail::every_word_over(kinds);
  return detail::verdict_of(detail::find_difference(detail::Operand(all), operand, kinds, options), alphabet);
}

/// Whether every word of `first` is a word of `second`, with a shortest that is not. At most cubic in the product of
/// their sizes, but exponential at worst in a nondeterministic `second`. Throws ModelError if a letter has two kinds.
template <Automaton A, AutomatonOver<LetterOf<A>> B>
Verdict<LetterOf<A>> check_inclusion(const A& first, const B& second, const CheckOptions& options = {}) {
  detail::SharedAlphabet<LetterOf<A>> shared;
  const detail::Operand left = shared.join(first, "the first model");
  const detail::Operand right = shared.join(second, "the second model");
  return detail::verdict_of(detail::find_difference(left, right, shared.kinds(), options), shared.alphabet());
}

/// Which of the two automata of check_equivalence() has the witness.
enum class WitnessSide : std::uint8_t { first, second };

template <Label Letter = std::string>
struct EquivalenceVerdict : Verdict<Letter> {
  /// The automaton that has the witness. Present exactly when the check fails.
  std::optional<WitnessSide> side{};
};

/// Whether two automata have the same words, with a shortest word that only one has. It costs as much as inclusion both
/// ways. Throws ModelError if a letter has two kinds.
template <Automaton A, AutomatonOver<LetterOf<A>> B>
EquivalenceVerdict<LetterOf<A>> check_equivalence(const A& first, const B& second, const CheckOptions& options = {}) {
  detail::SharedAlphabet<LetterOf<A>> shared;
  const detail::Operand left = shared.join(first, "the first model");
  const detail::Operand right = shared.join(second, "the second model");
  detail::Answer answer = detail::find_either_difference(left, right, shared.kinds(), options);
  const WitnessSide side = detail::Sum::is_in_second(answer.state) ? WitnessSide::second : WitnessSide::first;
  EquivalenceVerdict<LetterOf<A>> verdict{detail::verdict_of(std::move(answer), shared.alphabet())};
  if (verdict.witness) verdict.side = side;
  return verdict;
}

}  // namespace vconf
