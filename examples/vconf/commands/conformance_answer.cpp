#include "commands/conformance_answer.hpp"

#include <string>

#include "vconf/io/explain.hpp"

namespace program {

std::string_view violation_name(vconf::Violation violation) {
  return violation == vconf::Violation::forbidden ? "forbidden" : "desirable";
}

Exit answer_conformance(Session& session, const ConformanceVerdict& verdict, std::string_view holds,
                        std::string_view fails, Json json) {
  if (verdict.violation) json["violation"] = violation_name(*verdict.violation);
  if (verdict.replay) {
    json["shared_length"] = verdict.replay->shared_length;
    json["allowed"] = verdict.replay->allowed;
  }
  std::string text;
  if (!session.options().json) {
    text = vconf::detail::outcome_text(verdict, holds, fails, session.options().max_witness) +
           vconf::detail::replay_text(verdict);
  }
  return session.answer(verdict, text, json);
}

}  // namespace program
