#include "page/check_page.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <utility>

#include "page/embedded.hpp"
#include "page/excerpt.hpp"
#include "vconf/io/explain.hpp"

namespace program {
namespace {

using ModelReplay = vconf::Replay<vconf::LazyModel, vconf::LazyModel>;

/// The letters that the page steps through, and the runs on them if there was time to find any.
struct Walk {
  vconf::Word<> word;
  std::optional<ModelReplay> replay;
};

/// The whole witness if the check replayed it, and otherwise its start.
Walk walk_of(Session& session, const LazyProblem& problem, const ConformanceVerdict& verdict) {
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
  if (verdict.witness && !walk.replay) text += "The models' runs on these letters were not found within the limits.";
  return text;
}

Json walk_data(const LazyProblem& problem, const ConformanceVerdict& verdict, const Walk& walk) {
  const std::size_t shared = walk.replay ? walk.replay->shared_length : walk.word.size();
  std::vector<ShownRun> impl_runs;
  std::vector<ShownRun> spec_runs;
  if (walk.replay) impl_runs.push_back({walk.replay->impl_run, shared});
  if (walk.replay && walk.replay->spec_run) spec_runs.push_back({*walk.replay->spec_run, shared});
  Json data = {{"impl", excerpt_of(problem.impl, impl_runs)}, {"spec", excerpt_of(problem.spec, spec_runs)}};
  if (!verdict.witness) return data;
  const vconf::Alphabet<>& alphabet = verdict.witness->alphabet();
  vconf::detail::Interner<std::string> used;
  Json word = Json::array();
  for (const std::string& letter : walk.word) word.push_back(used.intern(letter));
  Json letters = Json::array();
  for (const std::string& letter : used.labels()) letters.push_back(letter_data(letter, alphabet));
  data["letters"] = std::move(letters);
  data["word"] = std::move(word);
  data["shared"] = shared;
  data["cut"] = walk.word.size() < verdict.witness->length();
  return data;
}

}  // namespace

std::string check_page(Session& session, const LazyProblem& problem, const ConformanceVerdict& verdict,
                       std::string_view summary, std::vector<Fact> facts) {
  if (verdict.witness) {
    constexpr std::size_t letters_listed = 24;
    facts.insert(facts.begin(), {"Shortest witness, " + vconf::detail::counted(verdict.witness->length(), "letter"),
                                 vconf::detail::witness_text(*verdict.witness, letters_listed)});
  }
  const Walk walk = walk_of(session, problem, verdict);
  Page page{.classes = verdict ? "holds" : "fails steps",
            .summary = std::string(summary),
            .explanation = explanation_of(verdict, walk),
            .facts = std::move(facts),
            .list_title = "Witness",
            .sections = model_section("impl", "Implementation", problem.impl.name()) +
                        model_section("spec", "Specification", problem.spec.name()),
            .script = embedded::check_js,
            .data = walk_data(problem, verdict, walk)};
  if (verdict.limit) {
    page.classes = "unknown";
    page.summary = vconf::detail::limit_report(session.cause_of(*verdict.limit), verdict.progress);
  }
  return page_html(page);
}

}  // namespace program
