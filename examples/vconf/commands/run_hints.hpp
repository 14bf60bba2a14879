#pragma once

// Many failures of a real program lie in how it is wired. These hints name the key of the wiring that would help.

#include <string>
#include <string_view>

#include "vconf/model/alphabet.hpp"
#include "vconf/testing/child_options.hpp"
#include "vconf/testing/run_report.hpp"

namespace program {

/// In the reason of a failure that one new process does not have. No other guess at leftover state is then made.
inline constexpr std::string_view passes_alone = "; a new process alone passes this trace";

/// What to append to a failed test's reason: "", or text that starts with a semicolon. `letters` are the
/// specification's, for a line that is nearly one of them.
std::string hint_for(const vconf::TestResult<>& result, const vconf::Alphabet<>& letters,
                     const vconf::ChildOptions& child);

}  // namespace program
