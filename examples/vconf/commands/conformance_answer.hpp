#pragma once

#include <string_view>

#include "session.hpp"
#include "vconf/conformance/conformance_verdict.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace program {

using ConformanceVerdict = vconf::ConformanceVerdict<vconf::LazyModel, vconf::LazyModel>;

/// As JSON spells it.
std::string_view violation_name(vconf::Violation violation);

/// Answers with `holds` or `fails` as the headline, and explains a failure. `json` is added to the usual fields.
Exit answer_conformance(Session& session, const ConformanceVerdict& verdict, std::string_view holds,
                        std::string_view fails, Json json = Json::object());

}  // namespace program
