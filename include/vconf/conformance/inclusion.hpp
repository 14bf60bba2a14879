#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "vconf/search/detail/find_word.hpp"
#include "vconf/search/detail/simulation.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/product.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"
#include "vconf/view/detail/sum.hpp"

namespace vconf {
namespace detail {

inline MachinePtr open_difference(const Operand& left, const Operand& right, const Kinds& kinds) {
  return intersection_of(left.open(), complement_of(right.open_deterministic(), kinds));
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
  const auto open = [&] { return detail::complement_of(operand.open_deterministic(), detail::kinds_of(alphabet)); };
  return detail::verdict_of(detail::find_word({open, {operand}}, options), alphabet);
}

/// Whether every word of `first` is a word of `second`, with a shortest that is not. At most cubic in the product of
/// their sizes, but exponential at worst in a nondeterministic `second`. Throws ModelError if a letter has two kinds.
template <Automaton A, AutomatonOver<LetterOf<A>> B>
Verdict<LetterOf<A>> check_inclusion(const A& first, const B& second, const CheckOptions& options = {}) {
  detail::SharedAlphabet<LetterOf<A>> shared;
  const detail::Operand left = shared.join(first, "the first model");
  const detail::Operand right = shared.join(second, "the second model");
  const auto open = [&] { return detail::open_difference(left, right, shared.kinds()); };
  const auto prove = [&](detail::Guard& guard) {
    return detail::is_simulated(left.open(), right, shared.kinds(), guard);
  };
  return detail::verdict_of(detail::find_word({open, {left, right}, prove}, options), shared.alphabet());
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
  const auto open = [&] {
    return detail::make_machine<detail::Sum>(detail::open_difference(left, right, shared.kinds()),
                                             detail::open_difference(right, left, shared.kinds()));
  };
  const auto prove = [&](detail::Guard& guard) {
    return detail::is_simulated(left.open(), right, shared.kinds(), guard) &&
           detail::is_simulated(right.open(), left, shared.kinds(), guard);
  };
  WitnessSide side = WitnessSide::first;
  const auto note_side = [&](detail::Id state) {
    if (detail::Sum::is_in_second(state)) side = WitnessSide::second;
  };
  detail::Answer answer = detail::find_word({open, {left, right, right, left}, prove, note_side}, options);
  EquivalenceVerdict<LetterOf<A>> verdict{detail::verdict_of(std::move(answer), shared.alphabet())};
  if (verdict.witness) verdict.side = side;
  return verdict;
}

}  // namespace vconf
