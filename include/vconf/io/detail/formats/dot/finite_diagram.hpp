#pragma once

// Reads a state diagram as a finite automaton, as textbooks, AALpy and AutomataLib draw them.

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/dot/diagram.hpp"
#include "vconf/io/detail/formats/vpa_slips.hpp"

namespace vconf::detail {

/// The moves on one line of a label. People write `a, b` for two moves, but to AALpy and AutomataLib it is one letter.
inline std::vector<std::string_view> moves_on_line(const Diagram& diagram, std::string_view line, const char* at,
                                                   bool& has_warned) {
  std::vector<std::string_view> parts = listed_parts(line, ',');
  if (parts.size() == 1 || !diagram.is_from_tool) return parts;
  diagram.warn_once(has_warned, at,
                    in_quotes(line) + " is one move, as in AALpy and AutomataLib; for several, put \\n between them");
  return {line};
}

inline Model<> finite_automaton_of(const Diagram& diagram) {
  ModelBuilder model(diagram.text());
  diagram.add_states_to(model);
  bool warned_of_list = false;
  bool warned_of_name = false;
  const auto letter_of = [&](std::string_view name, const char* at) {
    if (is_among(name, {"eps", "\xCE\xB5", "\xCF\xB5", "\xCE\xBB"})) return silent_letter;
    if (resembles_silent(name) || means_silent(name)) {
      diagram.warn_once(warned_of_name, at, fmt::format("the letter {} is not silent; write 'eps'", in_quotes(name)));
    } else if (name.size() > 2 && name.substr(1, name.size() - 2).find('/') != std::string_view::npos) {
      diagram.warn_once(warned_of_name, at, in_quotes(name) + " is one letter, with no output and no use of a stack");
    }
    return model.letters.add({name, at}, LetterKind::internal);
  };
  for (const Diagram::Arrow& arrow : diagram.arrows) {
    for (const std::string& line : arrow.lines) {
      for (const std::string_view name : moves_on_line(diagram, line, arrow.label->at, warned_of_list)) {
        model.graph.add_step(arrow.source, {letter_of(name, arrow.label->at), none, arrow.target});
      }
    }
  }
  return model.finish(ModelKind::vpa);
}

}  // namespace vconf::detail
