#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "vconf/conformance/detail/fault_model.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/search/detail/word_search.hpp"
#include "vconf/testing/detail/generate/draft.hpp"
#include "vconf/testing/generate_options.hpp"

namespace vconf {
namespace detail {

inline bool has_word(const Operand& operand, std::span<const Id> word, const Kinds& kinds) {
  Tracker tracker(operand.open(), kinds);
  for (const Id letter : word) tracker.take_or_get_lost(letter);
  return tracker.accepts();
}

inline std::vector<Draft> shortest_faults(const FaultModel& faults, const Kinds& kinds, std::size_t count,
                                          std::size_t max_test_length, Guard& guard) {
  const MachinePtr language = lazy_fault_language(faults, kinds);
  const Graph graph = usable_part(*language, guard);
  WordSearch search(graph, guard);
  std::vector<Draft> drafts;
  for (Array<Id> word; drafts.size() < count && search.next(word, max_test_length);) {
    drafts.push_back({word, has_word(faults.spec, word, kinds) ? "a forbidden word of the specification"
                                                               : "a desirable word that the specification lacks"});
  }
  return drafts;
}

}  // namespace detail

/// The `count` shortest words of T = (D - S) ∪ (F ∩ S), as tests of the kind `never`, shortest first. There are fewer
/// if T has no more within `max_length`. It costs two summary searches of T, for which a nondeterministic
/// specification is determinized. Throws ModelError if a letter has two kinds, and LimitReached.
template <Automaton Spec, DesirableLanguage<LetterOf<Spec>> D = EveryWord, ForbiddenLanguage<LetterOf<Spec>> F = NoWord>
TestSuite<LetterOf<Spec>> cover_faults(const Spec& spec, std::size_t count, const D& desirable = {},
                                       const F& forbidden = {}, const GenerateOptions& options = {}) {
  detail::SharedAlphabet<LetterOf<Spec>> shared;
  const detail::FaultModel faults = detail::join_fault_model(shared, spec, desirable, forbidden);
  return detail::guarded(options.limits, [&](detail::Guard& guard) {
    return detail::suite_of(detail::shortest_faults(faults, shared.kinds(), count, options.max_length, guard),
                            shared.alphabet(), "fault", "the shortest faults", TestKind::never);
  });
}

}  // namespace vconf
