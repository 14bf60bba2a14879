#pragma once

// Writes version 1 of .vpa.

#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/spelling.hpp"
#include "vconf/io/detail/formats/vpa_slips.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/model/model.hpp"

namespace vconf::detail {

inline std::string vpa_header(const Model<>& model, const std::vector<std::string>& letters) {
  const Alphabet<>& alphabet = model.alphabet();
  const bool directed = model.kind() == ModelKind::iovpts;
  std::string out = model.kind() == ModelKind::vpa ? "vpa\n" : "vpts\n";
  if (directed) out = "iovpts\n";
  const auto declare = [&](std::string_view key, LetterKind kind) {
    const std::string list = listed(letters, [&](Id letter) {
      return directed ? alphabet.kind_of(alphabet.letters()[letter]) == kind : alphabet.kind_at(letter) == kind;
    });
    if (!list.empty()) append_all(out, key, list, "\n");
  };
  declare("calls:", LetterKind::call);
  declare("returns:", LetterKind::return_);
  declare("internals:", LetterKind::internal);
  if (directed) {
    const auto is_input = [&](Id letter) { return alphabet.direction_at(letter) == Direction::input; };
    append_all(out, "inputs:", listed(letters, is_input), "\n");
    append_all(out, "outputs:", listed(letters, [&](Id letter) { return !is_input(letter); }), "\n");
  }
  return out;
}

inline std::string write_vpa(const Model<>& model) {
  const Graph& graph = Access::graph(model);
  const std::vector<std::string> letters = spelled(model.alphabet().letters(), unmistakable_name<NameSort::letter>);
  const std::vector<std::string> states = spelled(model.states(), unmistakable_name<NameSort::state>);
  const std::vector<std::string> symbols = spelled(model.stack_symbols(), unmistakable_name<NameSort::symbol>);
  const bool is_vpa = model.kind() == ModelKind::vpa;

  std::string out = vpa_header(model, letters) + "initial:";
  for (const Id state : graph.initial()) append_all(out, " ", states[state]);
  if (is_vpa) append_all(out, "\nfinal:", listed(states, [&](Id state) { return graph.is_final(state); }));
  Array<bool> on_a_move(states.size(), false);
  graph.for_each_edge([&](Id source, const Edge& edge, bool) { on_a_move[source] = on_a_move[edge.target] = true; });
  const std::string isolated = listed(states, [&](Id state) {
    return !on_a_move[state] && !graph.is_initial(state) && !(is_vpa && graph.is_final(state));
  });
  if (!isolated.empty()) append_all(out, "\nstates:", isolated);
  out += graph.edge_count() == 0 ? "\n" : "\n\n";

  const std::string silent = is_vpa ? "eps" : "tau";
  const std::string empty_stack = "bottom";
  graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
    append_all(out, states[source], " -> ", states[edge.target], " : ",
               edge.letter == silent_letter ? silent : letters[edge.letter]);
    if (edge.symbol != none) {
      append_all(out, is_return ? " pop " : " push ",
                 edge.symbol == bottom_symbol ? empty_stack : symbols[edge.symbol]);
    }
    out += '\n';
  });
  return out;
}

}  // namespace vconf::detail
