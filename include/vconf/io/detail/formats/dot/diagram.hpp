#pragma once

// A DOT graph as a state diagram: which nodes are states, which of those are initial or final, and what each arrow's
// label shows. This much is common to every kind of model.

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/dot/dot_labels.hpp"
#include "vconf/io/detail/formats/dot/dot_parser.hpp"
#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/io/read_options.hpp"

namespace vconf::detail {

class Diagram {
 public:
  struct State {
    const DotGraph::Node* node;
    /// What it shows, on one line.
    std::string label;
    bool is_final;
  };

  struct Arrow {
    Id source, target;
    const DotGraph::Arrow* drawn;
    const DotString* label;
    /// At least one.
    std::vector<std::string> lines;
  };

  /// Throws ParseError for an edge that has no label, or that leads to what is not a state.
  Diagram(const Text& text, const ReadOptions& options, const DotGraph& graph)
      : text_(&text), options_(&options), graph_(&graph), state_of_(graph.nodes.size(), none) {
    Array<bool> has_moves(graph.nodes.size(), false);
    for (const DotGraph::Arrow& arrow : graph.arrows) {
      if (label_of(arrow) != nullptr) has_moves[arrow.source] = has_moves[arrow.target] = true;
    }
    for (Id node = 0; node < graph.nodes.size(); ++node) {
      if (!is_start_mark(graph.nodes[node], has_moves[node])) add_state(node);
    }
    for (const DotGraph::Arrow& arrow : graph.arrows) {
      const std::string_view direction = graph.text(arrow.attributes, DotKey::dir);
      if (direction != "back") add_arrow(arrow.source, arrow.target, arrow);
      if (direction == "back" || direction == "both") add_arrow(arrow.target, arrow.source, arrow);
    }
  }

  std::vector<State> states;
  std::vector<Id> initial;
  std::vector<Arrow> arrows;
  /// Whether `__start…` marks an initial state, as in the files that AALpy and AutomataLib write.
  bool is_from_tool = false;

  [[nodiscard]] const Text& text() const { return *text_; }
  [[nodiscard]] const DotGraph& graph() const { return *graph_; }

  [[nodiscard]] bool has_final_state() const {
    return std::any_of(states.begin(), states.end(), [](const State& state) { return state.is_final; });
  }

  /// Numbers the states by their labels, or by their nodes' names if labels repeat, and marks the initial and final.
  void add_states_to(ModelBuilder& model) const {
    for (const State& state : states) model.states.add({state.label, state.node->name.at});
    if (model.states.size() < states.size()) {
      model.states = NameTable(*text_, "states");
      for (const State& state : states) model.states.add({state.node->name.text, state.node->name.at});
    }
    for (Id state = 0; state < states.size(); ++state) {
      if (states[state].is_final) model.graph.add_final(state);
    }
    for (const Id state : initial) model.graph.add_initial(state);
  }

  [[nodiscard]] bool has_style(const DotAttributes& attributes, std::string_view style) const {
    return graph_->text(attributes, DotKey::style).find(style) != std::string_view::npos;
  }

  /// Warns, unless `has_warned` shows that a warning of this sort has been given.
  void warn_once(bool& has_warned, const char* at, std::string cause) const {
    if (std::exchange(has_warned, true) || !options_->on_warning) return;
    options_->on_warning(text_->remark(at, std::move(cause)));
  }

  [[noreturn]] void refuse(std::string cause) const { throw ParseError(text_->name(), std::move(cause)); }

 private:
  static bool is_tools_mark(const DotGraph::Node& node) {
    return is_keyword(node.name.text.substr(0, 7), "__start") || node.name.text.find("___start") != std::string::npos;
  }

  /// A node with no outline may be a state drawn as bare text, so it is a mark only if it has no move.
  [[nodiscard]] bool is_start_mark(const DotGraph::Node& node, bool has_moves) const {
    const std::string_view shape = graph_->text(node.attributes, DotKey::shape);
    const bool has_no_outline = shape == "none" || shape == "plaintext" || shape == "plain" ||
                                graph_->text(node.attributes, DotKey::peripheries) == "0";
    const bool is_blank = shown_by(node).empty();
    return is_tools_mark(node) || is_keyword(shape, "point") || has_style(node.attributes, "invis") ||
           (has_no_outline && (is_blank || !has_moves));
  }

  [[nodiscard]] std::string shown_by(const DotGraph::Node& node) const {
    const Id label = node.attributes[DotKey::label];
    const DotString& text = label == none || graph_->values[label].text == "\\N" ? node.name : graph_->values[label];
    std::string shown;
    for (const std::string& line : shown_lines(text.text, text.is_html)) shown += (shown.empty() ? "" : " ") + line;
    return shown;
  }

  void add_state(Id id) {
    const DotGraph::Node& node = graph_->nodes[id];
    const std::string_view rings = graph_->text(node.attributes, DotKey::peripheries);
    const bool is_double = is_keyword(graph_->text(node.attributes, DotKey::shape).substr(0, 6), "double");
    state_of_[id] = next_id(states.size());
    states.push_back({&node, shown_by(node), rings.empty() ? is_double : rings != "0" && rings != "1"});
  }

  /// Null if the edge has none that is not blank.
  [[nodiscard]] const DotString* label_of(const DotGraph::Arrow& arrow) const {
    for (const DotKey key : {DotKey::label, DotKey::xlabel}) {
      if (!trimmed(graph_->text(arrow.attributes, key)).empty()) return &graph_->values[arrow.attributes[key]];
    }
    return nullptr;
  }

  void add_arrow(Id from, Id to, const DotGraph::Arrow& arrow) {
    const DotString* const label = label_of(arrow);
    // Such edges are there only to steer the layout.
    if (has_style(arrow.attributes, "invis") && !is_tools_mark(graph_->nodes[from])) return;
    if (state_of_[to] == none) {
      text_->fail(arrow.at, "this edge leads to " + in_quotes(graph_->nodes[to].name.text) +
                                ", which is drawn as the start of an arrow to an initial state, not as a state");
    }
    if (state_of_[from] == none) {
      is_from_tool = is_from_tool || is_tools_mark(graph_->nodes[from]);
      return initial.push_back(state_of_[to]);
    }
    if (label == nullptr) {
      text_->fail(arrow.at,
                  "this edge has no label; a silent move is labelled 'eps', and an edge that marks an initial state "
                  "comes from a node with shape=point");
    }
    arrows.push_back({state_of_[from], state_of_[to], &arrow, label, shown_lines(label->text, label->is_html)});
    if (!arrows.back().lines.empty()) return;
    if (label->is_html && arrow.attributes[DotKey::vconf] == none) text_->fail(arrow.at, "this edge has no label");
    // AALpy escapes nothing, so `\n` alone is one of its letters.
    arrows.back().lines.emplace_back(trimmed(label->text));
  }

  const Text* text_;
  const ReadOptions* options_;
  const DotGraph* graph_;
  /// By node; `none` for one that only marks a start.
  Array<Id> state_of_;
};

}  // namespace vconf::detail
