#pragma once

// Reads back what `vconf draw` wrote. A picture has in `vconf` attributes, in the words of a .vpa file, what it does
// not show: the model's kind and letters, and any name that its label cuts short or leaves in doubt. So the picture is
// turned into such a file, and that is read.

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/dot/diagram.hpp"
#include "vconf/io/detail/formats/spelling.hpp"
#include "vconf/io/detail/formats/vpa_reader.hpp"

namespace vconf::detail {

/// Pictures from vconf's first release have no `vconf` attributes, and are known by their name and their looks.
inline bool is_own_picture(const Diagram& diagram) {
  const DotGraph& graph = diagram.graph();
  const auto is_coloured = [](const Diagram::Arrow& arrow) { return arrow.label->text.starts_with("<font color="); };
  const auto is_own_start = [&](const DotGraph::Node& node) {
    return node.name.text.starts_with("start") && graph.text(node.attributes, DotKey::shape) == "point" &&
           diagram.has_style(node.attributes, "invis");
  };
  return graph.attributes[DotKey::vconf] != none ||
         (graph.name == "model" && std::any_of(graph.nodes.begin(), graph.nodes.end(), is_own_start) &&
          std::all_of(diagram.arrows.begin(), diagram.arrows.end(), is_coloured));
}

class PictureReader {
 public:
  explicit PictureReader(const Diagram& diagram) : diagram_(&diagram) {}

  Model<> read() {
    if (diagram_->graph().text(diagram_->graph().attributes, DotKey::vconf).starts_with("version: 2")) {
      diagram_->refuse("this picture is of a model with data, and lacks its declarations; give the .vpa file instead");
    }
    name_states();
    for (const Id state : diagram_->initial) append_all(body_, "initial: ", states_[state], "\n");
    for (Id state = 0; state < states_.size(); ++state) {
      if (diagram_->states[state].is_final) append_all(body_, "final: ", states_[state], "\n");
    }
    for (const Diagram::Arrow& arrow : diagram_->arrows) {
      for (const std::string& move : moves_of(arrow)) {
        append_all(body_, states_[arrow.source], " -> ", states_[arrow.target], " : ", move, "\n");
      }
    }
    const Text text(header() + body_, diagram_->text().name());
    try {
      return VpaReader(text, {}).read();
    } catch (const ParseError& error) {
      diagram_->refuse("this picture by vconf is not of a model that can be read back: " + error.cause());
    }
  }

 private:
  [[nodiscard]] std::vector<std::string> hidden_lines(const DotAttributes& attributes) const {
    return shown_lines(diagram_->graph().text(attributes, DotKey::vconf), false);
  }

  [[nodiscard]] std::string header() const {
    std::string text;
    for (const std::string& line : hidden_lines(diagram_->graph().attributes)) append_all(text, line, "\n");
    if (!text.empty()) return text;
    if (diagram_->has_final_state() || has_epsilon_) return "vpa\n";
    bool has_warned = false;
    diagram_->warn_once(has_warned, diagram_->text().view().data(),
                        "this older picture has no final state, so it is read as a system, without inputs and outputs");
    return "vpts\n";
  }

  /// A picture quotes a name only where it could be taken for notation.
  static std::string spelling_of(std::string_view shown) {
    return shown.size() > 1 && shown.starts_with('"') && shown.ends_with('"') ? std::string(shown) : vpa_name(shown);
  }

  void name_states() {
    Interner<std::string> names;
    for (const Diagram::State& state : diagram_->states) {
      const std::vector<std::string> exact = hidden_lines(state.node->attributes);
      std::string name = exact.empty() ? spelling_of(state.label) : exact[0];
      for (std::string fresh = state.node->name.text; names.find(name) != none; fresh += '\'') name = vpa_name(fresh);
      names.intern(name);
      append_all(body_, "states: ", name, "\n");
    }
    states_ = names.labels();
  }

  std::vector<std::string> moves_of(const Diagram::Arrow& arrow) {
    std::vector<std::string> moves = hidden_lines(arrow.drawn->attributes);
    if (!moves.empty()) return moves;
    for (std::string_view rest : arrow.lines) {
      while (!rest.empty()) {
        const std::string_view shown = rest.substr(0, rest.find(", "));
        moves.push_back(move_of(shown, arrow.label->at));
        rest.remove_prefix(std::min(rest.size(), shown.size() + 2));
      }
    }
    return moves;
  }

  /// From `a/A+`, `b/A−` or `i`.
  std::string move_of(std::string_view shown, const char* at) {
    constexpr std::string_view minus = "\xE2\x88\x92";
    has_epsilon_ = has_epsilon_ || shown == "\xCE\xB5";
    if (means_silent(shown)) return "tau";
    const std::size_t slash = shown.find('/');
    const bool pushes = shown.ends_with('+');
    if (slash == std::string_view::npos || !(pushes || shown.ends_with(minus))) return spelling_of(shown);
    if (slash != shown.rfind('/'))
      diagram_->text().fail(at, "it is unclear which '/' ends the letter in " + in_quotes(shown));
    const std::string_view symbol = shown.substr(slash + 1, shown.size() - slash - 1 - (pushes ? 1 : minus.size()));
    return spelling_of(shown.substr(0, slash)) + (pushes ? " push " : " pop ") +
           (means_bottom(symbol) ? "bottom" : spelling_of(symbol));
  }

  const Diagram* diagram_;
  /// As the .vpa file spells them.
  std::vector<std::string> states_;
  std::string body_;
  bool has_epsilon_ = false;
};

}  // namespace vconf::detail
