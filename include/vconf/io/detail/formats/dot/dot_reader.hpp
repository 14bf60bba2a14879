#pragma once

// Reads a .dot file. DOT is only a language for graphs, so this tells from the graph as a whole which kind of model it
// is, and refuses one that fits no kind, or two.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/align_letters.hpp"
#include "vconf/io/detail/formats/dot/drawn_diagram.hpp"
#include "vconf/io/detail/formats/dot/finite_diagram.hpp"
#include "vconf/io/detail/formats/dot/machine_diagram.hpp"
#include "vconf/io/detail/formats/dot/pushdown_diagram.hpp"
#include "vconf/io/detail/formats/pick_automaton.hpp"

namespace vconf::detail {

/// Every line of every label.
inline std::vector<std::string_view> label_lines(const Diagram& diagram) {
  std::vector<std::string_view> lines;
  for (const Diagram::Arrow& arrow : diagram.arrows) lines.insert(lines.end(), arrow.lines.begin(), arrow.lines.end());
  return lines;
}

/// AutomataLib names the states of such a system `PROCEDURE NUMBER`, and draws its calls bold.
inline bool is_system_of_procedures(const Diagram& diagram) {
  const auto is_numbered = [](const Diagram::State& state) {
    const std::size_t last = state.label.find_last_not_of("0123456789");
    return last != std::string::npos && last + 1 < state.label.size() && state.label[last] == ' ';
  };
  const auto is_bold = [&](const Diagram::Arrow& arrow) { return diagram.has_style(arrow.drawn->attributes, "bold"); };
  return diagram.is_from_tool && std::all_of(diagram.states.begin(), diagram.states.end(), is_numbered) &&
         std::any_of(diagram.arrows.begin(), diagram.arrows.end(), is_bold);
}

/// Refuses the models that are known by their looks and have no one language of ours.
inline void refuse_other_models(const Diagram& diagram) {
  if (diagram.states.empty()) diagram.refuse("the graph has no states");
  for (const Diagram::Arrow& arrow : diagram.arrows) {
    if (arrow.drawn->attributes[DotKey::modality] == none) continue;
    diagram.text().fail(arrow.drawn->at, "this edge has a modality; a modal transition system is not read");
  }
  if (diagram.initial.empty()) {
    diagram.refuse(
        "no edge from __start0, from a point or from an invisible node marks an initial state; add one, as in "
        "'__start0 -> s0'");
  }
  if (are_probabilistic(label_lines(diagram))) {
    diagram.text().fail(diagram.arrows[0].label->at,
                        "every label has a probability; a probabilistic model is not read");
  }
  if (is_system_of_procedures(diagram)) {
    diagram.refuse(
        "this is one of AutomataLib's systems of procedures, whose graph does not say which procedure is the main one");
  }
}

/// What parts every state's name from its output, if anything does. A label such as `p|q` is often just a name, so
/// beside other signs only a record counts, or the spaces round AutomataLib's slash.
inline std::optional<char> moore_separator(const Diagram& diagram, bool has_finals, bool is_mealy) {
  const auto all_have = [&](std::string_view part) {
    return std::all_of(diagram.states.begin(), diagram.states.end(),
                       [&](const Diagram::State& state) { return state.label.find(part) != std::string::npos; });
  };
  const bool is_record = diagram.graph().text(diagram.states[0].node->attributes, DotKey::shape).ends_with("record");
  const bool is_only_sign = !has_finals && !is_mealy;
  if (all_have("|") && (is_record || is_only_sign)) return '|';
  if (!has_finals && all_have(is_only_sign ? "/" : " /")) return '/';
  return std::nullopt;
}

/// A finite automaton would take these labels as letters, which is never what they mean.
inline void refuse_other_notations(const Diagram& diagram) {
  for (const Diagram::Arrow& arrow : diagram.arrows) {
    for (const std::string& line : arrow.lines) {
      const auto has = [&](std::string_view part) { return line.find(part) != std::string::npos; };
      if (has(" / ")) {
        diagram.text().fail(arrow.label->at,
                            "the graph fits two kinds: it has final states, as a finite automaton "
                            "has, and this label has an output, as in a Mealy machine");
      }
      if (listed_parts(line, ',').size() > 1 && (has("->") || has(unicode_arrow) || has("/")) &&
          !diagram.is_from_tool) {
        diagram.text().fail(arrow.label->at,
                            "this looks like a move of a general pushdown automaton; a visibly "
                            "pushdown one has 'a / push(X)' and 'b / pop(X)'");
      }
    }
  }
}

inline ModelFile model_of(const Diagram& diagram) {
  if (is_own_picture(diagram)) return {PictureReader(diagram).read()};
  refuse_other_models(diagram);
  const std::vector<std::string_view> lines = label_lines(diagram);
  const bool has_finals = diagram.has_final_state();
  const auto is_mealy_arrow = [&](const Diagram::Arrow& arrow) {
    // Beside final states, two lines are two letters, and a lone slash is a letter.
    return has_mealy_label(arrow) && (!has_finals || (!has_inputs_above_output(arrow) && arrow.lines[0] != "/"));
  };
  const auto other = std::find_if_not(diagram.arrows.begin(), diagram.arrows.end(), is_mealy_arrow);
  const bool is_mealy = !lines.empty() && other == diagram.arrows.end();
  const auto uses_stack = [](std::string_view line) { return split_stack_label(line).kind != LetterKind::internal; };
  if ((has_finals || !is_mealy) && std::any_of(lines.begin(), lines.end(), uses_stack)) {
    return {.model = PushdownReader(diagram).read(), .needs_empty_stack = true};
  }
  const std::optional<char> separator = moore_separator(diagram, has_finals, is_mealy);
  const std::string two_kinds = "the graph fits two kinds: ";
  if (has_finals && (is_mealy || separator)) {
    diagram.refuse(two_kinds + "it has final states, as a finite automaton has, and outputs, as a machine has");
  }
  if (is_mealy && separator) {
    diagram.refuse(two_kinds +
                   "its edges have outputs, as in a Mealy machine, and so do its states, as in a Moore machine");
  }
  if (is_mealy && std::all_of(lines.begin(), lines.end(), says_push_or_pop)) {
    diagram.refuse(two_kinds + "a pushdown model with no final state, and a Mealy machine that outputs push and pop");
  }
  if (is_mealy) return {mealy_machine_of(diagram)};
  if (separator) return {moore_machine_of(diagram, *separator)};
  if (has_finals) {
    refuse_other_notations(diagram);
    return {finite_automaton_of(diagram)};
  }
  if (std::any_of(diagram.arrows.begin(), diagram.arrows.end(), has_mealy_label)) {
    diagram.text().fail(other->label->at, "this label is not 'input / output', as others are, and no state is final");
  }
  diagram.refuse(
      "the graph fits no kind: it has no final state (doublecircle), no edge 'input / output', and not every state is "
      "'name | output'");
}

/// `wanted` is a graph's name or number, or empty if the file should hold only one.
inline ModelFile read_dot(const Text& text, std::string_view wanted, const ReadOptions& options) {
  DotTokens in(text);
  std::vector<DotGraph> graphs;
  std::vector<std::string> names;
  do {
    graphs.push_back(DotParser(in).read());
    names.push_back(graphs.back().name.empty() ? std::to_string(graphs.size()) : graphs.back().name);
    in.accept(";");
  } while (!in.scanner().at_end());
  ModelFile file = model_of(Diagram(text, options, graphs[pick_automaton(text, names, wanted)]));
  file.format = FileFormat::dot;
  return file;
}

}  // namespace vconf::detail
