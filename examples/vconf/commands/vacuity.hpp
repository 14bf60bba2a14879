#pragma once

#include <optional>
#include <string>

#include "problem.hpp"
#include "session.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace program {

bool has_no_word(Session& session, const vconf::LazyModel& model);

/// Says so in words if the model has no word, or only the empty one. `subject` is such as "the implementation has".
std::optional<std::string> why_trivial(Session& session, const vconf::LazyModel& model, const std::string& subject);

/// Says so in words if D and F are both empty, so that nothing is a fault.
std::optional<std::string> why_no_fault(Session& session, const LazyProblem& problem);

/// What a check that holds says, given why it could not have failed, if that is so.
struct Success {
  Success(std::string headline, const std::optional<std::string>& vacuous_because);

  std::string text;
  Json json = Json::object();
};

}  // namespace program
