#pragma once

// Reads what follows the colon of a version 2 move:
//   LETTER [push S | pop S | clear] [/ OUTPUT...] [if GUARD] [do NAME = E, ...]

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/rules/letter_shapes.hpp"
#include "vconf/io/detail/rules/symbol_shapes.hpp"
#include "vconf/io/detail/rules/value_lists.hpp"

namespace vconf::detail {

class MoveReader {
 public:
  /// All must outlive it.
  MoveReader(RuleLines& in, NameScope& scope, LetterShapes& letters, const ReadOptions& options)
      : in_(&in),
        scope_(&scope),
        rules_(&scope.rules()),
        letters_(&letters),
        options_(&options),
        symbols_(in.text(), scope),
        values_(scope) {}

  /// Adds a rule that has its places and its line, and leaves the cursor on that line.
  void read(Rule rule) {
    rule.label_start = offset();
    const Name word = in_->label("a letter");
    rule.letter = word.is("else") ? else_letter : silent_letter;
    if (!word.is("else") && !is_silent_keyword(word)) rule.letter = letters_->use(*in_, word);
    if (rule.letter >= silent_letter) {
      if (in_->peek() == '(' || read_action() != StackAction::keep) refuse_keyword(word);
    } else if (!read_letter_and_stack(rule, word.at)) {
      waiting_.push_back(rule);
      return in_->skip_line();
    }
    if (!in_->at_line_end()) read_clauses(rule);
    values_.unbind(*in_, *options_);
    rule.label_size = offset() - rule.label_start;
    while (blanks(in_->text().view()[rule.label_start + rule.label_size - 1])) --rule.label_size;
    if (!effects_.pushed.empty() || !effects_.outputs.empty() || !effects_.assignments.empty()) {
      rule.effects = next_id(rules_->effects.size());
      rules_->effects.push_back(std::exchange(effects_, {}));
    }
    rules_->all.push_back(rule);
  }

  /// Reads the moves that pop values, whose types are known now that every push has been seen.
  void finish() {
    has_seen_every_push_ = true;
    for (const Rule& rule : waiting_) {
      in_->move_to(in_->text().view().data() + rule.label_start);
      read(rule);
    }
    symbols_.finish(*options_);
  }

 private:
  [[nodiscard]] Id offset() const { return static_cast<Id>(in_->at() - in_->text().view().data()); }
  ExpressionReader expression() { return {*in_, *scope_, ExpressionReader::Place::move}; }

  [[noreturn]] void refuse_keyword(const Name& word) const {
    in_->fail(word.at,
              fmt::format("{} has no values, and cannot push, pop or clear; a letter of this name needs quotes",
                          word.is("else") ? "'else' stands for letters of every kind, so it" : "a silent move"));
  }

  StackAction read_action() {
    if (in_->keyword("push")) return StackAction::push;
    if (in_->keyword("pop")) return StackAction::pop;
    return in_->keyword("clear") ? StackAction::clear : StackAction::keep;
  }

  /// False if the move has to wait for finish().
  bool read_letter_and_stack(Rule& rule, const char* at) {
    const std::vector<const char*> arguments = skip_value_list(*in_);
    require_count(rule.letter, at, arguments.size());
    rule.action = read_action();
    const bool pushes = rule.action == StackAction::push;
    const bool pops = rule.action == StackAction::pop;
    if (!pushes && !pops && !in_->at_line_end() && !is_at_clause()) refuse_rest();
    const LetterKind unless_popping = pushes ? LetterKind::call : LetterKind::internal;
    letters_->set_kind(rule.letter, pops ? LetterKind::return_ : unless_popping, at);
    const char* const symbol_at = in_->at();
    if (pops) rule.popped = read_popped();
    if (pops && in_->peek() == '(' && !has_seen_every_push_) return false;
    values_.bind(*in_, arguments, Operation::argument, rules_->letters[rule.letter].types);
    if (pops && in_->peek() == '(') {
      const std::vector<Id> types = symbols_.types_to_pop(rule.popped, symbol_at);
      const std::vector<const char*> popped = skip_value_list(*in_);
      symbols_.require_count(rule.popped, symbol_at, popped.size());
      values_.bind(*in_, popped, Operation::popped, types);
    }
    rule.guard = values_.read_conditions(*in_, *options_);
    if (pushes) rule.pushed = read_pushed();
    return true;
  }

