#pragma once

// Seeded random models with data. Each is kept in two forms that share no code with the library: as the text of a file,
// and as functions that say what that text means.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/random_model.hpp"

namespace support::data {

/// Every value is its text: "2", "true" or "red".
using Names = std::map<std::string, std::string>;
using Type = std::vector<std::string>;

struct Formula {
  std::string text;
  /// Nothing if it divides by zero.
  std::function<std::optional<std::string>(const Names&)> value;
};

/// One value of a letter that is read, or of a popped symbol.
struct Argument {
  /// A new name, `_`, or empty if the value must equal the formula.
  std::string name;
  Formula formula{};
};

struct Built {
  std::string name;
  std::vector<Formula> values{};
};

struct Move {
  std::string source, target;
  /// Or `tau` or `else`.
  std::string letter;
  std::vector<Argument> arguments{};
  std::optional<Built> push{};
  /// A symbol's name, `_` or `bottom`.
  std::optional<std::string> pop{};
  std::vector<Argument> popped{};
  bool clears = false;
  std::vector<Built> outputs{};
  std::optional<Formula> guard{};
  std::map<std::string, Formula> assignments{};
};

struct Letter {
  vconf::LetterKind kind;
  bool is_input;
  /// As "nc": `n` is a number, `c` a colour and `b` a truth value.
  std::string sorts;
};

inline Type type_of(char sort) {
  if (sort == 'n') return {"-1", "0", "1"};
  return sort == 'c' ? Type{"red", "green"} : Type{"false", "true"};
}

inline std::map<std::string, Letter> letters() {
  using Kind = vconf::LetterKind;
  return {{"a", {Kind::call, true, "n"}},      {"b", {Kind::call, false, ""}},      {"r", {Kind::return_, true, "n"}},
          {"s", {Kind::return_, false, ""}},   {"i", {Kind::internal, true, "cb"}}, {"j", {Kind::internal, true, ""}},
          {"o", {Kind::internal, false, "n"}}, {"p", {Kind::internal, false, ""}}};
}

inline std::map<std::string, char> variables() { return {{"x", 'n'}, {"hue", 'c'}, {"on", 'b'}}; }
inline Names first_values() { return {{"x", "0"}, {"hue", "red"}, {"on", "false"}}; }

struct Rules {
  vconf::ModelKind kind = vconf::ModelKind::vpa;
  std::vector<std::string> initial{};
  std::vector<std::string> final{};
  std::vector<Move> moves{};
};

inline std::optional<std::string> calculate(const std::string& sign, const std::string& left,
                                            const std::string& right) {
  const auto truth = [](bool holds) { return std::string(holds ? "true" : "false"); };
  if (sign == "==" || sign == "!=") return truth((left == right) == (sign == "=="));
  const std::int64_t a = std::stoll(left);
  const std::int64_t b = std::stoll(right);
  const std::map<std::string, bool> orders{{"<", a < b}, {"<=", a <= b}, {">", a > b}, {">=", a >= b}};
  if (orders.contains(sign)) return truth(orders.at(sign));
  const std::map<std::string, std::int64_t> results{{"+", a + b}, {"-", a - b}, {"*", a * b}};
  if (results.contains(sign)) return std::to_string(results.at(sign));
  if (b == 0) return std::nullopt;
  std::int64_t quotient = (a / b) + 1;
  while (b > 0 ? quotient * b > a : quotient * b < a) --quotient;
  return std::to_string(sign == "div" ? quotient : a - (quotient * b));
}

inline Formula joined(const Formula& left, const std::string& sign, const Formula& right) {
  return {"(" + left.text + " " + sign + " " + right.text + ")", [=](const Names& names) -> std::optional<std::string> {
            const std::optional<std::string> a = left.value(names);
            const std::optional<std::string> b = right.value(names);
            const char* const deciding = sign == "or" ? "true" : "false";
            const bool is_logic = sign == "and" || sign == "or";
            if (is_logic && (a == deciding || b == deciding)) return deciding;
            if (!a || !b) return std::nullopt;
            return is_logic ? a : calculate(sign, *a, *b);
          }};
}

inline Formula literal(const std::string& text) {
  return {text, [text](const Names&) { return std::optional(text); }};
}

class RulesMaker {
 public:
  /// If `may_fail`, moves may divide by zero and assign outside a type.
  RulesMaker(Random& random, bool may_fail) : random_(&random), may_fail_(may_fail) {}

