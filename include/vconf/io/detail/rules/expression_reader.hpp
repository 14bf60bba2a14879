#pragma once

// Reads one expression of a version 2 file, and checks its types as it goes.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "vconf/io/detail/rules/name_scope.hpp"
#include "vconf/io/detail/rules/rule_lines.hpp"

namespace vconf::detail {

/// The value of a bare or quoted word.
inline Value word_value(const RuleLines& in, const Name& word, WordTable& words) {
  if (word.text.empty() || end_of_word(word.text, 0) < word.text.size()) {
    in.fail(word.at, "a value is at least one character, and holds no white space");
  }
  return words.intern(word.text);
}

struct Operator {
  std::string_view text;
  /// A higher one binds more tightly.
  int level;
  Operation operation;
  Value orders = 0;
};

class ExpressionReader {
 public:
  enum class Place : std::uint8_t { declaration, move };

  ExpressionReader(RuleLines& in, NameScope& scope, Place place)
      : in_(&in), scope_(&scope), all_(&scope.rules().expressions), place_(place) {}

  Typed read() { return read_above(0); }

  /// `purpose` completes "expected a number ...".
  Typed read(Id type, std::string_view purpose) {
    const Typed value = read();
    scope_->require(*in_, value, type, purpose);
    return value;
  }

  /// One end of a range. In `var n: 0..7 = 0` an `=` follows it.
  Typed read_bound() {
    may_meet_equals_sign_ = true;
    return read(number_type, "as the end of a range");
  }

  /// The value of what was read in a declaration.
  [[nodiscard]] Value value_of(const Typed& constant) const {
    const Computed result = all_->compute(constant.id, {});
    if (!result.failed()) return result.value;
    in_->fail(constant.at,
              result.trouble == Trouble::overflow ? "this does not fit in 64 bits" : "this divides by zero");
  }

  /// The last constant that was named, if any was.
  [[nodiscard]] std::string_view last_constant() const { return last_constant_; }

 private:
  static constexpr int not_level = 3;
  static constexpr int comparison_level = 4;
  static constexpr int minus_level = 7;
  static constexpr std::array<Operator, 13> operators{{
      {"or", 1, Operation::disjunction},
      {"and", 2, Operation::conjunction},
      {"==", comparison_level, Operation::compare, Orders::equal},
      {"!=", comparison_level, Operation::compare, Orders::less | Orders::greater},
      {"<=", comparison_level, Operation::compare, Orders::less | Orders::equal},
      {">=", comparison_level, Operation::compare, Orders::greater | Orders::equal},
      {"<", comparison_level, Operation::compare, Orders::less},
      {">", comparison_level, Operation::compare, Orders::greater},
      {"+", 5, Operation::add},
      {"-", 5, Operation::subtract},
      {"*", 6, Operation::multiply},
      {"div", 6, Operation::divide},
      {"mod", 6, Operation::modulo},
  }};

  /// Reads operands and the operators between them that are above `level`.
  Typed read_above(int level) {
    in_->require_room(nesting_++, max_expression_depth, "levels in an expression");
    Typed left = read_operand();
    bool has_compared = false;
    for (;;) {
      const char* const at = in_->at();
      const Operator* const found = read_operator();
      if (found == nullptr || found->level <= level) {
        in_->move_to(at);
        break;
      }
      if (std::exchange(has_compared, found->level == comparison_level) && has_compared) {
        in_->fail(at, "comparisons do not chain; join them with 'and'");
      }
      left = combine(*found, left, read_above(found->level));
    }
    --nesting_;
    return left;
  }

  const Operator* read_operator() {
    using Habit = std::pair<std::string_view, std::string_view>;
    constexpr std::array<Habit, 6> habits{
        {{"&&", "and"}, {"||", "or"}, {"%", "mod"}, {"<>", "!="}, {"=>", ">="}, {"===", "=="}}};
    const auto refuse = [this](std::string_view foreign, std::string_view ours) {
      if (!in_->looking_at(foreign)) return;
      in_->fail(in_->at(), fmt::format("there is no operator '{}'; did you mean '{}'?", foreign, ours));
    };
    for (const auto& [foreign, ours] : habits) refuse(foreign, ours);
    for (const Operator& each : operators) {
      if (is_name_byte(each.text[0]) ? in_->keyword(each.text) : in_->sign(each.text)) return &each;
    }
    if (!may_meet_equals_sign_) refuse("=", "==");
    if (in_->peek() == '/') in_->fail(in_->at(), "division is 'div', and a move's outputs come before 'if' and 'do'");
    return nullptr;
  }

