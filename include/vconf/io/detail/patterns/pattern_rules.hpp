#pragma once

// A pattern over letters whose values are too many to list. It can tell apart only the values that it names, so it is
// compiled over those and one more, which stands for all others. The result becomes a model with data.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/patterns/pattern_compiler.hpp"
#include "vconf/io/detail/patterns/pattern_values.hpp"
#include "vconf/io/detail/rules/rule_lines.hpp"
#include "vconf/rules/detail/arrange_rules.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace vconf::detail {

/// Of the letters that a pattern tells apart. docs/patterns.md states it.
inline constexpr std::size_t max_told_apart = 65'536;

/// Every `name(value, ...)` of a pattern, and every quoted letter in that form.
inline std::vector<LetterForm> letter_forms_in(const Text& pattern) {
  std::vector<LetterForm> forms;
  for (Scanner in(pattern); !in.at_end();) {
    if (in.peek() == '#') in.skip(within_line);
    const char* const start = in.at();
    if (std::optional<LetterForm> form = take_letter_form(in)) {
      forms.push_back(*form);
      // It may be the first member of a set such as `[^a(1)]`.
      if (form->name.starts_with('^')) forms.push_back({form->name.substr(1), form->values});
    }
    // What looked like values may be a rule and a group, so they are read again as names.
    in.move_to(start);
    const Name name = take_pattern_name(in);
    if (name.missing() && !in.at_end()) in.advance();
    LetterForm spelled{std::string(name.text)};
    while (spelled.name.find(' ') != std::string::npos && spelled.values.size() < max_values_in_list) {
      const std::size_t space = spelled.name.rfind(' ');
      spelled.values.insert(spelled.values.begin(), spelled.name.substr(space + 1));
      spelled.name.erase(space);
      forms.push_back(spelled);
    }
  }
  return forms;
}

class PatternRules {
 public:
  /// `name` is what messages call the pattern.
  PatternRules(std::string_view pattern, std::string name)
      : pattern_(pattern), forms_(letter_forms_in(Text(pattern, name))) {
    rules_->name = std::move(name);
    rules_->types.push_back({ValueSort::word});
    while (pattern.find('"' + other_ + '"') != std::string_view::npos) other_ += '_';
  }

  /// Over the letters of all the models. Throws ParseError and LimitReached.
  LazyModel compile(std::span<const LazyModel> models, const Limits& limits) && {
    for (const LazyModel& model : models) {
      if (model.rules()) add_letters(*model.rules());
    }
    for (const LazyModel& model : models) {
      if (model.stored() != nullptr) add_letters(model.stored()->alphabet());
    }
    const NumberedVpa<std::string> compiled = compile_named_pattern(pattern_, rules_->name, alphabet_, limits);
    add_moves(Access::graph(compiled));
    arrange_rules(*rules_);
    return LazyModel(std::move(rules_));
  }

 private:
  /// A letter of `alphabet_`: its name, and what its values must be.
  struct Meant {
    Id name, guard;
  };

  void add_letters(const Rules& model) {
    for (Id letter = 0; letter < model.letters.size(); ++letter) {
      const std::string& name = model.letter_names[letter];
      if (rules_->letter_names.find(name) != none) continue;
      std::vector<std::set<std::string>> named;
      const std::size_t count = model.letters[letter].types.size();
      for (const Id type : model.letters[letter].types) {
        named.push_back(values_named(name, count, named.size(), model.types[type], model.words));
      }
      add_letter(name, model.letters[letter].role, named);
    }
  }

  void add_letters(const Alphabet<>& listed) {
    Array<Value> row;
    for (Id id = 0; id < listed.size(); ++id) {
      const std::string& letter = listed.letters()[id];
      if (!parse_letter(*rules_, letter, rules_->words, row)) {
        add_letter(letter, {listed.kind_at(id), listed.direction_at(id)}, {});
      }
    }
  }

  /// The values of its type that the pattern names at one place of a letter.
  [[nodiscard]] std::set<std::string> values_named(const std::string& name, std::size_t count, std::size_t index,
                                                   const Type& type, WordTable words) const {
    std::set<std::string> values;
    for (const LetterForm& form : forms_) {
      if (form.name != name || form.values.size() != count) continue;
      const std::string text = form.values[index].value_or("");
      Value value = 0;
      if (text != other_ && parse_value(type, text, words, value)) values.insert(text);
    }
    return values;
  }

