#pragma once

#include <cstddef>
#include <vector>

#include "vconf/model/run.hpp"
#include "vconf/testing/detail/generate/move_runs.hpp"
#include "vconf/testing/generate_options.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf {

template <StoredModel Spec>
struct TransitionCover {
  TestSuite<LetterOf<Spec>> suite;
  /// How many transitions the tests take: all but those listed below.
  std::size_t covered = 0;
  /// Those that no run can take.
  std::vector<TransitionOf<Spec>> unusable{};
  /// Those that only a test longer than `max_length` takes.
  std::vector<TransitionOf<Spec>> too_long{};
};

/// Tests along which the specification can take every transition that any run takes. Each is a shortest trace that ends
/// with some transition, and one whose transitions the others take is left out. It costs one summary search and the
/// tests' length. Throws LimitReached.
template <StoredModel Spec>
TransitionCover<Spec> cover_transitions(const Spec& spec, const GenerateOptions& options = {}) {
  return detail::guarded(options.limits, [&](detail::Guard& guard) {
    const detail::MoveRuns runs(detail::Access::graph(spec), guard);
    TransitionCover<Spec> cover{detail::suite_of(detail::covering_drafts(spec, runs, options.max_length),
                                                 spec.alphabet(), "transition", "covers the transitions")};
    for (const detail::MoveRuns::Move& move : runs.moves()) {
      if (move.item != detail::none && move.length <= options.max_length) {
        ++cover.covered;
        continue;
      }
      (move.item == detail::none ? cover.unusable : cover.too_long)
          .push_back(detail::labelled(move.source, move.edge, move.is_return, spec.alphabet(),
                                      detail::Access::states(spec), detail::Access::symbols(spec)));
    }
    return cover;
  });
}

}  // namespace vconf