  Typed combine(const Operator& sign, const Typed& left, const Typed& right) {
    const std::string purpose = fmt::format("beside '{}'", sign.text);
    const bool is_logic = sign.level < not_level;
    if (sign.text == "==" || sign.text == "!=") {
      if (!scope_->fits(left, right.type)) scope_->require(*in_, right, left.type, purpose);
    } else {
      scope_->require(*in_, left, is_logic ? bool_type : number_type, purpose);
      scope_->require(*in_, right, is_logic ? bool_type : number_type, purpose);
    }
    return compound(all_->add(sign.operation, sign.orders, left.id, right.id),
                    sign.level <= comparison_level ? bool_type : number_type, left.at);
  }

  /// Computes at once what needs no variable, so that `top - 1` is a constant to those who read guards.
  Typed compound(Id id, Id type, const char* at) {
    const Expression& expression = (*all_)[id];
    in_->require_room(expression.depth - 1, max_expression_depth, "levels in an expression");
    const auto is_constant = [this](Id part) { return part == none || (*all_)[part].operation == Operation::constant; };
    if (!std::all_of(expression.operands.begin(), expression.operands.end(), is_constant)) return {id, type, at};
    const Computed result = all_->compute(id, {});
    return result.failed() ? Typed{id, type, at} : constant(result.value, type, at);
  }

  Typed constant(Value value, Id type, const char* at) { return {all_->add(Operation::constant, value), type, at}; }

  Typed read_operand() {
    const char* const at = in_->at();
    if (digits(in_->peek(in_->peek() == '-' ? 1 : 0))) return read_number();
    if (in_->sign("(")) {
      const Typed inner = read();
      in_->require_sign(")");
      return {inner.id, inner.type, at};
    }
    if (in_->sign("-")) {
      const Typed operand = read_above(minus_level);
      return combine({"-", minus_level, Operation::subtract}, constant(0, number_type, at), operand);
    }
    if (in_->keyword("not")) {
      const Typed operand = read_above(not_level);
      scope_->require(*in_, operand, bool_type, "after 'not'");
      return compound(all_->add(Operation::negation, 0, operand.id), bool_type, at);
    }
    return in_->keyword("if") ? read_choice(at) : read_name();
  }

  Typed read_number() {
    const char* const at = in_->at();
    in_->accept('-');
    const Name written = in_->word();
    const char* const end = written.at + written.text.size();
    Value value = 0;
    const auto [stop, error] = std::from_chars(at, end, value);
    if (stop != end || (*end == '.' && digits(end[1]))) in_->fail(at, "a number is whole, and in decimal digits");
    if (error != std::errc()) in_->fail(at, "this number does not fit in 64 bits");
    return constant(value, number_type, at);
  }

  Typed read_choice(const char* at) {
    const Typed condition = read(bool_type, "after 'if'");
    if (!in_->keyword("then")) in_->expected("'then'");
    const Typed first = read();
    if (!in_->keyword("else")) in_->expected("'else'");
    const Typed second = read(scope_->widest(first.type), "as after 'then'");
    return compound(all_->add(Operation::choice, 0, condition.id, first.id, second.id),
                    scope_->joined(first.type, second.type), at);
  }

  Typed read_name() {
    const Name name = in_->word();
    if (name.quoted) return constant(word_value(*in_, name, scope_->rules().words), text_type, name.at);
    if (name.is("true") || name.is("false")) return constant(name.is("true") ? 1 : 0, bool_type, name.at);
    if (name.is("_")) in_->fail(name.at, "'_' stands only for a whole value of the letter, or of the popped symbol");
    if (!is_identifier(name)) in_->expected("a value", name, in_->peek() == '!' ? "; did you mean 'not'?" : "");
    Meaning* const meaning = scope_->find(name.text);
    if (meaning == nullptr) refuse_unknown(name);
    if (meaning->kind == NameKind::type || (meaning->kind == NameKind::variable && place_ == Place::declaration)) {
      in_->fail(name.at, fmt::format("expected {}, but {} is {}", place_ == Place::move ? "a value" : "a constant",
                                     in_quotes(name.text), a_name_kind(meaning->kind)));
    }
    meaning->is_used = true;
    if (meaning->kind == NameKind::constant) last_constant_ = name.text;
    return {meaning->value.id, meaning->value.type, name.at};
  }

  [[noreturn]] void refuse_unknown(const Name& name) const {
    const std::string hint = scope_->hint_for(name.text);
    const std::string_view rule = place_ == Place::move
                                      ? ": it is not declared, and neither this move's letter nor its pop binds it"
                                      : ": no earlier line declares it";
    in_->fail(name.at, fmt::format("unknown name {}{}{}", in_quotes(name.text), rule, hint));
  }

  RuleLines* in_;
  NameScope* scope_;
  Expressions* all_;
  Place place_;
  std::size_t nesting_ = 0;
  bool may_meet_equals_sign_ = false;
  std::string_view last_constant_;
};

}  // namespace vconf::detail
