#pragma once

#include <string>
#include <string_view>

#include "commands/conformance_answer.hpp"
#include "problem.hpp"
#include "session.hpp"

namespace program {

/// One self-contained web page about a check. `summary` is the verdict in words, and is not used if that is unknown.
std::string report_page(Session& session, const ProblemOptions& options, const Problem& problem,
                        const ConformanceVerdict& verdict, std::string_view summary);

}  // namespace program
