#pragma once

#include <string_view>

#include "session.hpp"
#include "vconf/testing/run_report.hpp"

namespace program {

/// A run as --json gives it. Its first failure also has the fields of a failed check. Times come only with --stats, so
/// that a seed gives the same bytes.
Json run_json(const vconf::RunReport<>& report, const CommonOptions& options);

/// What --json calls the way that a raw line went.
std::string_view line_kind_name(vconf::LineKind kind);

}  // namespace program
