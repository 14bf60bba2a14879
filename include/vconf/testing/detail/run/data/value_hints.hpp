#pragma once

// Which constants of a model matter to which value of a letter. After `set(n) do level = n`, a later guard
// `level == 4711` makes 4711 worth sending with `set`, although that move has no guard.
//
// A *slot* is a variable, or one value of a letter or of a stack symbol. Slots that are copied into or compared with
// each other form a group, which has all the constants that any of them meets.

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/rules/detail/rules.hpp"
#include "vconf/testing/detail/run/data/turning_points.hpp"

namespace vconf::detail::runner {

class ValueHints {
 public:
  /// About linear in the rules.
  explicit ValueHints(const Rules& rules) : rules_(&rules) {
    add_slots(rules.variables.size());
    for (const LetterShape& letter : rules.letters) letter_slots_.push_back(add_slots(letter.types.size()));
    for (const std::vector<Field>& symbol : rules.symbols) symbol_slots_.push_back(add_slots(symbol.size()));
    unknowns_.resize(most_slots_);
    for (const Rule& rule : rules.all) read(rule);
    for (Id slot = 0; slot < groups_.size(); ++slot) groups_[slot] = group_of(slot);
    constants_.resize(groups_.size());
    std::ranges::sort(met_);
    met_.erase(std::unique(met_.begin(), met_.end()), met_.end());
    for (const auto& [value, slot] : met_) {
      std::vector<Value>& known = constants_[groups_[slot]];
      if (known.empty() || known.back() != value) known.push_back(value);
    }
  }

  /// For one value of the letters with this name, in rising order.
  [[nodiscard]] std::span<const Value> of(Id name, Id index) const {
    return constants_[groups_[letter_slots_[name] + index]];
  }

 private:
  /// Gives the first.
  Id add_slots(std::size_t count) {
    const Id first = next_id(groups_.size());
    for (Id slot = first; slot < first + count; ++slot) groups_.push_back(slot);
    most_slots_ = std::max(most_slots_, count);
    return first;
  }

  Id group_of(Id slot) {
    while (groups_[slot] != slot) slot = groups_[slot] = groups_[groups_[slot]];
    return slot;
  }

  void read(const Rule& rule) {
    const Effects& effects = rules_->effects[rule.effects];
    const auto tie_each = [&](const std::vector<Id>& values, Id slot) {
      for (const Id value : values) tie(rule, value, slot++);
    };
    if (rule.guard != none) tie(rule, rule.guard, add_slots(1));
    if (!effects.pushed.empty()) tie_each(effects.pushed, symbol_slots_[rule.pushed]);
    for (const Effects::Output& output : effects.outputs) tie_each(output.values, letter_slots_[output.letter]);
    for (const Effects::Assignment& assignment : effects.assignments) tie(rule, assignment.value, assignment.variable);
  }

  /// Joins all that an expression's value is made of to a slot.
  void tie(const Rule& rule, Id id, Id slot) {
    const Expression& expression = rules_->expressions[id];
    const auto join = [&](Id first) {
      const Id group = group_of(slot);
      groups_[group_of(first + static_cast<Id>(expression.value))] = group;
    };
    switch (expression.operation) {
      case Operation::constant:
        met_.emplace_back(expression.value, slot);
        return;
      case Operation::variable:
        return join(0);
      case Operation::argument:
        return join(letter_slots_[rule.letter]);
      case Operation::popped:
        return join(symbol_slots_[rule.popped]);
      case Operation::compare:
        slot = add_slots(1);
        if (expression.calculates) solve(id, slot);
        break;
      case Operation::choice:
        tie(rule, expression.operands[0], add_slots(1));
        tie(rule, expression.operands[1], slot);
        return tie(rule, expression.operands[2], slot);
      default:
        break;
    }

    for (const Id operand : expression.operands) {
      if (operand != none) tie(rule, operand, slot);
    }
  }

  /// Takes all the names in a comparison for one unknown, which is exact if there is only one.
  void solve(Id comparison, Id slot) {
    const auto scope_with = [this](Value value) {
      std::fill(unknowns_.begin(), unknowns_.end(), value);
      return Scope{unknowns_.data(), unknowns_.data(), unknowns_.data()};
    };
    Array<Value> points;
    TurningPoints(rules_->expressions, comparison, scope_with).add_to(points, {});
    for (const Value point : points) met_.emplace_back(point, slot);
  }

  const Rules* rules_;
  /// The first slot of each. Those of the variables come before all others.
  Array<Id> letter_slots_, symbol_slots_;
  std::size_t most_slots_ = 1;
  /// By slot: another of its group, and in the end the one that stands for it.
  Array<Id> groups_;
  std::vector<std::vector<Value>> constants_;
  /// Constants, each with a slot that met it.
  std::vector<std::pair<Value, Id>> met_;
  Array<Value> unknowns_;
};

}  // namespace vconf::detail::runner
