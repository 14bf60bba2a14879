#pragma once

// Proves that a rule is never an error, whatever the variables and the stack hold. It computes with intervals, and
// learns from guards: `if n < 7 do n = n + 1` stays within 0..7.

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

#include "vconf/rules/detail/guards.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

class RangeCheck {
 public:
  /// Both must outlive it.
  RangeCheck(const Rules& rules, const Rule& rule) : rules_(&rules), rule_(&rule), all_(&rules.expressions) {}

  /// False says nothing. The work is bounded.
  bool never_fails() && {
    // A long guard would use up the work, although comparing cannot fail.
    if (only_compares_and_copies()) return true;
    if (rule_->guard != none) {
      range_of(rule_->guard);
      assume({*all_, rule_->guard});
    }
    const Effects& effects = rules_->effects[rule_->effects];
    for (const Id value : effects.pushed) range_of(value);
    for (const Effects::Output& output : effects.outputs) {
      for (const Id value : output.values) range_of(value);
    }
    for (const auto [variable, value, always_fits] : effects.assignments) {
      const Interval range = range_of(value);
      const Type& type = rules_->types[rules_->variables[variable].type];
      const bool fits = range.empty() || (type.sort == ValueSort::number && range.within(type.range) == range);
      may_fail_ = may_fail_ || !(always_fits || fits);
    }
    return !may_fail_;
  }

 private:
  [[nodiscard]] bool only_compares_and_copies() const {
    const auto calculates = [this](Id id) { return id != none && (*all_)[id].calculates; };
    const auto is_copy = [&](const Effects::Assignment& each) { return each.always_fits && !calculates(each.value); };
    const auto has_copies = [&](const Effects::Output& each) { return std::ranges::none_of(each.values, calculates); };
    const Effects& effects = rules_->effects[rule_->effects];
    return !calculates(rule_->guard) && std::ranges::none_of(effects.pushed, calculates) &&
           std::ranges::all_of(effects.outputs, has_copies) && std::ranges::all_of(effects.assignments, is_copy);
  }

  /// It is empty where what has been assumed cannot hold.
  Interval range_of(Id id) {
    if (work_left_ <= known_.size()) may_fail_ = true;
    if (may_fail_) return {};
    work_left_ -= 1 + known_.size();
    Interval range = widest_range_of((*all_)[id]);
    for (const auto& [expression, known] : known_) {
      if (expression == id) range = range.within(known);
    }
    return range;
  }

  Interval widest_range_of(const Expression& expression) {
    const auto index = static_cast<std::size_t>(expression.value);
    const auto [first, second, third] = expression.operands;
    switch (expression.operation) {
      case Operation::constant:
        return {expression.value, expression.value};
      case Operation::variable:
        return rules_->types[rules_->variables[index].type].range;
      case Operation::argument:
        return rules_->types[rules_->letters[rule_->letter].types[index]].range;
      case Operation::popped:
        return rules_->types[rules_->symbols[rule_->popped][index].type].range;
      case Operation::choice:
        range_of(first);
        return range_if({*all_, first}, second).around(range_if({*all_, first, false}, third));
      case Operation::conjunction:
      case Operation::disjunction:
        range_of(first);
        range_if({*all_, first, expression.operation == Operation::conjunction}, second);
        return {0, 1};
      case Operation::compare:
        range_of(second);
        [[fallthrough]];
      case Operation::negation:
        range_of(first);
        return {0, 1};
      default:
        return calculated(expression.operation, range_of(first), range_of(second));
    }
  }

  Interval calculated(Operation operation, Interval a, Interval b) {
    if (a.empty() || b.empty()) return no_values;
    const bool divides = operation == Operation::divide || operation == Operation::modulo;
    may_fail_ = may_fail_ || (divides && b.contains(0));
    if (may_fail_) return {};
    if (operation == Operation::modulo) return b.low > 0 ? Interval{0, b.high - 1} : Interval{b.low + 1, 0};
    // The others are monotonic in each operand, so their extremes lie at the corners.
    Interval range = no_values;
    for (const Value left : {a.low, a.high}) {
      for (const Value right : {b.low, b.high}) {
        const Computed corner = arithmetic(operation, left, right);
        may_fail_ = may_fail_ || corner.failed();
        range = range.around({corner.value, corner.value});
      }
    }
    return range;
  }

  Interval range_if(const Claim& claim, Id id) {
    const std::size_t count = known_.size();
    assume(claim);
    const Interval range = range_of(id);
    known_.resize(count);
    return range;
  }

  void assume(const Claim& claim) {
    if (may_fail_) return;
    if (claim.is_junction && claim.needs_both) {
      assume(claim.side(*all_, 0));
      assume(claim.side(*all_, 1));
    }
    if (claim.orders == 0) return;
    const auto [left, right, unused] = (*all_)[claim.id].operands;
    const Interval a = range_of(left);
    const Interval b = range_of(right);
    known_.emplace_back(left, narrowed(a, claim.orders, b));
    known_.emplace_back(right, narrowed(b, Orders::mirrored(claim.orders), a));
  }

  /// Holds the values of `range` that stand in one of these orders to some value of `other`.
  static Interval narrowed(Interval range, Value orders, Interval other) {
    Interval result = no_values;
    if ((orders & Orders::less) != 0) result = range.within(values_in_order(Orders::less, other.high));
    if ((orders & Orders::equal) != 0) result = result.around(range.within(other));
    if ((orders & Orders::greater) != 0)
      result = result.around(range.within(values_in_order(Orders::greater, other.low)));
    return result;
  }

  const Rules* rules_;
  const Rule* rule_;
  const Expressions* all_;
  /// Expressions, and where the guards around the present one have put them.
  std::vector<std::pair<Id, Interval>> known_;
  std::size_t work_left_ = 20'000;
  bool may_fail_ = false;
};

}  // namespace vconf::detail