  Rules rules(vconf::ModelKind kind) {
    Rules made{kind, {"u"}};
    if (random_->one_in(6)) made.initial.emplace_back("v");
    if (kind == vconf::ModelKind::vpa) made.final.push_back(random_->pick(places_));
    // A symbol with values must be pushed somewhere, since that says what their types are.
    made.moves.push_back(move_on("a", "A"));
    for (std::size_t count = 2 + random_->below(8); count > 0; --count) made.moves.push_back(move());
    return made;
  }

  Move move() {
    return move_on(random_->pick<std::string>({"a", "b", "r", "r", "s", "i", "i", "j", "o", "tau", "else"}),
                   random_->one_in(2) ? "A" : "B");
  }

 private:
  Move move_on(const std::string& letter, const std::string& symbol) {
    Move made{random_->pick(places_), random_->pick(places_), letter};
    known_ = variables();
    const Letter shape = letters().contains(letter) ? letters().at(letter) : letters().at("j");
    const std::string held = symbol == "A" ? "nc" : "";
    if (shape.kind == vconf::LetterKind::return_)
      made.pop = random_->pick<std::string>({symbol, symbol, "_", "bottom"});
    made.arguments = binders(shape.sorts);
    made.popped = binders(made.pop == symbol ? held : "");
    fix(made.arguments, shape.sorts);
    fix(made.popped, held);
    if (shape.kind == vconf::LetterKind::call) made.push = built(symbol, held);
    made.clears = (letter == "i" || letter == "j") && random_->one_in(3);
    while (made.outputs.size() < 2 && random_->one_in(4)) {
      made.outputs.push_back(random_->one_in(2) ? built("o", "n") : built("p", ""));
    }
    if (random_->one_in(2)) made.guard = formula('b', 2);
    for (const auto& [name, sort] : variables()) {
      if (random_->one_in(3)) made.assignments[name] = sort == 'n' ? small_number() : formula(sort, 1);
    }
    return made;
  }

  std::vector<Argument> binders(const std::string& sorts) {
    std::vector<Argument> arguments;
    for (const char sort : sorts) {
      const std::string name = "new" + std::to_string(known_.size());
      arguments.push_back({random_->pick<std::string>({name, name, "_", ""})});
      if (arguments.back().name == name) known_[name] = sort;
    }
    return arguments;
  }

  void fix(std::vector<Argument>& arguments, const std::string& sorts) {
    for (std::size_t at = 0; at < arguments.size(); ++at) {
      if (arguments[at].name.empty()) arguments[at].formula = formula(sorts[at], 1);
    }
  }

  Built built(const std::string& name, const std::string& sorts) {
    Built made{name};
    for (const char sort : sorts) made.values.push_back(formula(sort, 1));
    return made;
  }

  Formula small_number() {
    if (may_fail_ && random_->one_in(2)) return formula('n', 1);
    return joined(joined(formula('n', 1), "mod", literal("3")), "-", literal("1"));
  }

  Formula leaf(char sort) {
    std::vector<std::string> names;
    for (const auto& [name, its_sort] : known_) {
      if (its_sort == sort) names.push_back(name);
    }
    if (random_->one_in(3)) return literal(random_->pick(type_of(sort)));
    const std::string name = random_->pick(names);
    return {name, [name](const Names& values) { return std::optional(values.at(name)); }};
  }