  void require_count(Id letter, const char* at, std::size_t count) const {
    const std::vector<Id>& types = rules_->letters[letter].types;
    if (count == types.size()) return;
    std::string declared = rule_name(letters_->name_of(letter));
    for (std::size_t index = 0; index < types.size(); ++index) {
      const Type& type = rules_->types[types[index]];
      declared += (index == 0 ? "(" : ", ") + (type.name.empty() ? type_text(type, rules_->words) : type.name);
    }
    in_->fail(at, fmt::format("the letter {} has {} here, but is declared with {}{}",
                              in_quotes(letters_->name_of(letter)), values_counted(count), values_counted(types.size()),
                              types.empty() ? "" : ", as " + declared + ")"));
  }

  Id read_popped() {
    const Name name = in_->label("a stack symbol");
    if (name.is("_") || is_bottom_keyword(name)) {
      if (in_->peek() == '(') in_->fail(in_->at(), in_quotes(name.text) + " has no values");
      return name.is("_") ? any_symbol : bottom_symbol;
    }
    const Id symbol = symbols_.add(name);
    if (in_->peek() != '(') symbols_.note_pop_without_values(symbol, name.at);
    return symbol;
  }

  Id read_pushed() {
    const Name name = in_->label("a stack symbol");
    if (name.is("_") || is_bottom_keyword(name)) {
      in_->fail(name.at, in_quotes(name.text) + " cannot be pushed; a stack symbol of this name needs quotes");
    }
    const Id symbol = symbols_.add(name);
    const std::vector<Typed> values = read_values();
    if (values.empty()) warn_if_value(name);
    std::vector<Field> fields;
    for (const Typed& value : values) {
      effects_.pushed.push_back(value.id);
      fields.push_back({value.type, name_at(value)});
    }
    symbols_.note_push(*in_, symbol, name.at, values, fields);
    return symbol;
  }

  /// `open(t) push t` is valid, and forgets the value.
  void warn_if_value(const Name& symbol) {
    const Meaning* const meaning = symbol.quoted || !may_warn_of_symbol_ ? nullptr : scope_->find(symbol.text);
    if (meaning == nullptr || (meaning->kind != NameKind::variable && meaning->kind != NameKind::bound)) return;
    may_warn_of_symbol_ = false;
    options_->on_warning(in_->text().remark(
        symbol.at,
        fmt::format("this pushes a symbol called {0}, not the value of {0}; a value goes in brackets, as in {1}",
                    in_quotes(symbol.text), in_quotes(fmt::format("push was({})", symbol.text)))));
  }

  /// The variable or bound name that is the whole of an expression, or nothing.
  [[nodiscard]] std::string name_at(const Typed& value) const {
    RuleLines in(in_->text());
    in.move_to(value.at);
    const Name name = in.word();
    const bool is_name = is_identifier(name) && (in.peek() == ',' || in.peek() == ')') &&
                         rules_->expressions[value.id].operation != Operation::constant;
    return std::string(is_name ? name.text : "");
  }

  /// The expressions in the brackets under the cursor, if there are brackets.
  std::vector<Typed> read_values() {
    std::vector<Typed> values;
    if (!in_->sign("(")) return values;
    do {
      in_->require_room(values.size(), max_values_in_list, "values in a list");
      values.push_back(expression().read());
    } while (in_->sign(","));
    if (!in_->sign(")")) in_->expected("',' or ')'");
    return values;
  }

  bool is_at_clause() { return in_->peek() == '/' || in_->is_at_keyword("if") || in_->is_at_keyword("do"); }

