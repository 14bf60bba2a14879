#pragma once

// The --compact flag of `suite` and `build`.

#include <string>
#include <string_view>
#include <vector>

#include "problem.hpp"
#include "session.hpp"

namespace program {

/// Makes a limit that is reached from here on name the flag.
void advise_compact(Session& session);

Exit write_compact_suite(Session& session, const ProblemOptions& options, const std::string& output);

/// `operation` is `complete`, `complement` or `union`, and `paths` are its operands.
Exit build_compactly(Session& session, std::string_view operation, const std::vector<std::string>& paths,
                     const std::string& output);

}  // namespace program
