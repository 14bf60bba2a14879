#pragma once

// Some moves of each rule that is enabled in a situation, on letters whose values come from a pool.

#include <algorithm>
#include <cstddef>

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/rules/detail/evaluator.hpp"
#include "vconf/rules/detail/move_lister.hpp"
#include "vconf/testing/detail/run/data/value_pool.hpp"

namespace vconf::detail::runner {

class MoveSampler {
 public:
  using Visit = FunctionRef<void, const RuleStep&>;

  /// Both must outlive it.
  MoveSampler(const Rules& rules, ValuePool& pool) : rules_(&rules), pool_(&pool), lister_(rules, Breadth::sample) {}

  Evaluator& evaluator() { return lister_.evaluator(); }

  /// Without `with_inputs`, only outputs and silent moves are visited.
  void each_move(Situation from, bool with_inputs, Visit visit) {
    if (!rules_->owed_in(from.state).empty()) return visit(evaluator().pay(from.state));
    for (const Rule& rule : rules_->from(Rules::name_in(from.state))) {
      if (rule.letter != else_letter) {
        const bool is_input = rule.letter != silent_letter && rules_->falls_to_else(rule.letter);
        if ((with_inputs || !is_input) && Evaluator::fits_top(rule, from)) sample_rule({&rule, from, visit});
        continue;
      }
      for (Id name = 0; with_inputs && name < rules_->letters.size(); ++name) {
        if (rules_->falls_to_else(name)) sample_else({&rule, from, visit}, name);
      }
    }
  }

 private:
  struct Task {
    const Rule* rule;
    Situation from;
    Visit visit;
  };

  /// For one rule and one name: the moves that are wanted, and the values that may be tried to find them.
  static constexpr std::size_t most_moves = 48;
  static constexpr std::size_t most_tries = 2000;

  void sample_rule(const Task& task) {
    guards_.clear();
    guards_.push_back(task.rule->guard);
    if (sample(task, task.rule->letter) > 0 || letter_.size() == 1) return;
    // The pool may lack a value that several conditions allow together, so thousands are tried in turn.
    const auto& types = rules_->letters[task.rule->letter].types;
    if (std::ranges::any_of(types, [this](Id type) { return rules_->types[type].is_text(); })) return;
    lister_.each_move_of(*task.rule, task.rule->letter, task.from, [&](const RuleStep& step) {
      task.visit(step);
      return false;
    });
  }

  /// The values that fall to `else` lie just beyond those that the other rules take.
  void sample_else(const Task& task, Id name) {
    guards_.clear();
    for (const Rule& other : rules_with<&Rule::letter>(rules_->from(task.rule->source), name)) {
      if (Evaluator::fits_top(other, task.from)) guards_.push_back(other.guard);
    }
    sample(task, name);
  }

  std::size_t sample(const Task& task, Id name) {
    letter_.clear();
    letter_.resize(name == silent_letter ? 1 : 1 + rules_->letters[name].types.size(), name);
    tries_left_ = most_tries;
    return choose(task, 0, most_moves);
  }

  /// Fills in the letter's values from `index` on, and gives how many moves it found. It recurses once for each value.
  std::size_t choose(const Task& task, Id index, std::size_t wanted) {
    if (index + 1 == letter_.size()) return attempt(task) ? 1 : 0;
    const Array<Value> values =
        pool_->values_for({{letter_.data(), letter_.size()}, index, task.from, task.rule->guard, guards_});
    std::size_t found = 0;
    for (std::size_t at = 0; at < values.size() && found < wanted && tries_left_ > 0; ++at) {
      --tries_left_;
      letter_[1 + index] = values[at];
      found += choose(task, index + 1, std::max<std::size_t>(1, (wanted - found) / (values.size() - at)));
    }
    return found;
  }

  bool attempt(const Task& task) {
    bool is_enabled = false;
    const auto offer = [&](const RuleStep& step) {
      if (step.rule != task.rule) return;
      is_enabled = true;
      task.visit(step);
    };
    if (task.rule->letter == else_letter) {
      evaluator().each_move_on(values_of(letter_), task.from, offer);
    } else if (evaluator().fire(*task.rule, values_of(letter_), task.from)) {
      offer(evaluator().step());
    }
    return is_enabled;
  }

  const Rules* rules_;
  ValuePool* pool_;
  MoveLister lister_;
  Array<Value> letter_;
  Array<Id> guards_;
  std::size_t tries_left_ = 0;
};

}  // namespace vconf::detail::runner
