#include "commands/learn_answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "commands/conformance_answer.hpp"
#include "commands/run_hints.hpp"
#include "commands/run_json.hpp"
#include "commands/vacuity.hpp"
#include "system/output.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/io/write_model.hpp"

namespace program {
namespace {

using vconf::LearnOutcome;
using vconf::detail::counted;

std::string outputs_text(const vconf::Word<>& outputs) {
  return outputs.empty() ? " (no output)"
                         : vconf::detail::trace_text(vconf::TestSteps<>(outputs.begin(), outputs.end()));
}

std::string two_answers_text(const vconf::TwoAnswers<>& both, const vconf::ChildOptions& child) {
  std::string text = "the program gave two answers to one word, so no deterministic model fits it";
  text += "\n  after:" + (both.trace.empty() ? " its start" : outputs_text(both.trace));
  text += "\n  first:" + outputs_text(both.first) + (both.first_is_earlier ? "  (from the cache)" : "");
  text += "\n  then: " + outputs_text(both.second);
  if (both.asked_again > 0) {
    text += fmt::format("\n  asked again {}: {} like the first, {} like the second", counted(both.asked_again, "time"),
                        both.first_again, both.second_again);
  }
  if (both.first_is_earlier && both.first_again == 0) return text + "\nIf the program has changed, start a new cache.";
  if (both.first.size() != both.second.size() && !child.prompt && child.lines == 0) {
    return text + "\nIf it is only slow, raise --silence, or give a wiring 'prompt', 'lines' or 'timeouts'.";
  }
  return text +
         "\nA wiring's 'hear' can hide what varies, such as a time or an id. If state is left over from an "
         "earlier start, its 'before' or 'setup' can clear that.";
}

/// The parts of an answer, gathered from one result.
class LearnAnswer {
 public:
  /// The references must outlive it.
  LearnAnswer(Session& session, const vconf::LearnResult<>& result, const std::optional<LearnCheck>& check,
              const LearnSetting& setting)
      : session_(&session), result_(&result), check_(check ? &*check : nullptr), setting_(&setting) {
    if (result.limit) limit_ = session.cause_of(*result.limit);
  }

  Exit give() {
    if (result_->two_answers) return refuse_two_answers(*result_->two_answers);
    warn_of_weak_evidence();
    const vconf::RunReport<> report = as_report();
    WrittenResults written = write_results(*session_, report, setting_->run);
    Json json = verdict_json(report);
    json.update(figures_json());
    json.update(written.json);
    std::string text = result_->failure ? failure_text(report.results.front()) : headline();
    text += written.text + "\n" + spending_text();
    try {
      if (write_learned_model()) json["output"] = setting_->output.value_or("");
    } catch (const vconf::Error& error) {
      written.error = error.what();
    }
    if (!result_->failure) text += '\n' + standing_text() + advice_text();
    const bool is_stdout_taken = setting_->output == "-";
    if (is_stdout_taken) *result_ ? session_->note(text) : print_note(text);
    session_->answer(is_stdout_taken ? "" : text, std::move(json));
    if (written.error) print_note("vconf: " + *written.error);
    if (result_->failure) return Exit::fails;
    if (written.error) return Exit::bad_input;
    return *result_ ? Exit::holds : Exit::unknown;
  }

 private:
  Exit refuse_two_answers(const vconf::TwoAnswers<>& both) {
    print_note("vconf: " + two_answers_text(both, setting_->child));
    Json json = {{"holds", nullptr},
                 {"two_answers", {{"trace", both.trace}, {"first", both.first}, {"second", both.second}}}};
    json.update(figures_json());
    session_->answer("", std::move(json));
    return Exit::bad_input;
  }

  [[nodiscard]] bool has_heard_output() const {
    const auto is_output = [&](const vconf::Transition<>& move) {
      return move.letter && result_->model->alphabet().direction_of(*move.letter) == vconf::Direction::output;
    };
    return result_->model && std::ranges::any_of(result_->model->transitions(), is_output);
  }

