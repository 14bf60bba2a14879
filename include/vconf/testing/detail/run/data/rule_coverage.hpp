#pragma once

// The coverage of a model with data, which counts its moves as they were written.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "vconf/rules/detail/rules.hpp"
#include "vconf/testing/run_report.hpp"

namespace vconf::detail::runner {

/// The rule with the names of its letter and its symbol, and no more.
inline Transition<> outline_of(const Rules& rules, const Rule& rule) {
  Transition<> move{rules.places[rule.source], rule.kind(), {}, {}, rules.places[rule.target]};
  if (rule.letter != silent_letter) move.letter = rule.letter == else_letter ? "else" : rules.letter_names[rule.letter];
  if (move.kind == MoveKind::call) move.symbol = rules.symbol_names[rule.pushed];
  if (move.kind == MoveKind::return_ && rule.popped != bottom_symbol) {
    move.symbol = rule.popped == any_symbol ? "_" : rules.symbol_names[rule.popped];
  }
  return move;
}

/// Fills in the states and transitions of a coverage, given which rules were taken.
inline void describe_coverage(const Rules& rules, const std::vector<bool>& is_taken, Coverage<>& coverage) {
  std::vector<bool> is_visited(rules.places.size());
  std::vector<const Rule*> missed;
  for (const Rule& rule : rules.all) {
    if (is_taken[rules.id_of(rule)]) {
      is_visited[rule.source] = is_visited[rule.target] = true;
    } else {
      missed.push_back(&rule);
    }
  }
  std::ranges::sort(missed, {}, &Rule::line);
  for (const Rule* const rule : missed) {
    const Transition<>& move = coverage.missed.emplace_back(outline_of(rules, *rule));
    coverage.missed_as_written.push_back(
        {rule->line, fmt::format("{} -> {} : {}", move.source, move.target, rules.label_of(*rule))});
  }
  coverage.transitions = rules.all.size();
  coverage.states = rules.places.size();
  coverage.states_visited = static_cast<std::size_t>(std::count(is_visited.begin(), is_visited.end(), true));
  if (coverage.states_visited == 0) coverage.states_visited = rules.initial.size();
}

}  // namespace vconf::detail::runner