  Formula choice(char sort, std::size_t depth) {
    const Formula condition = formula('b', depth);
    const Formula first = formula(sort, depth - 1);
    const Formula second = formula(sort, depth - 1);
    return {"(if " + condition.text + " then " + first.text + " else " + second.text + ")", [=](const Names& names) {
              const std::optional<std::string> holds = condition.value(names);
              return holds ? (holds == "true" ? first : second).value(names) : std::nullopt;
            }};
  }

  Formula formula(char sort, std::size_t depth) {
    if (depth == 0 || random_->one_in(sort == 'b' ? 6 : 2)) return leaf(sort);
    if (sort == 'c' || random_->one_in(8)) return choice(sort, depth);
    if (sort == 'b' && random_->one_in(6)) {
      const Formula inner = joined(formula('b', depth - 1), "==", literal("false"));
      return {"(not " + inner.text + ")", joined(inner, "==", literal("false")).value};
    }
    const char operands = sort == 'n' ? 'n' : random_->pick<char>({'n', 'n', 'b', 'c'});
    std::vector<std::string> signs{"==", "!="};
    if (operands == 'n') signs = {"==", "!=", "<", "<=", ">", ">="};
    if (operands == 'b') signs = {"and", "and", "or", "=="};
    if (sort == 'n') signs = {"+", "-", "*", "div", "mod"};
    const std::string sign = random_->pick(signs);
    const Formula left = formula(operands, depth - 1);
    const bool needs_divisor = (sign == "div" || sign == "mod") && !(may_fail_ && random_->one_in(2));
    return joined(left, sign, needs_divisor ? literal(random_->one_in(2) ? "2" : "-2") : formula(operands, depth - 1));
  }

  Random* random_;
  bool may_fail_;
  std::vector<std::string> places_{"u", "u", "v"};
  /// The names that the move being made may use, with their sorts.
  std::map<std::string, char> known_;
};

template <class T, class TextOf>
std::string bracketed(const std::vector<T>& items, TextOf text_of) {
  std::string text;
  for (const T& item : items) text += (text.empty() ? "(" : ", ") + text_of(item);
  return text.empty() ? text : text + ")";
}

inline std::string text_of(const Move& move) {
  const auto argument = [](const Argument& each) { return each.name.empty() ? each.formula.text : each.name; };
  const auto built = [](const Built& each) {
    return each.name + bracketed(each.values, [](const Formula& value) { return value.text; });
  };
  std::string text = move.source + " -> " + move.target + " : " + move.letter + bracketed(move.arguments, argument);
  if (move.push) text += " push " + built(*move.push);
  if (move.pop) text += " pop " + *move.pop + bracketed(move.popped, argument);
  if (move.clears) text += " clear";
  if (!move.outputs.empty()) text += " /";
  for (const Built& output : move.outputs) text += " " + built(output);
  if (move.guard) text += " if " + move.guard->text;
  std::string lead = " do ";
  for (const auto& [name, value] : move.assignments) {
    text.append(lead).append(name).append(" = ").append(value.text);
    lead = ", ";
  }
  return text + "\n";
}

inline std::string text_of(const Rules& rules) {
  std::string text = rules.kind == vconf::ModelKind::vpa ? "version: 2\nvpa\n" : "version: 2\nvpts\n";
  if (rules.kind == vconf::ModelKind::iovpts) text = "version: 2\niovpts\ninputs: a r i j\noutputs: b s o p\n";
  text +=
      "type N = -1..1\ntype C = {red, green}\nvar x: N = 0\nvar hue: C = red\nvar on: bool = false\n"
      "calls: a(N) b\nreturns: r(N) s\ninternals: i(C, bool) j o(N) p\n";
  for (const std::string& place : rules.initial) text += "initial: " + place + "\n";
  for (const std::string& place : rules.final) text += "final: " + place + "\n";
  for (const Move& move : rules.moves) text += text_of(move);
  return text;
}

}  // namespace support::data