  [[nodiscard]] bool is_all_cached() const { return result_->progress.inputs_sent == 0 && setting_->cached > 0; }

  void warn_of_weak_evidence() {
    const auto warn = [this](std::string cause) {
      session_->warn(vconf::Warning{.file = "", .cause = std::move(cause)});
    };
    if (result_->failure && !result_->failure->remarks.warning.empty()) {
      warn("the program " + result_->failure->remarks.warning);
    }
    if (!*result_) return;
    if (!has_heard_output()) {
      warn(
          "the program gave no output; if it is slow, raise --silence, and if it does not flush each line, try "
          "'terminal = true' in a wiring");
    }
    if (is_all_cached()) {
      warn("every answer came from the cache, so the program as it is now was not tested; another --seed asks it anew");
    }
  }

  /// Why learning ended early, or "" if it did not.
  [[nodiscard]] std::string early_end() const {
    if (limit_) return std::string(vconf::detail::limit_text(*limit_));
    if (result_->outcome == LearnOutcome::out_of_budget) return "the budget was spent";
    return result_->outcome == LearnOutcome::keeps_growing ? "the model keeps growing" : "";
  }

  /// Learning as one test of a run, for the files and the fields that `run` has.
  [[nodiscard]] vconf::RunReport<> as_report() const {
    vconf::RunReport<> report{.planned = 1, .seed = setting_->seed, .limit = limit_, .doubt = early_end()};
    report.coverage.depth = result_->progress.depth;
    if (*result_) report.results.push_back({"learned", vconf::TestVerdict::pass});
    if (!result_->failure) return report;
    vconf::TestResult<>& test = report.results.emplace_back(*result_->failure);
    test.reason += hint_for(test, setting_->letters, setting_->child);
    // A replay is judged by a specification.
    if (check_ == nullptr) test.replay.reset();
    report.faults.push_back({.shortest = 0, .tests = 1});
    return report;
  }

  [[nodiscard]] Success success() const {
    return {"conforms as far as it was tested",
            is_all_cached() ? "the cache gave every answer, and the program was not run" : check_->vacuity};
  }

  [[nodiscard]] Json verdict_json(const vconf::RunReport<>& report) const {
    if (*result_) {
      Json json = check_ != nullptr ? Json{{"holds", true}} : Json::object();
      if (check_ != nullptr) json.update(success().json);
      return json;
    }
    if (!result_->failure) {
      const std::string_view own_limit = result_->outcome == LearnOutcome::out_of_budget ? "budget" : "states";
      return {{"holds", nullptr}, {"limit", limit_ ? limit_name(*limit_) : own_limit}};
    }
    const Json run = run_json(report, session_->options());
    Json json;
    for (const char* key : {"holds", "witness", "witness_length", "faults", "tests"}) json[key] = run.at(key);
    if (check_ != nullptr && check_->verdict.violation) json["violation"] = violation_name(*check_->verdict.violation);
    if (check_ != nullptr && check_->verdict.replay) {
      json.update(
          {{"shared_length", check_->verdict.replay->shared_length}, {"allowed", check_->verdict.replay->allowed}});
    }
    return json;
  }

  [[nodiscard]] Json figures_json() const {
    const vconf::LearnProgress& progress = result_->progress;
    Json json = {{"states", result_->model ? result_->model->states().size() : 0},
                 {"transitions", result_->model ? result_->model->transition_count() : 0},
                 {"inputs_sent", progress.inputs_sent},
                 {"starts", progress.starts},
                 {"cached", setting_->cached},
                 {"tests_survived", progress.tests},
                 {"test_inputs", progress.test_inputs},
                 {"depth", progress.depth},
                 {"seed", setting_->seed}};
    if (const auto& pair = result_->likely_pair)
      json["likely_pair"] = {{"call", pair->call}, {"return", pair->return_}};
    return json;
  }

