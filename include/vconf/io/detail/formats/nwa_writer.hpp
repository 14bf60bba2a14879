#pragma once

// Writes a model in OpenNWA's format.

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/nwa_name.hpp"
#include "vconf/io/detail/formats/pushing_sources.hpp"
#include "vconf/io/detail/formats/spelling.hpp"
#include "vconf/io/detail/formats/vpa_name.hpp"

namespace vconf::detail {

/// The name itself if OpenNWA reads it back so, and otherwise "": the format has no quotes.
inline std::string nwa_name(std::string_view name) {
  std::string text(name);
  if (name == "*" || name == "@" || !survives_as_text(name)) return "";
  return end_of_nwa_name(text.c_str()) == text.c_str() + text.size() ? text : "";
}

/// OpenNWA reads a pop of any initial state on the empty stack too, so no initial state may make a call. Gives one to
/// stand for bottom, and leaves the initial states in `initial`.
inline Id settle_initial_states(PushingSources& recast, Array<Id>& initial) {
  initial = Array<Id>(recast.graph.initial());
  const auto makes_calls = [&](Id state) {
    const Edges steps = recast.graph.steps(state);
    return std::any_of(steps.begin(), steps.end(), [](const Edge& edge) { return edge.symbol != none; });
  };
  if (!initial.empty() && std::none_of(initial.begin(), initial.end(), makes_calls)) return initial[0];
  const Id start = recast.add_state("start");
  for (const Id state : initial) recast.graph.add_step(start, {silent_letter, none, state});
  initial = Array<Id>(1, start);
  return start;
}

/// A letter has only the roles of its moves, so an unused call or return gets a move in a state that nothing reaches.
inline void keep_unused_roles(PushingSources& recast, const Alphabet<>& alphabet) {
  Array<bool> used(alphabet.size(), false);
  recast.graph.for_each_edge([&](Id, const Edge& edge, bool) {
    if (edge.letter != silent_letter) used[edge.letter] = true;
  });
  Id holder = none;
  for (Id letter = 0; letter < alphabet.size(); ++letter) {
    const LetterKind kind = alphabet.kind_at(letter);
    if (used[letter] || (kind == LetterKind::internal && !shared_name(alphabet, letter))) continue;
    if (holder == none) holder = recast.add_state("unused_letters");
    recast.graph.add_edge(holder, {letter, kind == LetterKind::internal ? none : holder, holder},
                          kind == LetterKind::return_);
  }
}

inline std::string write_nwa(const Model<>& model) {
  const Alphabet<>& alphabet = model.alphabet();
  std::vector<std::string> letters;
  Interner<std::string> sigma;
  for (Id letter = 0; letter < alphabet.size(); ++letter) {
    letters.push_back(nwa_name(name_without_role(alphabet, letter)));
    if (letters.back().empty()) {
      refuse_to_write(FileFormat::nwa,
                      "it cannot spell the letter " + in_quotes(alphabet.letters()[letter]) +
                          "; a name there has balanced brackets, no space or comma outside them, and is "
                          "not * or @");
    }
    sigma.intern(letters.back());
  }
  PushingSources recast(model);
  Array<Id> initial;
  const Id bottom_state = settle_initial_states(recast, initial);
  keep_unused_roles(recast, alphabet);
  const Graph& graph = recast.graph;
  const std::vector<std::string> states = recast.spelled_states(nwa_name);

  std::string out;
  const auto all = [](Id) { return true; };
  append_all(out, "Q: {", listed(states, all, ","), " }\nQ0: {");
  for (const Id state : initial) append_all(out, state == initial[0] ? " " : ", ", states[state]);
  append_all(out, " }\nQf: {", listed(states, [&](Id state) { return graph.is_final(state); }, ","), " }\n");
  append_all(out, "Sigma: {", listed(sigma.labels(), all, ","), " }\n");
  const auto moves = [&](std::string_view key, LetterKind kind) {
    append_all(out, key, ": {");
    std::string_view separator = "\n  (";
    graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
      const bool is_silent = edge.letter == silent_letter;
      if ((is_silent ? LetterKind::internal : alphabet.kind_at(edge.letter)) != kind) return;
      append_all(out, std::exchange(separator, ",\n  ("), states[source], ", ");
      if (is_return) append_all(out, states[edge.symbol == bottom_symbol ? bottom_state : edge.symbol], ", ");
      append_all(out, is_silent ? std::string_view("*") : letters[edge.letter], ", ", states[edge.target], ")");
    });
    out += "\n}\n";
  };
  moves("Delta_c", LetterKind::call);
  moves("Delta_i", LetterKind::internal);
  moves("Delta_r", LetterKind::return_);
  return out;
}

}  // namespace vconf::detail
