#pragma once

// The expressions of a model with data, after their types have been checked, and how they are computed.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/rules/detail/values.hpp"

namespace vconf::detail {

/// The leaves come first. `argument` is a value of the move's letter, and `popped` one of the symbol that it pops.
enum class Operation : std::uint8_t {
  constant,
  variable,
  argument,
  popped,
  add,
  subtract,
  multiply,
  divide,
  modulo,
  compare,
  negation,
  conjunction,
  disjunction,
  choice,
};

/// A comparison is the set of orders under which it is true, so `<=` is `less | equal`.
struct Orders {
  static constexpr Value less = 1;
  static constexpr Value equal = 2;
  static constexpr Value greater = 4;
  static constexpr Value all = 7;

  static Value of(Value a, Value b) { return Value{1} << ((a >= b ? 1U : 0U) + (a > b ? 1U : 0U)); }
  /// The same comparison with its sides exchanged.
  static Value mirrored(Value orders) { return (orders & equal) | ((orders & less) << 2U) | (orders >> 2U); }
};

struct Expression {
  Operation operation;
  /// A constant's value, the index of any other leaf, or a comparison's orders.
  Value value = 0;
  std::array<Id, 3> operands{none, none, none};
  /// 1 for a leaf. The reader limits it, so functions on expressions may recurse.
  Id depth = 1;
  /// How many of the letter's values must be known to compute it.
  Id arguments_needed = 0;
  /// Whether any part of it is arithmetic, which alone can fail or make a new value.
  bool calculates = false;
};

/// Where the leaves find their values.
struct Scope {
  const Value* variables = nullptr;
  const Value* arguments = nullptr;
  const Value* popped = nullptr;
};

enum class Trouble : std::uint8_t { no, division_by_zero, overflow, outside_type };

struct Computed {
  Value value = 0;
  Trouble trouble = Trouble::no;

  [[nodiscard]] bool failed() const { return trouble != Trouble::no; }
  [[nodiscard]] bool is(Value wanted) const { return !failed() && value == wanted; }
};

/// Division rounds down, so a remainder has the sign of the divisor.
inline Computed divided(Operation operation, Value a, Value b) {
  if (b == 0) return {0, Trouble::division_by_zero};
  if (b == -1 && operation == Operation::modulo) return {0};
  if (b == -1 && a == least_value) return {0, Trouble::overflow};
  const Value remainder = a % b;
  const bool was_rounded_up = remainder != 0 && (remainder < 0) != (b < 0);
  if (operation == Operation::modulo) return {was_rounded_up ? remainder + b : remainder};
  return {(a / b) - (was_rounded_up ? 1 : 0)};
}

inline Computed arithmetic(Operation operation, Value a, Value b) {
  Value result = 0;
  bool overflows = false;
  if (operation == Operation::add) {
    overflows = __builtin_add_overflow(a, b, &result);
  } else if (operation == Operation::subtract) {
    overflows = __builtin_sub_overflow(a, b, &result);
  } else if (operation == Operation::multiply) {
    overflows = __builtin_mul_overflow(a, b, &result);
  } else {
    return divided(operation, a, b);
  }
  return {result, overflows ? Trouble::overflow : Trouble::no};
}

/// All the expressions of one model. Each is stored once, so two that are written alike have one id.
class Expressions {
 public:
  Id add(Operation operation, Value value, Id first = none, Id second = none, Id third = none) {
    const Id id = ids_.intern(std::array<Value, 5>{static_cast<Value>(operation), value, first, second, third});
    if (id < all_.size()) return id;
    Expression expression{operation, value, {first, second, third}};
    if (operation == Operation::argument) expression.arguments_needed = static_cast<Id>(value) + 1;
    expression.calculates = operation >= Operation::add && operation <= Operation::modulo;
    for (const Id operand : expression.operands) {
      if (operand == none) continue;
      expression.calculates = expression.calculates || all_[operand].calculates;
      expression.depth = std::max(expression.depth, all_[operand].depth + 1);
      expression.arguments_needed = std::max(expression.arguments_needed, all_[operand].arguments_needed);
    }
    all_.push_back(expression);
    return id;
  }

  /// `first and second`, where `none` is true.
  Id both(Id first, Id second) {
    if (first == none || second == none) return std::min(first, second);
    return add(Operation::conjunction, 0, first, second);
  }

  const Expression& operator[](Id id) const { return all_[id]; }

  /// A part that cannot be computed matters only if the result depends on it: `false and 1 div 0 == 1` is false, and so
  /// is the same in the other order.
  [[nodiscard, gnu::always_inline]] Computed compute(Id id, const Scope& scope) const {
    const Expression& expression = all_[id];
    switch (expression.operation) {
      case Operation::constant:
        return {expression.value};
      case Operation::variable:
        return {scope.variables[expression.value]};
      case Operation::argument:
        return {scope.arguments[expression.value]};
      case Operation::popped:
        return {scope.popped[expression.value]};
      default:
        return compute_compound(expression, scope);
    }
  }

 private:
  [[nodiscard, gnu::noinline]] Computed compute_compound(const Expression& expression, const Scope& scope) const {
    const Operation operation = expression.operation;
    const Computed first = compute(expression.operands[0], scope);
    if (operation == Operation::conjunction || operation == Operation::disjunction) {
      const Value deciding = operation == Operation::disjunction ? 1 : 0;
      if (first.is(deciding)) return first;
      const Computed second = compute(expression.operands[1], scope);
      return first.failed() && !second.is(deciding) ? first : second;
    }
    if (first.failed()) return first;
    if (operation == Operation::negation) return {1 - first.value};
    const Computed second =
        compute(expression.operands[operation == Operation::choice && first.value == 0 ? 2 : 1], scope);
    if (second.failed() || operation == Operation::choice) return second;
    if (operation != Operation::compare) return arithmetic(operation, first.value, second.value);
    return {(Orders::of(first.value, second.value) & expression.value) != 0 ? 1 : 0};
  }

  Array<Expression> all_;
  SequenceTable<Value> ids_;
};

}  // namespace vconf::detail