  [[nodiscard]] std::string headline() const {
    if (!*result_) return "unknown: " + early_end();
    return check_ != nullptr ? success().text : "learned a model";
  }

  [[nodiscard]] std::string failure_text(const vconf::TestResult<>& test) const {
    const std::string allowed = check_ != nullptr ? vconf::detail::allowed_text(test) : "";
    return fmt::format("{}: {}{}", check_ != nullptr ? "does not conform" : "no model was learned",
                       vconf::detail::printable(test.reason), vconf::detail::evidence_text(test, allowed));
  }

  [[nodiscard]] std::string spending_text() const {
    const std::string cached = setting_->cached > 0 ? ", after " + counted(setting_->cached, "cached answer") : "";
    return fmt::format("spent: {} and {}{} (seed {})", counted(result_->progress.inputs_sent, "input"),
                       counted(result_->progress.starts, "start"), cached, setting_->seed);
  }

  [[nodiscard]] std::string tests_text() const {
    const vconf::LearnProgress& progress = result_->progress;
    if (progress.tests == 0) return "has not been tested";
    return fmt::format("survived {} of {} in all, to stack depth {}", counted(progress.tests, "test"),
                       counted(progress.test_inputs, "input"), progress.depth);
  }

  [[nodiscard]] std::string standing_text() const {
    if (!result_->model) return "No model was whole yet, so none is written.";
    return fmt::format("The {}model, of {} and {}, is a hypothesis. It {}.", *result_ ? "" : "last whole ",
                       counted(result_->model->states().size(), "state"),
                       counted(result_->model->transition_count(), "transition"), tests_text());
  }

  [[nodiscard]] std::string advice_text() const {
    if (const auto& pair = result_->likely_pair) {
      const std::string how = check_ != nullptr ? "make them a push and a pop in the specification"
                                                : fmt::format("try --call {} --return {}", shell_word(pair->call),
                                                              shell_word(pair->return_));
      return fmt::format("\nAn input may be a call. The likeliest pair is {} and {}: {}.",
                         vconf::detail::in_quotes(pair->call), vconf::detail::in_quotes(pair->return_), how);
    }
    if (result_->outcome == LearnOutcome::keeps_growing) {
      return "\nAn input may be a call, or an output may hold a counter, which a wiring's 'hear' can hide. If the "
             "model "
             "is only large, raise --max-states.";
    }
    if (*result_ || limit_ == vconf::Limit::stop_request) return "";
    const std::string_view option = limit_ == vconf::Limit::time ? "--timeout" : "--max-memory";
    return fmt::format("\nTry a larger {}. With --cache FILE, a later run goes on from what this one has asked.",
                       limit_ ? option : "--budget");
  }

  /// False if there is no model, or no place for it.
  [[nodiscard]] bool write_learned_model() const {
    if (!result_->model || !setting_->output) return false;
    std::string comment =
        fmt::format("# Learned from a running program by vconf (seed {}). It is a hypothesis.\n# It {}.\n",
                    setting_->seed, tests_text());
    if (check_ != nullptr) comment += "# Only inputs that the specification allows were sent.\n";
    if (result_->failure) comment += "# Learning ended early, at a failure that this model may not show.\n";
    if (!early_end().empty()) comment += fmt::format("# Learning ended early: {}.\n", early_end());
    write_output(*setting_->output, comment + vconf::write_model(*result_->model));
    return true;
  }

  Session* session_;
  const vconf::LearnResult<>* result_;
  /// Null if there is no specification.
  const LearnCheck* check_;
  const LearnSetting* setting_;
  std::optional<vconf::Limit> limit_;
};

}  // namespace

Exit answer_learning(Session& session, const vconf::LearnResult<>& result, const std::optional<LearnCheck>& check,
                     const LearnSetting& setting) {
  return LearnAnswer(session, result, check, setting).give();
}

}  // namespace program
