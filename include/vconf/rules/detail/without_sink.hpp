#pragma once

// A compact file has `else` for its moves to a sink. To build on such a file without writing those moves out, they are
// taken away again.

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "vconf/rules/detail/arrange_rules.hpp"

namespace vconf::detail {

struct WithoutSink {
  std::shared_ptr<const Rules> rules;
  /// Whether they have just the words that the original lacks, since its sink was final. They are deterministic then.
  bool is_complement;
};

/// The place that every `else` leads to and that has no other move, or `none`.
inline Id sink_of(const Rules& rules) {
  Id sink = none;
  for (const Rule& rule : rules.all) {
    if (rule.letter != else_letter) continue;
    if (rule.guard != none || rule.effects != 0 || (sink != none && rule.target != sink)) return none;
    sink = rule.target;
  }
  return sink != none && rules.from(sink).size() == 1 && rules.from(sink)[0].letter == else_letter ? sink : none;
}

/// Nothing if the rules have no sink, or a final one that some word cannot fall to. Linear, but for sorting.
inline std::optional<WithoutSink> without_sink(const Rules& rules) {
  const Id sink = rules.kind == ModelKind::vpa ? sink_of(rules) : none;
  if (sink == none) return std::nullopt;
  const auto kept = std::make_shared<Rules>(rules);
  kept->all.clear();
  for (const Rule& rule : rules.all) {
    if (rule.letter != else_letter) kept->all.push_back(rule);
  }
  if (rules.is_final[sink]) {
    const auto owes_outputs = [](const Effects& effects) { return !effects.outputs.empty(); };
    const bool has_one_run = rules.is_deterministic && rules.initial.size() == 1 &&
                             rules.all.size() - kept->all.size() == rules.places.size() &&
                             std::none_of(rules.effects.begin(), rules.effects.end(), owes_outputs);
    if (!has_one_run) return std::nullopt;
    for (bool& is_final : kept->is_final) is_final = !is_final;
  }
  kept->pops_any_symbol = false;
  kept->else_symbol = none;
  arrange_rules(*kept);
  return WithoutSink{kept, rules.is_final[sink]};
}

}  // namespace vconf::detail
