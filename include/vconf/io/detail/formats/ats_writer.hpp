#pragma once

// Writes a model as a nested word automaton of Ultimate's .ats scripts. Those have no silent moves and no pops of the
// empty stack, so such moves are worked away first, or the model is refused.

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/detail/list_pool.hpp"
#include "vconf/io/detail/formats/blind_reach.hpp"
#include "vconf/io/detail/formats/pushing_sources.hpp"
#include "vconf/io/detail/formats/spelling.hpp"
#include "vconf/io/detail/formats/vpa_name.hpp"

namespace vconf::detail {

/// A name in quotes, or "" if it holds a character for which Ultimate has no escape.
inline std::string ats_name(std::string_view name) {
  std::string out = "\"";
  while (!name.empty()) {
    const CodePoint c = first_code_point(name);
    if (const std::size_t escape = std::string_view("\b\t\n\f\r\"\\").find(name[0]); escape != std::string_view::npos) {
      append_all(out, "\\", std::string_view("btnfr\"\\").substr(escape, 1));
    } else if (survives_as_text(c)) {
      out += name.substr(0, c.size);
    } else {
      return "";
    }
    name.remove_prefix(c.size);
  }
  return out + '"';
}

/// For each state that is asked about, the states that it reaches silently and that accept or have other moves.
class SilentSuccessors {
 public:
  explicit SilentSuccessors(const Graph& graph)
      : graph_(&graph), seen_from_(graph.state_count(), none), known_(graph.state_count(), false) {}

  /// Good until the next call.
  std::span<const Id> operator()(Id start) {
    if (std::exchange(known_[start], true)) return lists_[start];
    seen_from_[start] = start;
    for (work_.push_back(start); !work_.empty();) {
      const Id state = work_.back();
      work_.pop_back();
      const Edges silent = graph_->silent_moves(state);
      const bool only_silent = silent.size() == graph_->steps(state).size() + graph_->returns(state).size();
      if (silent.empty() || !only_silent || graph_->is_final(state)) lists_.push_back(start, state);
      for (const Edge& edge : silent) {
        if (std::exchange(seen_from_[edge.target], start) != start) work_.push_back(edge.target);
      }
    }
    return lists_[start];
  }

 private:
  const Graph* graph_;
  Array<Id> seen_from_;
  Array<bool> known_;
  Array<Id> work_;
  ListPool<Id> lists_;
};

/// Drops pops of bottom and silent moves. A move goes on to all that its target reaches silently, because copying moves
/// to the start of a silent path would change what calls push.
inline Graph as_ultimate_runs_it(const Graph& from) {
  SilentSuccessors successors(from);
  Graph graph;
  graph.ensure_states(from.state_count());
  for (const Id initial : from.initial()) {
    for (const Id state : successors(initial)) graph.add_initial(state);
  }
  from.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
    if (edge.letter == silent_letter || edge.symbol == bottom_symbol) return;
    for (const Id target : successors(edge.target))
      graph.add_edge(source, {edge.letter, edge.symbol, target}, is_return);
  });
  return graph;
}

inline void require_no_bottom_pops(const Model<>& model) {
  const Graph& graph = Access::graph(model);
  const Array<bool> useful = blindly_useful_states(graph);
  for (Id state = 0; state < graph.state_count(); ++state) {
    for (const Edge& edge : graph.returns(state, bottom_symbol)) {
      if (!useful[state] || !useful[edge.target]) continue;
      refuse_to_write(
          FileFormat::ats,
          fmt::format("Ultimate never returns on the empty stack, and {} does in the state {}; .nwa and .vpa "
                      "can hold that, or trim the model if no accepted word takes the move",
                      in_quotes(model.alphabet().letters()[edge.letter]), in_quotes(model.states()[state])));
    }
  }
}

inline std::string write_ats(const Model<>& model) {
  require_no_bottom_pops(model);
  const Alphabet<>& alphabet = model.alphabet();
  std::vector<std::string> letters;
  for (Id letter = 0; letter < alphabet.size(); ++letter) {
    letters.push_back(ats_name(name_without_role(alphabet, letter)));
    if (letters.back().empty()) {
      refuse_to_write(FileFormat::ats, "it cannot spell the letter " + in_quotes(alphabet.letters()[letter]));
    }
  }
  const PushingSources recast(model);
  const Graph graph = as_ultimate_runs_it(recast.graph);
  const std::vector<std::string> states = recast.spelled_states(ats_name);

  std::string out = "NestedWordAutomaton nwa = (\n";
  const auto field = [&](std::string_view key, const std::string& list) {
    append_all(out, "\t", key, " = {", list, " },\n");
  };
  const auto of_kind = [&](LetterKind kind) {
    return listed(letters, [&](Id id) { return alphabet.kind_at(id) == kind; });
  };
  field("callAlphabet", of_kind(LetterKind::call));
  field("internalAlphabet", of_kind(LetterKind::internal));
  field("returnAlphabet", of_kind(LetterKind::return_));
  field("states", listed(states, [](Id) { return true; }));
  field("initialStates", listed(states, [&](Id state) { return graph.is_initial(state); }));
  field("finalStates", listed(states, [&](Id state) { return recast.graph.is_final(state); }));
  const auto moves = [&](std::string_view key, LetterKind kind, std::string_view ending) {
    append_all(out, "\t", key, " = {\n");
    graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
      if (alphabet.kind_at(edge.letter) != kind) return;
      append_all(out, "\t\t(", states[source], " ");
      if (is_return) append_all(out, states[edge.symbol], " ");
      append_all(out, letters[edge.letter], " ", states[edge.target], ")\n");
    });
    append_all(out, "\t}", ending);
  };
  moves("callTransitions", LetterKind::call, ",\n");
  moves("internalTransitions", LetterKind::internal, ",\n");
  moves("returnTransitions", LetterKind::return_, "\n);\n");
  return out;
}

}  // namespace vconf::detail
