#pragma once

#include <cstddef>
#include <optional>

#include "vconf/model/automaton.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf {
namespace detail {

/// Takes letters until one is refused, and gives how many it took. The tracker uses the ids of `alphabet`.
template <Label Letter>
std::size_t take_all(Tracker& tracker, const Alphabet<Letter>& alphabet, const Word<Letter>& word, Guard& guard) {
  std::size_t taken = 0;
  for (; taken < word.size(); ++taken) {
    guard.tick();
    const std::optional<Id> letter = alphabet.index_of(word[taken]);
    if (!letter || !tracker.take(*letter)) break;
  }
  return taken;
}

}  // namespace detail

/// Whether a VPA accepts the word, or a system has it as an observable trace. A letter that the automaton lacks means
/// no. It is linear in the word, and a letter costs constant time if the automaton is deterministic and at most cubic
/// in its states if not. Throws LimitReached.
template <Automaton A>
bool accepts(const A& automaton, const Word<LetterOf<A>>& word, const Limits& limits = {}) {
  return detail::guarded(limits, [&](detail::Guard& guard) {
    const Alphabet<LetterOf<A>>& alphabet = automaton.alphabet();
    detail::Tracker tracker(detail::operand_of(automaton).open(), detail::kinds_of(alphabet));
    return detail::take_all(tracker, alphabet, word, guard) == word.size() && tracker.accepts();
  });
}

}  // namespace vconf
