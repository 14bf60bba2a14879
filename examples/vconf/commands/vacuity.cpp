#include "commands/vacuity.hpp"

#include <utility>

#include "vconf/conformance/inclusion.hpp"

namespace program {

bool has_no_word(Session& session, const vconf::LazyModel& model) {
  return static_cast<bool>(vconf::check_empty(model, session.check_options()));
}

std::optional<std::string> why_trivial(Session& session, const vconf::LazyModel& model, const std::string& subject) {
  vconf::Model<> empty_word(vconf::ModelKind::vpts);
  empty_word.add_initial("start");
  vconf::CheckOptions options = session.check_options();
  // Nearly every model has another word, and a shortcut could only prove that it has none.
  options.shortcuts = false;
  if (!vconf::check_inclusion(model, empty_word, options)) return std::nullopt;
  return subject + (has_no_word(session, model) ? " no word" : " no word but the empty one");
}

std::optional<std::string> why_no_fault(Session& session, const LazyProblem& problem) {
  // A monitor takes models whose letters cannot be listed, and those cannot be searched.
  const auto is_empty = [&](const vconf::LazyModel& model) {
    return (!model.rules() || vconf::detail::has_few_letters(*model.rules())) && has_no_word(session, model);
  };
  if (!problem.desirable || !is_empty(*problem.desirable)) return std::nullopt;
  if (problem.forbidden && !is_empty(*problem.forbidden)) return std::nullopt;
  return "no word is desirable or forbidden";
}

Success::Success(std::string headline, const std::optional<std::string>& vacuous_because) : text(std::move(headline)) {
  if (!vacuous_because) return;
  text += ", but only because " + *vacuous_because;
  json["vacuous"] = *vacuous_because;
}

}  // namespace program
