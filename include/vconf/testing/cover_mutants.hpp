#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "vconf/conformance/detail/ioco_search.hpp"
#include "vconf/testing/detail/generate/draft.hpp"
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

template <Label Letter = std::string>
struct DeepMutantCover {
  TestSuite<Letter> suite;
  /// All of them: those of cover_mutants() and those below.
  MutantCounts mutants{};
  /// For each depth from 0, the mutants that are wrong there alone. It ends early if no run goes deeper.
  std::vector<MutantCounts> by_depth{};
};

namespace detail {

template <StoredModel Spec>
std::string mutation_note(const Spec& spec, const Mutation& mutation) {
  const auto text = [&](const Edge& edge) { return move_note(spec, mutation.source, edge, mutation.is_return); };
  const std::string where = mutation.depth == none ? "" : fmt::format(" at depth {}", mutation.depth);
  if (mutation.added == no_edge) return fmt::format("exposes the lack of '{}'{}", text(mutation.removed), where);
  if (mutation.removed == no_edge) return fmt::format("exposes an extra '{}'{}", text(mutation.added), where);
  return fmt::format("exposes '{}' in place of '{}'{}", text(mutation.added), text(mutation.removed), where);
}

template <StoredModel Spec>
DeepMutantCover<LetterOf<Spec>> mutant_cover(const Spec& spec, std::optional<std::size_t> depth,
                                             const GenerateOptions& options) {
  require_inputs_and_outputs(spec, "the specification");
  return guarded(options.limits, [&](Guard& guard) {
    MutantHunt hunt(Access::graph(spec), kinds_of(spec.alphabet()), outputs_of(spec.alphabet()), options, guard);
    DeepMutantCover<LetterOf<Spec>> cover;
    if (depth) cover.by_depth = hunt.decide_mutants_to_depth(*depth);
    cover.mutants = hunt.decide_plain_mutants();
    for (const MutantCounts& counts : cover.by_depth) {
      cover.mutants.killed += counts.killed;
      cover.mutants.equivalent += counts.equivalent;
      cover.mutants.too_long += counts.too_long;
    }
    std::vector<Draft> drafts;
    for (const auto& [test, mutation] : hunt.drop_redundant_tests()) {
      drafts.push_back({Array<Id>(hunt.steps(test)), mutation_note(spec, mutation)});
    }
    sort_by_steps(drafts);
    const std::string where = depth ? fmt::format(", also at any one depth up to {}", *depth) : "";
    cover.suite = suite_of(std::move(drafts), spec.alphabet(), "mutant", "exposes the single faults" + where);
    return cover;
  });
}

}  // namespace detail

/// Tests that expose every single fault in the specification that breaks ioco with quiescence, with redundant ones
/// dropped. A fault is a move with another target, another pushed or popped symbol, an extra or missing output, or an
/// extra pop on the empty stack.
///
/// There are about as many mutants as moves times states. Most cost one run of a known test or, if the specification
/// is deterministic, a small search from the fault; the rest cost a check_ioco each. Throws ModelError if a letter has
/// no direction, and LimitReached.
template <StoredModel Spec>
MutantCover<LetterOf<Spec>> cover_mutants(const Spec& spec, const GenerateOptions& options = {}) {
  auto cover = detail::mutant_cover(spec, std::nullopt, options);
  return {std::move(cover.suite), cover.mutants};
}

/// Likewise, and the tests also expose each of those faults when it shows at only one depth of the stack: the move is
/// wrong while the stack holds exactly d symbols, for any one d from 0 to `depth`, and right otherwise. A return may
/// also be wrong at `depth` + 1, where it closes a call made at `depth`.
///
/// There are about `depth` times as many mutants and tests, and a test's length grows with its depth. Throws as
/// cover_mutants() does.
template <StoredModel Spec>
DeepMutantCover<LetterOf<Spec>> cover_mutants_to_depth(const Spec& spec, std::size_t depth,
                                                       const GenerateOptions& options = {}) {
  return detail::mutant_cover(spec, depth, options);
}

}  // namespace vconf
