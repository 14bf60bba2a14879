#pragma once

// Writes a model that needs no stack as an Aldebaran file that mCRL2 loads.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/aut_label.hpp"
#include "vconf/io/detail/formats/blind_reach.hpp"
#include "vconf/io/detail/formats/spelling.hpp"
#include "vconf/io/detail/formats/vpa_name.hpp"
#include "vconf/model/detail/access.hpp"

namespace vconf::detail {

/// The part of a model that its words use, with states numbered from one initial state 0. Refuses what needs a stack or
/// final states.
inline Graph as_transition_system(const Model<>& model) {
  const Graph& from = Access::graph(model);
  const Array<bool> useful = blindly_useful_states(from);
  std::vector<Id> initial(from.initial().begin(), from.initial().end());
  std::erase_if(initial, [&](Id state) { return !useful[state]; });
  if (initial.empty())
    refuse_to_write(FileFormat::aut, "the language is empty, and every .aut file has the empty trace");
  Graph graph;
  Array<Id> number(from.state_count(), none);
  graph.add_initial(0);
  if (initial.size() == 1) number[initial[0]] = 0;
  for (Id state = 0; state < from.state_count(); ++state) {
    if (useful[state] && number[state] == none) number[state] = graph.add_state();
  }
  for (const Id state : initial) {
    if (initial.size() > 1) graph.add_step(0, {silent_letter, none, number[state]});
  }
  from.for_each_edge([&](Id source, const Edge& edge, bool) {
    if (!useful[source] || !useful[edge.target]) return;
    if (edge.symbol != none) {
      refuse_to_write(FileFormat::aut,
                      fmt::format("it has no stack, and {} is {}", in_quotes(model.alphabet().letters()[edge.letter]),
                                  a_kind(model.alphabet().kind_at(edge.letter))));
    }
    graph.add_step(number[source], {edge.letter, none, number[edge.target]});
  });
  for (Id state = 0; state < from.state_count(); ++state) {
    if (!useful[state] || from.is_final(state)) continue;
    refuse_to_write(FileFormat::aut, "every state accepts there, and " + in_quotes(model.states()[state]) +
                                         " is not final but leads to a final state");
  }
  return graph;
}

/// A label as it stands in a line. mCRL2 has no escapes: a quoted label ends at the next quote, and a bare one ends at
/// a comma and loses its spaces. It also refuses what is not a multi-action.
inline std::string aut_spelling(const std::string& label, const std::string& letter) {
  const auto refuse = [&](std::string_view reason) {
    refuse_to_write(FileFormat::aut, fmt::format("the letter {} {}", in_quotes(letter), reason));
  };
  const std::vector<std::string_view> actions = actions_in(label);
  if (actions.empty()) refuse("closes a parenthesis that it has not opened, which mCRL2 refuses");
  if (std::count(actions.begin(), actions.end(), "") > 0 && actions.size() > 1) {
    refuse("has a bar with no action on one side, which mCRL2 refuses or drops");
  }
  if (with_actions_sorted(label) != label) refuse("would be the multi-action " + in_quotes(with_actions_sorted(label)));
  if (label.find('"') == std::string::npos) return '"' + label + '"';
  if (label.starts_with('"') || label.find_first_of(", ") != std::string::npos) {
    refuse("has a double quote at its start or together with a comma or space, which mCRL2 cannot read");
  }
  return label;
}

/// Each used letter's label, with its `?` or `!` in an IOVPTS. Refuses labels that would read back as other letters.
inline std::vector<std::string> aut_labels(const Model<>& model, const Graph& graph) {
  const bool directed = model.kind() == ModelKind::iovpts;
  const std::vector<std::string>& letters = model.alphabet().letters();
  Alphabet<> used;
  graph.for_each_edge([&](Id, const Edge& edge, bool) {
    if (edge.letter == silent_letter) return;
    used.add(letters[edge.letter], model.alphabet().direction_at(edge.letter).value_or(Direction::input));
  });
  const auto is_marked = [](const std::string& letter) { return split_aut_label(letter).direction.has_value(); };
  const auto is_bare = [&](const std::string& letter) { return !is_marked(letter) && !is_quiescence_in_aut(letter); };
  const bool looks_directed = std::none_of(used.letters().begin(), used.letters().end(), is_bare);
  std::vector<std::string> labels(letters.size());
  for (Id id = 0; id < letters.size(); ++id) {
    const std::string& letter = letters[id];
    const auto direction = used.direction_of(letter);
    if (!direction) continue;
    const bool has_own_mark = (letter.starts_with('?') || letter.starts_with('!')) && letter.size() > 1 &&
                              has_both_directions(used, letter.substr(1));
    labels[id] = directed && !has_own_mark ? with_direction(letter, *direction) : letter;
    const std::string name = in_quotes(letter);
    if (!survives_as_text(letter) || letter.empty() || looks_like_two_moves(letter)) {
      refuse_to_write(FileFormat::aut, "it cannot spell the letter " + name);
    }
    if (is_silent_in_aut(labels[id])) refuse_to_write(FileFormat::aut, "the letter " + name + " would be silent there");
    if (!directed && looks_directed && is_marked(letter))
      refuse_to_write(FileFormat::aut, "the letter " + name + " would lose its ? or ! there");
    labels[id] = aut_spelling(labels[id], letter);
  }
  return labels;
}

inline std::string write_aut(const Model<>& model) {
  const Graph graph = as_transition_system(model);
  const std::vector<std::string> labels = aut_labels(model, graph);
  std::string out = fmt::format("des (0, {}, {})\n", graph.edge_count(), graph.state_count());
  graph.for_each_edge([&](Id source, const Edge& edge, bool) {
    const std::string_view label = edge.letter == silent_letter ? std::string_view("\"tau\"") : labels[edge.letter];
    fmt::format_to(std::back_inserter(out), "({}, {}, {})\n", source, label, edge.target);
  });
  return out;
}

}  // namespace vconf::detail