  void add_letter(const std::string& name, LetterRole role, const std::vector<std::set<std::string>>& named) {
    const Id id = rules_->letter_names.intern(name);
    role.kind = role.kind.value_or(LetterKind::internal);
    rules_->letters.push_back({role, std::vector<Id>(named.size(), 0)});
    rules_->longest_letter_name = std::max(rules_->longest_letter_name, name.size());
    std::vector<std::pair<std::string, Id>> letters{{name, none}};
    for (std::size_t index = 0; index < named.size(); ++index) {
      if (letters.size() * (named[index].size() + 1) > max_told_apart) {
        throw ParseError(rules_->name,
                         fmt::format("its values tell apart over {} letters called {}, which is the limit",
                                     max_told_apart, in_quotes(name)));
      }
      const auto choices = choices_at(index, named[index]);
      for (const auto& [text, guard] : std::exchange(letters, {})) {
        for (const auto& [value, test] : choices) {
          letters.emplace_back(fmt::format("{} {}", text, value), rules_->expressions.both(guard, test));
        }
      }
    }
    for (const auto& [text, guard] : letters) {
      add_with_role(alphabet_, text, role);
      meant_.resize(alphabet_.size(), {id, guard});
    }
    sizes_.push_back(letters.size());
  }

  /// Each named value and then the other one, with the test for it.
  std::vector<std::pair<std::string, Id>> choices_at(std::size_t index, const std::set<std::string>& named) {
    Expressions& all = rules_->expressions;
    const Id argument = all.add(Operation::argument, static_cast<Value>(index));
    std::vector<std::pair<std::string, Id>> choices;
    std::vector<Id> unlike;
    for (const std::string& text : named) {
      const Id value = all.add(Operation::constant, rules_->words.intern(text));
      choices.emplace_back(text, all.add(Operation::compare, Orders::equal, argument, value));
      unlike.push_back(all.add(Operation::negation, 0, choices.back().second));
    }
    // Joined in pairs, so that the expression stays shallow.
    for (std::size_t at = 0; at + 1 < unlike.size(); at += 2) unlike.push_back(all.both(unlike[at], unlike[at + 1]));
    choices.emplace_back(other_, unlike.empty() ? none : unlike.back());
    return choices;
  }

  void add_moves(const Graph& graph) {
    for (Id state = 0; state < graph.state_count(); ++state) {
      rules_->places.intern(fmt::to_string(state));
      rules_->is_final.push_back(graph.is_final(state));
    }
    for (Id symbol = 0; symbol < graph.symbol_count(); ++symbol) rules_->symbol_names.intern(fmt::to_string(symbol));
    for (const Id state : graph.initial()) rules_->initial.push_back(state);
    std::map<std::array<Id, 4>, std::set<Id>> guards;
    graph.for_each_edge([&](Id source, const Edge& edge, bool /*is_return*/) {
      const Meant meant = edge.letter == silent_letter ? Meant{silent_letter, none} : meant_[edge.letter];
      guards[{source, edge.target, meant.name, edge.symbol}].insert(meant.guard);
    });
    for (auto& [move, choices] : guards) {
      const auto [source, target, name, symbol] = move;
      Rule rule{source, target, name};
      const LetterKind kind = name == silent_letter ? LetterKind::internal : rules_->letters[name].kind();
      if (kind != LetterKind::internal) rule.action = kind == LetterKind::call ? StackAction::push : StackAction::pop;
      (kind == LetterKind::call ? rule.pushed : rule.popped) = symbol;
      if (name != silent_letter && choices.size() == sizes_[name]) choices = {none};
      for (const Id guard : choices) {
        rule.guard = guard;
        rules_->all.push_back(rule);
      }
    }
  }

  std::string_view pattern_;
  std::vector<LetterForm> forms_;
  /// How `alphabet_` spells a value that the pattern does not name.
  std::string other_ = "_";
  std::shared_ptr<Rules> rules_ = std::make_shared<Rules>();
  Alphabet<> alphabet_;
  Array<Meant> meant_;
  /// How many letters of `alphabet_` have each name.
  Array<std::size_t> sizes_;
};

}  // namespace vconf::detail
