#pragma once

#include <fmt/format.h>

#include "vconf/testing/detail/generate/walker.hpp"
#include "vconf/testing/generate_options.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf {

/// Distinct random traces that each reach a stack depth, wander, and unwind as far as they can. A seed always gives the
/// same ones, and a larger count only adds to them. There are fewer than `count` if new ones are not to be found.
/// It costs one summary search and the walks' length. Throws ModelError if no test can reach the depth, and
/// LimitReached.
template <StoredModel Spec>
TestSuite<LetterOf<Spec>> random_walks(const Spec& spec, const RandomWalkOptions& walks = {},
                                       const GenerateOptions& options = {}) {
  return detail::guarded(options.limits, [&](detail::Guard& guard) {
    return detail::suite_of(detail::distinct_walks(detail::Access::graph(spec), walks, options.max_length, guard),
                            spec.alphabet(), "walk",
                            fmt::format("random walks to depth {} from seed {}", walks.depth, walks.seed));
  });
}

}  // namespace vconf
