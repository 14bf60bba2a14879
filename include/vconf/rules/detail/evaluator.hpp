#pragma once

// The meaning of rules: which of them are enabled in a state, under a top and on a letter, and where each leads. The
// checks, the monitor and the runner all ask this one class.

#include <concepts>
#include <cstddef>

#include "vconf/detail/array.hpp"
#include "vconf/rules/detail/expressions.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

/// What the rules can see of a configuration.
struct Situation {
  Values state;
  Values top{};
};

/// One move of the ordinary model. Its rows last until the evaluator is next asked.
struct RuleStep {
  /// Null for a letter that was owed.
  const Rule* rule = nullptr;
  Values letter{};
  Values target{};
  /// Empty unless the letter is a call.
  Values pushed{};
  /// If there is trouble, the move is an error of the model and leads nowhere.
  Trouble trouble = Trouble::no;
  /// With Trouble::outside_type, the variable and the value that it was to have.
  Id variable = none;
  Value value = 0;

  [[nodiscard]] bool clears() const { return rule != nullptr && rule->action == StackAction::clear; }
};

class Evaluator {
 public:
  /// The rules must outlive it.
  explicit Evaluator(const Rules& rules) : rules_(&rules) {}

  [[nodiscard]] const Rules& rules() const { return *rules_; }

  /// Calls `visit` for each move on one letter, which may be the silent one. It costs as much as the place has rules
  /// for that letter's name and the top's.
  template <std::invocable<const RuleStep&> Visit>
  void each_move_on(Values letter, Situation from, Visit visit) {
    if (const Values owed = rules_->owed_in(from.state); !owed.empty()) {
      if (same_values(rules_->first_of(owed), letter)) visit(pay(from.state));
      return;
    }
    const Slice<const Rule> here = rules_->from(Rules::name_in(from.state));
    const Id name = Rules::name_in(letter);
    bool is_matched = false;
    const auto attempt = [&](Slice<const Rule> rules) {
      for (const Rule& rule : rules) {
        if (!fire(rule, letter, from)) continue;
        is_matched = true;
        visit(step_);
      }
    };
    const Slice<const Rule> named = rules_with<&Rule::letter>(here, name);
    if (named.size() > 1 && named[0].action == StackAction::pop) {
      attempt(rules_with<&Rule::popped>(named, name_of_top(from)));
      if (!from.top.empty()) attempt(rules_with<&Rule::popped>(named, any_symbol));
    } else if (!named.empty() && fits_top(named[0], from)) {
      attempt(named);
    }
    if (!is_matched && name != silent_letter && rules_->falls_to_else(name)) {
      attempt(rules_with<&Rule::letter>(here, else_letter));
    }
  }

  /// Whether the top has the name that the rule pops, if it pops.
  static bool fits_top(const Rule& rule, Situation from) {
    if (rule.action != StackAction::pop) return true;
    return rule.popped == any_symbol ? !from.top.empty() : rule.popped == name_of_top(from);
  }

  static Scope scope_of(Values letter, Situation from) {
    return {from.state.data() + 1, letter.data() + 1, from.top.empty() ? nullptr : from.top.data() + 1};
  }

  /// Whether one rule is enabled on the letter; step() then has the move. Needs a state that owes nothing, and a rule
  /// of its place that fits the letter's name and the top.
  bool fire(const Rule& rule, Values letter, Situation from) {
    const Scope scope = scope_of(letter, from);
    step_ = {&rule, letter};
    if (rule.guard != none && value_of(rule.guard, scope) == 0 && step_.trouble == Trouble::no) return false;
    if (step_.trouble != Trouble::no) return true;
    target_.clear();
    target_.push_back(rule.target);
    append_values(target_, {scope.variables, rules_->variables.size()});
    pushed_.clear();
    if (rule.action == StackAction::push) pushed_.push_back(rule.pushed);
    if (rule.letter == else_letter && rules_->shape_of(letter).kind() == LetterKind::call) {
      pushed_.push_back(rules_->else_symbol);
    }
    if (rule.effects != 0 && !apply(rules_->effects[rule.effects], scope)) return false;
    step_.target = values_of(target_);
    step_.pushed = values_of(pushed_);
    return true;
  }

  [[nodiscard]] const RuleStep& step() const { return step_; }

  /// The one move of a state that owes a letter.
  const RuleStep& pay(Values state) {
    const Values owed = rules_->owed_in(state);
    const Values letter = rules_->first_of(owed);
    target_.clear();
    append_values(target_, {state.data(), state.size() - owed.size()});
    append_values(target_, values_after(owed, letter.size()));
    return step_ = {nullptr, letter, values_of(target_)};
  }

 private:
  static Id name_of_top(Situation from) { return from.top.empty() ? bottom_symbol : Rules::name_in(from.top); }

  /// Notes the first trouble in the step.
  Value value_of(Id expression, const Scope& scope) {
    const Computed result = rules_->expressions.compute(expression, scope);
    if (step_.trouble == Trouble::no) step_.trouble = result.trouble;
    return result.value;
  }

  /// False if an output's value lies outside its letter's type, which disables the rule.
  bool apply(const Effects& effects, const Scope& scope) {
    for (const Effects::Output& output : effects.outputs) {
      target_.push_back(output.letter);
      for (std::size_t index = 0; index < output.values.size(); ++index) {
        target_.push_back(value_of(output.values[index], scope));
        const Type& type = rules_->types[rules_->letters[output.letter].types[index]];
        if (step_.trouble == Trouble::no && !type.contains(target_.back())) return false;
      }
    }
    for (const Id expression : effects.pushed) pushed_.push_back(value_of(expression, scope));
    for (const auto [variable, expression, always_fits] : effects.assignments) {
      const Value value = target_[1 + variable] = value_of(expression, scope);
      if (always_fits || step_.trouble != Trouble::no ||
          rules_->types[rules_->variables[variable].type].contains(value))
        continue;
      step_.trouble = Trouble::outside_type;
      step_.variable = variable;
      step_.value = value;
    }
    return true;
  }

  const Rules* rules_;
  RuleStep step_;
  Array<Value> target_;
  Array<Value> pushed_;
};

}  // namespace vconf::detail