  void read_clauses(Rule& rule) {
    if (in_->sign("/")) {
      do {
        read_output();
      } while (in_->sign(",") || !(in_->at_line_end() || is_at_clause()));
    }
    if (in_->keyword("if")) {
      rule.guard = rules_->expressions.both(rule.guard, expression().read(bool_type, "as a guard").id);
    }
    if (in_->keyword("do")) {
      do {
        read_assignment();
      } while (in_->sign(","));
    }
    if (!in_->at_line_end()) refuse_rest();
  }

  void read_output() {
    if (is_at_clause()) in_->expected("an output");
    in_->require_room(effects_.outputs.size(), max_outputs_in_move, "outputs in a move");
    if (in_->peek() == '|') in_->fail(in_->at(), "outputs follow one another; for a choice, write a move for each");
    const Name name = in_->label("an output");
    if ((name.is("when") || name.is("where")) && !letters_->has(name.text))
      in_->fail(name.at, "a guard starts with 'if'");
    const bool is_action = name.is("push") || name.is("pop") || name.is("clear");
    if (is_silent_keyword(name) || name.is("else") || (is_action && !letters_->has(name.text))) {
      in_->expected("an output", name, is_action ? form : "; a letter of this name needs quotes");
    }
    const Id letter = letters_->use(*in_, name);
    if (rules_->kind == ModelKind::iovpts && !letters_->is_output(letter)) {
      in_->fail(name.at, fmt::format("only outputs follow '/', and {} is an input", in_quotes(name.text)));
    }
    letters_->set_kind(letter, LetterKind::internal, name.at);
    const std::vector<Typed> values = read_values();
    require_count(letter, name.at, values.size());
    Effects::Output& output = effects_.outputs.emplace_back(Effects::Output{letter, {}});
    for (const Typed& value : values) {
      scope_->require(*in_, value, rules_->letters[letter].types[output.values.size()], "here");
      output.values.push_back(value.id);
    }
  }

  void read_assignment() {
    const Name name = in_->word();
    if (!is_identifier(name)) in_->expected("a variable", name);
    const Meaning* const meaning = scope_->find(name.text);
    if (meaning == nullptr) {
      const std::string hint = scope_->hint_for(name.text);
      in_->fail(name.at,
                "unknown variable " + in_quotes(name.text) + (hint.empty() ? "; a 'var' line declares one" : hint));
    }
    if (meaning->kind != NameKind::variable) {
      in_->fail(name.at, fmt::format("only a variable can be assigned, and {} is {}", in_quotes(name.text),
                                     a_name_kind(meaning->kind)));
    }
    const auto variable = static_cast<Id>(rules_->expressions[meaning->value.id].value);
    const auto is_twin = [variable](const Effects::Assignment& other) { return other.variable == variable; };
    if (std::any_of(effects_.assignments.begin(), effects_.assignments.end(), is_twin)) {
      in_->fail(name.at, in_quotes(name.text) + " is assigned twice, but a move's assignments all happen at once");
    }
    if (in_->looking_at("==") || !in_->sign("=")) in_->expected("'='", "; an assignment is written 'n = n + 1'");
    const Typed value = expression().read(meaning->value.type, "for " + in_quotes(name.text));
    effects_.assignments.push_back({variable, value.id, scope_->always_fits(value, meaning->value.type)});
  }

  [[noreturn]] void refuse_rest() {
    const Name word = in_->word();
    const std::string hint = did_you_mean(word.text, {"push", "pop", "clear", "if", "do"});
    in_->expected("the end of the move", word, hint.empty() ? form : hint);
  }

  static constexpr std::string_view form =
      "; a move is 'p -> q : LETTER [push S | pop S | clear] [/ OUTPUT...] [if GUARD] [do NAME = E, ...]'";

  RuleLines* in_;
  NameScope* scope_;
  Rules* rules_;
  LetterShapes* letters_;
  const ReadOptions* options_;
  SymbolShapes symbols_;
  ReadValues values_;
  /// Of the move being read.
  Effects effects_;
  Array<Rule> waiting_;
  bool has_seen_every_push_ = false;
  bool may_warn_of_symbol_ = static_cast<bool>(options_->on_warning);
};

}  // namespace vconf::detail
