#pragma once

// What can be read off a guard without trying values: where a letter's value must lie, which values it is compared
// with, and that two guards never hold together.

#include <optional>

#include "vconf/detail/array.hpp"
#include "vconf/rules/detail/expressions.hpp"
#include "vconf/rules/detail/values.hpp"

namespace vconf::detail {

/// The smallest interval that holds every value whose order against `bound` is among `orders`.
inline Interval values_in_order(Value orders, Value bound) {
  if (bound == least_value) orders &= ~Orders::less;
  if (bound == greatest_value) orders &= ~Orders::greater;
  if (orders == 0) return no_values;
  const Value step = (orders & Orders::equal) != 0 ? 0 : 1;
  return {(orders & Orders::less) != 0 ? least_value : bound + step,
          (orders & Orders::greater) != 0 ? greatest_value : bound - step};
}

/// A condition, or with `holds` false its negation. It never stands for a `not`.
struct Claim {
  Claim(const Expressions& all, Id condition, bool wanted = true) : id(condition), holds(wanted) {
    for (; all[id].operation == Operation::negation; id = all[id].operands[0]) holds = !holds;
    const Operation operation = all[id].operation;
    is_junction = operation == Operation::conjunction || operation == Operation::disjunction;
    needs_both = (operation == Operation::conjunction) == holds;
    if (operation == Operation::compare) orders = holds ? all[id].value : Orders::all ^ all[id].value;
  }

  /// One side of a junction.
  [[nodiscard]] Claim side(const Expressions& all, Id index) const { return {all, all[id].operands.at(index), holds}; }

  Id id;
  bool holds;
  bool is_junction;
  /// Of a junction: whether it claims both sides, or either.
  bool needs_both;
  /// Of a comparison, and otherwise 0.
  Value orders = 0;
};

/// Reads a guard as a condition on one value of the letter, when the variables, the top and the letter's earlier values
/// are known.
class ArgumentGuard {
 public:
  ArgumentGuard(const Expressions& all, const Scope& scope, Id argument)
      : all_(&all), scope_(scope), argument_(argument) {}

  /// The claim is false for every value outside this.
  [[nodiscard]] Interval bounds(const Claim& claim) const {
    if ((*all_)[claim.id].arguments_needed <= argument_) {
      return all_->compute(claim.id, scope_).is(claim.holds ? 0 : 1) ? no_values : Interval{};
    }
    if (!claim.is_junction) {
      const std::optional<Comparison> comparison = comparison_in(claim);
      return comparison ? values_in_order(comparison->orders, comparison->bound) : Interval{};
    }
    const Interval first = bounds(claim.side(*all_, 0));
    const Interval second = bounds(claim.side(*all_, 1));
    return claim.needs_both ? first.within(second) : first.around(second);
  }

  /// Adds what the value is compared with anywhere in the expression: 4711 for `n == 4711`, and 9 for `n + 1 < 10`.
  void add_comparands(Id id, Array<Value>& values) const {
    if (id == none || (*all_)[id].arguments_needed <= argument_) return;
    if (const auto comparison = comparison_in({*all_, id})) values.push_back(comparison->bound);
    for (const Id operand : (*all_)[id].operands) add_comparands(operand, values);
  }

 private:
  struct Comparison {
    Value orders, bound;
  };

  /// The claim as a comparison of the value itself with a known one, if it can be put so.
  [[nodiscard]] std::optional<Comparison> comparison_in(const Claim& claim) const {
    if (claim.orders == 0) return std::nullopt;
    const auto& sides = (*all_)[claim.id].operands;
    const bool is_mirrored = is_known(sides[0]);
    const std::optional<Value> bound = known(sides[is_mirrored ? 0 : 1]);
    if (!bound) return std::nullopt;
    return isolated(sides[is_mirrored ? 1 : 0], {is_mirrored ? Orders::mirrored(claim.orders) : claim.orders, *bound});
  }

  /// Moves known summands to the other side, until the value stands alone.
  [[nodiscard]] std::optional<Comparison> isolated(Id side, Comparison comparison) const {
    const Expression& expression = (*all_)[side];
    if (expression.operation == Operation::argument && expression.value == argument_) return comparison;
    const bool adds = expression.operation == Operation::add;
    if (!adds && expression.operation != Operation::subtract) return std::nullopt;
    const bool is_second = adds && is_known(expression.operands[0]);
    const std::optional<Value> summand = known(expression.operands[is_second ? 0 : 1]);
    if (!summand) return std::nullopt;
    const Computed bound = arithmetic(adds ? Operation::subtract : Operation::add, comparison.bound, *summand);
    if (bound.failed()) return std::nullopt;
    return isolated(expression.operands[is_second ? 1 : 0], {comparison.orders, bound.value});
  }

  [[nodiscard]] bool is_known(Id id) const { return (*all_)[id].arguments_needed <= argument_; }

  [[nodiscard]] std::optional<Value> known(Id id) const {
    if (!is_known(id)) return std::nullopt;
    const Computed result = all_->compute(id, scope_);
    return result.failed() ? std::nullopt : std::optional(result.value);
  }

  const Expressions* all_;
  Scope scope_;
  Id argument_;
};

/// Whether two comparisons, of which `a` is read from its side `left` and `b` from its side `right`, contradict.
inline bool comparisons_contradict(const Expressions& all, const Claim& a, Id left, const Claim& b, Id right) {
  if (all[a.id].operands.at(left) != all[b.id].operands.at(right)) return false;
  const Value a_orders = left == 0 ? a.orders : Orders::mirrored(a.orders);
  const Value b_orders = right == 0 ? b.orders : Orders::mirrored(b.orders);
  const Id a_bound = all[a.id].operands.at(1 - left);
  const Id b_bound = all[b.id].operands.at(1 - right);
  if (a_bound == b_bound) return (a_orders & b_orders) == 0;
  return all[a_bound].operation == Operation::constant && all[b_bound].operation == Operation::constant &&
         values_in_order(a_orders, all[a_bound].value).within(values_in_order(b_orders, all[b_bound].value)).empty();
}

/// True only if the claims never hold together, as `n < 3` and `n >= 3` do not. It costs the product of their sizes.
inline bool exclude_each_other(const Expressions& all, const Claim& a, const Claim& b) {
  if (a.id == b.id) return a.holds != b.holds;
  // A choice of sides is split first, since each side may contradict another part of the other claim.
  if (b.is_junction && (!a.is_junction || (a.needs_both && !b.needs_both))) return exclude_each_other(all, b, a);
  if (a.is_junction) {
    const bool first = exclude_each_other(all, a.side(all, 0), b);
    return first == a.needs_both ? first : exclude_each_other(all, a.side(all, 1), b);
  }
  if (a.orders == 0 || b.orders == 0) return false;
  return comparisons_contradict(all, a, 0, b, 0) || comparisons_contradict(all, a, 0, b, 1) ||
         comparisons_contradict(all, a, 1, b, 0) || comparisons_contradict(all, a, 1, b, 1);
}

}  // namespace vconf::detail
