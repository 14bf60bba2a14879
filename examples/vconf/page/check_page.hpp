#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "commands/conformance_answer.hpp"
#include "page/page.hpp"
#include "problem.hpp"
#include "session.hpp"

namespace program {

/// One self-contained web page about a check. `summary` is the verdict in words, and is not used if that is unknown.
/// `facts` say what was asked.
std::string check_page(Session& session, const LazyProblem& problem, const ConformanceVerdict& verdict,
                       std::string_view summary, std::vector<Fact> facts);

}  // namespace program
