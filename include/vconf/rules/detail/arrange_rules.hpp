#pragma once

// The last step of building Rules: sorts them for lookup, and notes what holds of them all.

#include <algorithm>
#include <cstddef>
#include <string>
#include <tuple>

#include "vconf/detail/array.hpp"
#include "vconf/rules/detail/guards.hpp"
#include "vconf/rules/detail/range_check.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

inline void sort_rules(Rules& rules) {
  Array<Id> starts(std::size_t{rules.places.size()} + 2, 0);
  for (const Rule& rule : rules.all) ++starts[rule.source + 2];
  for (std::size_t place = 2; place < starts.size(); ++place) starts[place] += starts[place - 1];
  Array<Rule> sorted(rules.all.size());
  for (const Rule& rule : rules.all) sorted[starts[rule.source + 1]++] = rule;
  starts.pop_back();
  for (Id place = 0; place < rules.places.size(); ++place) {
    std::sort(sorted.data() + starts[place], sorted.data() + starts[place + 1], [](const Rule& a, const Rule& b) {
      return std::tie(a.letter, a.popped, a.line) < std::tie(b.letter, b.popped, b.line);
    });
  }
  rules.all.swap(sorted);
  rules.starts.swap(starts);
}

/// True only if no two rules of one place and letter are ever enabled together. It gives up after a bounded number of
/// comparisons of guards.
inline bool leaves_no_choice(const Rules& rules) {
  const Expressions& all = rules.expressions;
  std::size_t budget = std::size_t{1} << 26U;
  const auto overlap = [&](const Rule& rule, Slice<const Rule> others) {
    return std::any_of(others.begin(), others.end(), [&](const Rule& other) {
      if (&other <= &rule) return false;
      if (rule.guard == none || other.guard == none) return true;
      const std::size_t cost = std::size_t{rule.label_size} * other.label_size / 64;
      if (cost >= budget) return true;
      budget -= cost + 1;
      return !exclude_each_other(all, {all, rule.guard}, {all, other.guard});
    });
  };
  return std::none_of(rules.all.begin(), rules.all.end(), [&](const Rule& rule) {
    const Slice<const Rule> alike = rules_with<&Rule::letter>(rules.from(rule.source), rule.letter);
    return alike.size() > 1 &&
           (overlap(rule, rules_with<&Rule::popped>(alike, rule.popped)) ||
            (rule.popped < bottom_symbol && overlap(rule, rules_with<&Rule::popped>(alike, any_symbol))));
  });
}

/// Fixes the kinds of the letters that `else` stands for, since it has a move on each, and gives its calls a symbol.
inline void prepare_else(Rules& rules) {
  bool pushes = false;
  for (Id letter = 0; letter < rules.letters.size(); ++letter) {
    if (!rules.falls_to_else(letter)) continue;
    rules.letters[letter].role.kind = rules.letters[letter].kind();
    pushes = pushes || rules.letters[letter].kind() == LetterKind::call;
  }
  if (!pushes) return;
  std::string name = "else";
  while (rules.symbol_names.find(name) != none) name += '\'';
  rules.else_symbol = rules.symbol_names.intern(name);
}

/// Needs the names, the letters' shapes and the rules in any order.
inline void arrange_rules(Rules& rules) {
  sort_rules(rules);
  bool has_else = false;
  bool pops = false;
  bool never_fails = true;
  for (const Rule& rule : rules.all) {
    pops = pops || rule.action == StackAction::pop;
    never_fails = never_fails && RangeCheck(rules, rule).never_fails();
    rules.pops_any_symbol = rules.pops_any_symbol || (rule.action == StackAction::pop && rule.popped == any_symbol);
    has_else = has_else || rule.letter == else_letter;
    rules.has_silent_moves = rules.has_silent_moves || rule.letter == silent_letter;
    rules.has_clear = rules.has_clear || rule.action == StackAction::clear;
  }
  if (has_else) prepare_else(rules);
  rules.symbols.resize(rules.symbol_names.size());
  rules.pops_any_symbol = rules.pops_any_symbol || has_else || rules.has_clear;
  rules.is_safe_to_explore_blindly = never_fails || !pops;
  for (const std::string& name : rules.letter_names.labels()) {
    rules.longest_letter_name = std::max(rules.longest_letter_name, name.size());
  }
  rules.is_final.resize(rules.places.size(), false);
  rules.is_deterministic = rules.initial.size() <= 1 && !rules.has_silent_moves && leaves_no_choice(rules);
}

}  // namespace vconf::detail
