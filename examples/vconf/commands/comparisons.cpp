#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "commands/commands.hpp"
#include "commands/vacuity.hpp"
#include "models.hpp"
#include "session.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/detail/text/escape.hpp"

namespace program {
namespace {

using Models = std::vector<vconf::LazyModel>;
using Comparison = Exit (*)(Session&, const Models&);

Exit empty(Session& session, const Models& models) {
  return session.answer_plainly(vconf::check_empty(models[0], session.check_options()), "empty", "not empty");
}

Exit universal(Session& session, const Models& models) {
  return session.answer_plainly(vconf::check_universal(models[0], session.check_options()), "universal",
                                "not universal: the model lacks the witness");
}

std::string only_in(const vconf::LazyModel& model) {
  return "only " + vconf::detail::printable(model.name()) + " has the witness";
}

Exit subset(Session& session, const Models& models) {
  const vconf::Verdict<> verdict = vconf::check_inclusion(models[0], models[1], session.check_options());
  const auto [holds, json] = Success("a subset: the second model has every word of the first",
                                     verdict ? why_trivial(session, models[0], "the first has") : std::nullopt);
  return session.answer_plainly(verdict, holds, "not a subset: " + only_in(models[0]), json);
}

Exit equal(Session& session, const Models& models) {
  const auto verdict = vconf::check_equivalence(models[0], models[1], session.check_options());
  const bool in_first = verdict.side == vconf::WitnessSide::first;
  auto [holds, json] = Success("equal", verdict ? why_trivial(session, models[0], "both have") : std::nullopt);
  if (verdict.side) json["side"] = in_first ? "first" : "second";
  return session.answer_plainly(verdict, holds, "not equal: " + only_in(models[in_first ? 0 : 1]), json);
}

void add_comparison(Command command, std::size_t operands, Comparison compare) {
  const auto paths = std::make_shared<std::vector<std::string>>(operands);
  command.option("A", paths->front(), "A model").value_name("MODEL").required();
  if (operands > 1) command.option("B", paths->back(), "Another").value_name("MODEL").required();
  command.action([paths, compare](Session& session) { return compare(session, load_lazy_models(session, *paths)); });
}

}  // namespace

void add_comparisons(CommandLine& line) {
  add_comparison(line.add_command("empty", "Whether a model has no word", "vconf empty anbnx.vpa"), 1, empty);
  add_comparison(
      line.add_command("universal", "Whether a model has every word over its letters", "vconf universal spec.vpa"), 1,
      universal);
  add_comparison(line.add_command("subset", "Whether every word of A is a word of B", "vconf subset spec.vpa impl.vpa"),
                 2, subset);
  add_comparison(line.add_command("equal", "Whether two models have the same words", "vconf equal spec.vpa impl.vpa"),
                 2, equal);
}

}  // namespace program
