#pragma once

// Reads types, and the `const`, `type` and `var` lines of a version 2 file, with the definitions that replace them.

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/io/detail/rules/expression_reader.hpp"
#include "vconf/io/read_options.hpp"

namespace vconf::detail {

class DeclarationReader {
 public:
  /// Both must outlive it.
  DeclarationReader(NameScope& scope, const Definitions& definitions)
      : scope_(&scope), rules_(&scope.rules()), definitions_(&definitions) {}

  /// Reads the rest of the line if `key` opens one of these three.
  bool read(RuleLines& in, const Name& key) {
    if (!key.is("const") && !key.is("type") && !key.is("var")) return false;
    const Name name = in.word();
    if (!is_identifier(name)) {
      in.expected("a name", name, name.missing() ? "" : "; it is bare, does not start with a digit and is no keyword");
    }
    if (key.is("var")) {
      read_variable(in, name);
    } else {
      in.require_sign("=");
      rules_->definable.emplace_back(name.text);
      key.is("const") ? read_constant(in, name) : read_named_type(in, name);
    }
    in.end_line();
    return true;
  }

  /// The id of the type that is named or written out under the cursor.
  Id read_type(RuleLines& in) { return read_type(in, Members::become_names); }

 private:
  /// A definition's members do not, or one could capture a name that a move gives to a value.
  enum class Members : bool { become_names, stay_words };

  static constexpr auto declaration = ExpressionReader::Place::declaration;

  [[nodiscard]] std::optional<Text> definition_of(const Name& name) const {
    const auto found = definitions_->find(std::string(name.text));
    if (found == definitions_->end()) return std::nullopt;
    return Text(found->second, fmt::format("--define {}", name.text));
  }

  static void end_definition(RuleLines& in) {
    if (in.next_line()) in.expected("the end of the definition");
  }

  void read_constant(RuleLines& in, const Name& name) {
    ExpressionReader written(in, *scope_, declaration);
    Typed constant = written.read();
    Value value = written.value_of(constant);
    if (const std::optional<Text> text = definition_of(name)) {
      RuleLines definition(*text);
      definition.skip(blanks);
      constant.type = scope_->widest(constant.type);
      value = read_defined_value(definition, constant.type);
      end_definition(definition);
    }
    scope_->declare(in, name, NameKind::constant, {rules_->expressions.add(Operation::constant, value), constant.type});
  }

  Value read_defined_value(RuleLines& in, Id type) {
    if (type == text_type) return word_value(in, in.label("a word"), rules_->words);
    ExpressionReader reader(in, *scope_, declaration);
    return reader.value_of(reader.read(type, "as in " + rules_->name));
  }

  void read_named_type(RuleLines& in, const Name& name) {
    // A copy, so that a definition of this name leaves alone the type that it was made from.
    const Id id = scope_->copy_type(read_type(in));
    if (const std::optional<Text> text = definition_of(name)) {
      RuleLines definition(*text);
      definition.skip(blanks);
      const Id replacement = read_type(definition, Members::stay_words);
      rules_->types[id] = rules_->types[replacement];
      end_definition(definition);
    }
    rules_->types[id].name = name.text;
    scope_->declare(in, name, NameKind::type, {none, id});
  }

  void read_variable(RuleLines& in, const Name& name) {
    in.require_room(rules_->variables.size(), max_variables, "variables");
    if (!in.sign(":")) in.expected("':' and a type", "; a variable is declared as 'var n: 0..7 = 0'");
    const Id type = read_type(in);
    if (!in.sign("=")) in.expected("'=' and the variable's first value");
    ExpressionReader reader(in, *scope_, declaration);
    const Typed first = reader.read(type, "for " + in_quotes(name.text));
    const Value value = reader.value_of(first);
    if (const Type& wanted = rules_->types[type]; !wanted.contains(value)) {
      in.fail(first.at, fmt::format("{} is outside the type of {}, {}", value_text(wanted, value, rules_->words),
                                    in_quotes(name.text), type_text(wanted, rules_->words)));
    }
    const auto index = static_cast<Value>(rules_->variables.size());
    scope_->declare(in, name, NameKind::variable, {rules_->expressions.add(Operation::variable, index), type});
    rules_->variables.push_back({std::string(name.text), type, value});
  }

  Id read_type(RuleLines& in, Members members) {
    constexpr std::string_view forms = "; a type is a range such as 0..7, an enumeration such as {a, b}, bool or text";
    if (in.sign("{")) return read_enumeration(in, members);
    const Name name = in.word();
    const Meaning* const meaning = is_identifier(name) ? scope_->find(name.text) : nullptr;
    if (meaning != nullptr && meaning->kind == NameKind::type) return meaning->value.type;
    if (name.is("bool") || name.is("text")) return name.is("bool") ? bool_type : text_type;
    if (meaning == nullptr && is_identifier(name) && !in.looking_at("..")) {
      const std::string hint = scope_->hint_for(name.text, true);
      in.fail(name.at, fmt::format("unknown type {}{}", in_quotes(name.text), hint.empty() ? forms : hint));
    }
    if (name.missing() && in.peek() != '-' && in.peek() != '(') in.expected("a type", forms);
    in.move_to(name.at);
    return read_range(in, forms);
  }

  Id read_range(RuleLines& in, std::string_view forms) {
    const char* const at = in.at();
    ExpressionReader reader(in, *scope_, declaration);
    const Value low = reader.value_of(reader.read_bound());
    if (!in.sign("..")) in.expected("'..'", forms);
    const Value high = reader.value_of(reader.read_bound());
    if (low > high) in.fail(at, fmt::format("the range {}..{} is empty", low, high));
    return scope_->add_type({.range = {low, high}, .constant = std::string(reader.last_constant())});
  }

  Id read_enumeration(RuleLines& in, Members members) {
    const auto id = static_cast<Id>(rules_->types.size());
    Type type{ValueSort::word};
    do {
      const Name member = in.word();
      if (member.missing()) in.expected("a member of the enumeration");
      type.members.push_back(word_value(in, member, rules_->words));
      if (members == Members::stay_words || !is_identifier(member)) continue;
      // Several enumerations may have one member.
      if (const Meaning* const known = scope_->find(member.text); known == nullptr || known->kind != NameKind::member) {
        const Id constant = rules_->expressions.add(Operation::constant, type.members.back());
        scope_->declare(in, member, NameKind::member, {constant, id});
      }
    } while (in.sign(","));
    if (!in.sign("}")) in.expected("',' or '}'", in.at_line_end() ? "" : "; a member with punctuation needs quotes");
    std::sort(type.members.begin(), type.members.end());
    type.members.erase(std::unique(type.members.begin(), type.members.end()), type.members.end());
    type.range = {type.members.front(), type.members.back()};
    return scope_->add_type(std::move(type));
  }

  NameScope* scope_;
  Rules* rules_;
  const Definitions* definitions_;
};

}  // namespace vconf::detail
