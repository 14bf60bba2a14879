#include "page/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "page/embedded.hpp"
#include "page/excerpt.hpp"
#include "vconf/io/detail/text/markup.hpp"
#include "vconf/io/draw.hpp"
#include "vconf/io/explain.hpp"

namespace program {
namespace {

using ModelReplay = vconf::Replay<vconf::Model<>, vconf::Model<>>;

/// The letters that the page steps through, and the runs on them if there was time to find any.
struct Walk {
  vconf::Word<> word;
  std::optional<ModelReplay> replay;
};

/// The whole witness if the check replayed it, and otherwise its start.
Walk walk_of(Session& session, const Problem& problem, const ConformanceVerdict& verdict) {
  if (!verdict.witness) return {};
  if (verdict.replay) return {verdict.replay->impl_run.word(), verdict.replay};
  Walk walk{verdict.witness->first(session.options().max_witness), std::nullopt};
  try {
    walk.replay = vconf::detail::guarded(session.limits(), [&](vconf::detail::Guard& guard) {
      return vconf::detail::replay(problem.impl, problem.spec, walk.word, guard, vconf::detail::RunEnd::anywhere);
    });
  } catch (const vconf::LimitReached&) {
    // The letters alone are still worth showing.
    walk.replay.reset();
  }
  return walk;
}

std::string explanation_of(const ConformanceVerdict& verdict, const Walk& walk) {
  const bool is_cut = verdict.witness && walk.word.size() < verdict.witness->length();
  std::string text;
  if (walk.replay && (!is_cut || walk.replay->shared_length < walk.word.size())) {
    text = vconf::detail::parting_text(*walk.replay, walk.word.size(), verdict.violation) + " ";
  }
  if (is_cut) {
    text += fmt::format("This page steps through the first {}; --max-witness sets how many. ",
                        vconf::detail::counted(walk.word.size(), "letter"));
  }
  if (verdict.witness && !walk.replay) text += "A limit was reached before the models' runs were found.";
  return text;
}

/// A letter is its name, its kind and its direction.
Json walk_data(const Problem& problem, const ConformanceVerdict& verdict, const Walk& walk) {
  const std::size_t shared = walk.replay ? walk.replay->shared_length : walk.word.size();
  const vconf::Run<>* impl_run = walk.replay ? &walk.replay->impl_run : nullptr;
  const vconf::Run<>* spec_run = walk.replay && walk.replay->spec_run ? &*walk.replay->spec_run : nullptr;
  Json data = {{"impl", excerpt_of(problem.impl, impl_run, shared)},
               {"spec", excerpt_of(problem.spec, spec_run, shared)}};
  if (!verdict.witness) return data;
  const vconf::Alphabet<>& alphabet = verdict.witness->alphabet();
  vconf::detail::Interner<std::string> used;
  Json word = Json::array();
  for (const std::string& letter : walk.word) word.push_back(used.intern(letter));
  Json letters = Json::array();
  for (const std::string& letter : used.labels()) {
    const auto direction = alphabet.direction_of(letter);
    const char* const way = direction == vconf::Direction::input ? "input" : "output";
    letters.push_back({vconf::detail::drawn_name(letter),
                       alphabet.kind_of(letter).value_or(vconf::LetterKind::internal), direction ? way : ""});
  }
  data["letters"] = std::move(letters);
  data["word"] = std::move(word);
  data["shared"] = shared;
  data["cut"] = walk.word.size() < verdict.witness->length();
  return data;
}

std::string fact(std::string_view term, std::string_view value) {
  return fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", term, vconf::detail::xml_text(value));
}

std::string facts_of(const ProblemOptions& options, const ConformanceVerdict& verdict) {
  constexpr std::size_t letters_listed = 24;
  std::string facts;
  if (verdict.witness) {
    facts += fact("Shortest witness, " + vconf::detail::counted(verdict.witness->length(), "letter"),
                  vconf::detail::witness_text(*verdict.witness, letters_listed));
  }
  return facts + fact("Desirable", options.desirable.value_or(options.desirable_pattern.value_or("every word"))) +
         fact("Forbidden", options.forbidden.value_or(options.forbidden_pattern.value_or("no word")));
}

std::string model_section(std::string_view id, std::string_view role, const vconf::Model<>& model) {
  return fmt::format(embedded::model_html, fmt::arg("id", id), fmt::arg("role", role),
                     fmt::arg("name", vconf::detail::xml_text(model.name())));
}

}  // namespace

std::string report_page(Session& session, const ProblemOptions& options, const Problem& problem,
                        const ConformanceVerdict& verdict, std::string_view summary) {
  using vconf::detail::xml_text;
  std::string text(summary);
  std::string_view tone = verdict ? "holds" : "fails";
  if (verdict.limit) {
    text = vconf::detail::limit_report(session.cause_of(*verdict.limit), verdict.progress);
    tone = "unknown";
  }
  // A summary is the outcome, and then perhaps a colon or a comma and the reason.
  const std::size_t end = std::min(text.find_first_of(":,"), text.size());
  const Walk walk = walk_of(session, problem, verdict);
  return fmt::format(embedded::page_html, fmt::arg("tone", tone), fmt::arg("outcome", xml_text(text.substr(0, end))),
                     fmt::arg("reason", xml_text(text.substr(std::min(end + 2, text.size())))),
                     fmt::arg("explanation", xml_text(explanation_of(verdict, walk))),
                     fmt::arg("facts", facts_of(options, verdict)),
                     fmt::arg("impl", model_section("impl", "Implementation", problem.impl)),
                     fmt::arg("spec", model_section("spec", "Specification", problem.spec)),
                     fmt::arg("data", vconf::detail::script_json(walk_data(problem, verdict, walk).dump())),
                     fmt::arg("style", embedded::page_css), fmt::arg("graph", embedded::graph_js),
                     fmt::arg("panel", embedded::panel_js), fmt::arg("stepper", embedded::stepper_js));
}

}  // namespace program
