#pragma once

// A picture of a model with data, with one line for each move as it was written.

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/picture.hpp"
#include "vconf/rules/detail/row_text.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

/// The variables with their types and first values, as a caption.
inline std::string dot_caption(const Rules& rules) {
  std::string caption;
  for (const Variable& variable : rules.variables) {
    const Type& type = rules.types[variable.type];
    caption += dot_text(visible(fmt::format("var {}: {} = {}", variable.name, type_text(type, rules.words),
                                            value_text(type, variable.initial, rules.words))));
    caption += "\\l";
  }
  return caption.empty() ? "" : fmt::format("  graph [fontname=\"Helvetica\", fontsize=11, label=\"{}\"];\n", caption);
}

inline std::string draw_rules(const Rules& rules) {
  std::string out = dot_opening("version: 2\n") + dot_caption(rules);
  for (Id place = 0; place < rules.places.size(); ++place) {
    out += dot_state(place, rules.places[place], rules.kind == ModelKind::vpa && rules.is_final[place]);
  }
  for (const Id place : rules.initial) out += dot_start(place);
  for (Id place = 0; place < rules.places.size(); ++place) {
    std::vector<DrawnMove> moves;
    for (const Rule& rule : rules.from(place)) {
      moves.push_back({rule.target, rule.kind(), visible(rules.label_of(rule)), {}, rule.line});
    }
    out += dot_arrows(nullptr, place, std::move(moves));
  }
  return out + "}\n";
}

}  // namespace vconf::detail
