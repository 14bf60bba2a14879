#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "page/page.hpp"
#include "vconf/rules/lazy_model.hpp"
#include "vconf/testing/run_report.hpp"

namespace program {

/// One self-contained web page about a run: its coverage on the model, and the dialogue of each test that kept its
/// trace, failures first. Each dialogue is cut at `most_steps`. `facts` say what was run.
std::string run_page(const vconf::RunReport<>& report, const vconf::LazyModel& spec, std::size_t most_steps,
                     std::vector<Fact> facts);

}  // namespace program
