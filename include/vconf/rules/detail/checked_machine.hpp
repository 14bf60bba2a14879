#pragma once

// What a search does when it meets a move that is an error: a second search, of the model alone, finds a shortest word
// that gets there.

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "vconf/rules/detail/rule_machine.hpp"
#include "vconf/rules/evaluation_error.hpp"
#include "vconf/search/detail/emptiness.hpp"
#include "vconf/search/detail/rope.hpp"

namespace vconf::detail {

/// Accepts the words that end with a move that is an error. Each such move leads to a final state of its own: those
/// have the odd ids, and the model's states the even ones.
class TroubleMachine final : public RuleMachine {
 public:
  struct Found {
    Id line, letter;
    std::string cause;
  };

  using RuleMachine::RuleMachine;

  std::span<const Id> initial() override {
    doubled_.clear();
    for (const Id state : RuleMachine::initial()) doubled_.push_back(2 * state);
    return doubled_;
  }

  bool is_final(Id state) override { return state % 2 == 1; }
  Edges steps(Id state, Id letter) override { return renumbered(RuleMachine::steps(state / 2, letter), none, steps_); }
  Edges returns(Id state, Id top, Id letter) override {
    return renumbered(RuleMachine::returns(state / 2, top, letter), top, returns_);
  }
  std::span<const Id> pop_keys(Id state) override { return RuleMachine::pop_keys(state / 2); }

  /// Needs a final state.
  [[nodiscard]] const Found& found_at(Id state) const { return found_[state / 2]; }

 private:
  void meet_trouble(const RuleStep& step, Situation from) override {
    // One error for each question is enough, but a silent one makes the shorter word.
    if (std::exchange(has_news_, true) && step.rule->letter != silent_letter) return;
    found_.push_back({step.rule->line, letters().id_of(step.letter), trouble_text(rules(), step, from, rules().words)});
  }

  Edges renumbered(Edges edges, Id top, Array<Edge>& result) {
    result.clear();
    for (const Edge& edge : edges) result.push_back({edge.letter, edge.symbol, 2 * edge.target});
    if (std::exchange(has_news_, false))
      result.push_back({found_.back().letter, top, (2 * next_id(found_.size())) - 1});
    return result;
  }

  std::vector<Found> found_;
  bool has_news_ = false;
  Array<Id> doubled_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

/// Letters with spaces between, where one that holds a space is in quotes.
inline std::string opening_of(const Witness<>& witness) {
  constexpr std::size_t most_shown = 50;
  std::string text;
  for (const std::string& letter : witness.first(most_shown)) {
    text += letter.find(' ') == std::string::npos ? " " + letter : " \"" + letter + '"';
  }
  return witness.length() > most_shown ? text + " ..." : text;
}

/// Throws EvaluationError at a move that is an error, if any run reaches one.
class CheckedMachine : public RuleMachine {
 public:
  using RuleMachine::RuleMachine;

 private:
  /// The model alone may have far more states than the check that met the error, so the search for a word is bounded.
  static constexpr std::size_t most_work = 20'000'000;

  void meet_trouble(const RuleStep& step, Situation from) override {
    if (has_no_error_) return;
    TroubleMachine machine(rules(), letters());
    const Limits no_limits;
    Guard guard(no_limits);
    SummarySearch search(machine, machine.initial(), Visit::every_state, guard);
    Id item = none;
    const Attempt attempt = guard.within(most_work, [&] { return (item = first_final_item(search)) != none; });
    has_no_error_ = attempt == Attempt::failed;
    if (has_no_error_) return;
    if (attempt == Attempt::over_budget) {
      throw EvaluationError(rules().name, step.rule->line, trouble_text(rules(), step, from, rules().words));
    }
    const TroubleMachine::Found& found = machine.found_at(search.item(item).state);
    const Witness<> witness(Rope(search, item), letters().alphabet());
    throw EvaluationError(rules().name, found.line,
                          fmt::format("{}; a shortest word that gets there has {} letter{}:{}", found.cause,
                                      witness.length(), witness.length() == 1 ? "" : "s", opening_of(witness)),
                          witness);
  }

  bool has_no_error_ = false;
};

}  // namespace vconf::detail
