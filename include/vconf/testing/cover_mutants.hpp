#pragma once

#include <string>
#include <utility>
#include <vector>

#include "vconf/conformance/detail/ioco_search.hpp"
#include "vconf/testing/detail/generate/mutant_hunt.hpp"
#include "vconf/testing/generate_options.hpp"
#include "vconf/testing/mutant_counts.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf {

template <Label Letter = std::string>
struct MutantCover {
  TestSuite<Letter> suite;
  MutantCounts mutants{};
};

/// Tests that expose every single fault in the specification that breaks ioco with quiescence, with redundant ones
/// dropped. A fault is a move with another target, another pushed or popped symbol, an extra or missing output, or an
/// extra pop on the empty stack.
///
/// There are about as many mutants as moves times states. Most cost one run of a known test or, if the specification
/// is deterministic, a small search from the fault; the rest cost a check_ioco each. Throws ModelError if a letter has
/// no direction, and LimitReached.
template <StoredModel Spec>
MutantCover<LetterOf<Spec>> cover_mutants(const Spec& spec, const GenerateOptions& options = {}) {
  detail::require_inputs_and_outputs(spec, "the specification");
  return detail::guarded(options.limits, [&](detail::Guard& guard) {
    detail::MutantHunt hunt(detail::Access::graph(spec), detail::kinds_of(spec.alphabet()),
                            detail::outputs_of(spec.alphabet()), options, guard);
    std::vector<detail::Draft> drafts;
    for (const auto& [test, mutation] : hunt.drop_redundant_tests()) {
      drafts.push_back({detail::Array<detail::Id>(hunt.steps(test)), detail::mutation_note(spec, mutation)});
    }
    detail::sort_by_steps(drafts);
    return MutantCover<LetterOf<Spec>>{
        detail::suite_of(std::move(drafts), spec.alphabet(), "mutant", "exposes the single faults"), hunt.counts()};
  });
}

}  // namespace vconf
