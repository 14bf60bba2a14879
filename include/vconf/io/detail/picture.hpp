#pragma once

// Draws a model in Graphviz's DOT. What a picture cannot show goes in `vconf` attributes, which Graphviz ignores, so
// that it can be read back as the same model.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/take_vpa_name.hpp"
#include "vconf/io/detail/formats/vpa_writer.hpp"
#include "vconf/io/detail/text/markup.hpp"
#include "vconf/model/detail/access.hpp"

namespace vconf::detail {

/// A name as a picture shows it: in quotes if it could be taken for notation, and cut short if it is very long.
inline std::string drawn_name(std::string_view name) {
  if (trimmed(name).empty() || is_silent_keyword({name}) || is_bottom_keyword({name})) return vpa_name(name);
  std::size_t size = 200;
  if (name.size() <= size) return visible(name);
  while (size > 0 && is_continuation(name[size])) --size;
  return visible(name.substr(0, size)) + "\xE2\x80\xA6";
}

/// A move in the paper's notation: `a/A+` pushes, `b/A−` pops, and `b/⊥−` reads the empty stack.
inline std::string drawn_move(const Model<>& model, const Edge& edge, MoveKind kind) {
  if (kind == MoveKind::silent) return model.kind() == ModelKind::vpa ? "\xCE\xB5" : "\xCF\x84";
  std::string letter = drawn_name(model.alphabet().letters()[edge.letter]);
  if (kind == MoveKind::internal) return letter;
  return fmt::format("{}/{}{}", letter,
                     edge.symbol == bottom_symbol ? "\xE2\x8A\xA5" : drawn_name(model.stack_symbols()[edge.symbol]),
                     kind == MoveKind::call ? "+" : "\xE2\x88\x92");
}

/// Whether a label that shows this name leaves no doubt of it.
inline bool is_drawn_exactly(std::string_view name) {
  return name.find_first_of("/,\"") == std::string_view::npos && trimmed(name) == name && survives_as_text(name) &&
         drawn_name(name) == name;
}

/// The attribute that holds these lines of a .vpa file. They go in pieces, since Graphviz takes no long string.
inline std::string hidden_attribute(std::string_view lines) {
  constexpr std::size_t piece = 2000;
  std::string out = "vconf=\"";
  std::size_t size = 0;
  for (const char c : lines) {
    if (++size > piece && !is_continuation(c)) {
      out += "\" + \"";
      size = 0;
    }
    if (c == '"' || c == '\\' || c == '\n') out += '\\';
    out += c == '\n' ? 'n' : c;
    if (c == '&') out += "amp;";
  }
  return out + '"';
}

struct DrawnMove {
  Id target;
  MoveKind kind;
  std::string label;
  Edge edge{};
  /// For a move that is drawn as it was written, its line in the file. It then has a line of the label to itself.
  Id line = 0;
};

struct Pen {
  std::string_view colour, style;
};

/// The line styles tell the kinds apart without the colours.
inline Pen pen_for(MoveKind kind) {
  constexpr std::array<Pen, 4> pens{
      {{"#1560bd", "bold"}, {"#b45309", "dashed"}, {"#333333", "solid"}, {"#777777", "dotted"}}};
  return pens.at(static_cast<std::size_t>(kind));
}

/// The attribute that spells out an arrow's moves, after a comma, or "" if its label is exact.
inline std::string exact_moves(const Model<>& model, std::span<const DrawnMove> moves) {
  std::string lines;
  bool is_exact = true;
  const auto spell = [&](const std::string& name) {
    is_exact = is_exact && is_drawn_exactly(name);
    return vpa_name(name);
  };
  for (const auto& [target, kind, label, edge, line] : moves) {
    lines += kind == MoveKind::silent ? "tau" : spell(model.alphabet().letters()[edge.letter]);
    if (edge.symbol != none) {
      lines += kind == MoveKind::call ? " push " : " pop ";
      lines += edge.symbol == bottom_symbol ? "bottom" : spell(model.stack_symbols()[edge.symbol]);
    }
    lines += '\n';
  }
  return is_exact ? "" : ", " + hidden_attribute(lines);
}

/// One arrow for moves with the same ends, given in order of kind. Each kind starts a line of the label.
inline std::string dot_arrow(Id source, std::span<const DrawnMove> moves, std::string_view attributes) {
  constexpr std::size_t line_width = 28;
  std::string label;
  for (std::size_t next = 0; next < moves.size();) {
    const MoveKind kind = moves[next].kind;
    std::string line = moves[next++].label;
    for (; next < moves.size() && moves[next].kind == kind; ++next) {
      if (moves[next].line != 0 || count_code_points(line) + count_code_points(moves[next].label) > line_width) break;
      line += ", " + moves[next].label;
    }
    label += fmt::format(R"({}<font color="{}">{}</font>)", label.empty() ? "" : "<br/>", pen_for(kind).colour,
                         dot_html_text(line));
  }
  const Pen pen = pen_for(moves.front().kind == moves.back().kind ? moves.front().kind : MoveKind::internal);
  return fmt::format("  {} -> {} [color=\"{}\", style={}, label=<{}>{}];\n", source, moves.front().target, pen.colour,
                     pen.style, label, attributes);
}

/// The arrows that leave a state. `model` is null if the picture is not to be read back.
inline std::string dot_arrows(const Model<>* model, Id source, std::vector<DrawnMove> moves) {
  std::sort(moves.begin(), moves.end(), [](const DrawnMove& a, const DrawnMove& b) {
    return std::tie(a.target, a.kind, a.line, a.label) < std::tie(b.target, b.kind, b.line, b.label);
  });
  std::string out;
  for (auto first = moves.begin(), last = first; first != moves.end(); first = last) {
    while (last != moves.end() && last->target == first->target) ++last;
    out += dot_arrow(source, {first, last}, model == nullptr ? "" : exact_moves(*model, {first, last}));
  }
  return out;
}

/// `header` is the start of the model's .vpa file.
inline std::string dot_opening(std::string_view header) {
  constexpr std::string_view styles = R"(digraph model {
  graph [rankdir=LR, pad=0.15, nodesep=0.35];
  node [fontname="Helvetica", fontsize=12, style=filled, fillcolor="#f3f5f8", color="#333333"];
  edge [fontname="Helvetica", fontsize=11, arrowsize=0.7, color="#333333"];
)";
  return fmt::format("{}  {};\n", styles, hidden_attribute(header));
}

inline std::string dot_state(Id state, const std::string& whole, bool is_final) {
  const std::string name = drawn_name(whole);
  const std::string exact = is_drawn_exactly(whole) ? "" : ", " + hidden_attribute(vpa_name(whole));
  return fmt::format("  {} [label=\"{}\"{}{}{}];\n", state, dot_text(name),
                     count_code_points(name) <= 3 ? ", shape=circle" : "", is_final ? ", peripheries=2" : "", exact);
}

inline std::string dot_start(Id state) {
  return fmt::format("  start{0} [shape=point, style=invis, width=0];\n  start{0} -> {0};\n", state);
}

inline std::string draw_text_model(const Model<>& model) {
  const Graph& graph = Access::graph(model);
  std::string out = dot_opening(vpa_header(model, spelled(model.alphabet().letters(), vpa_name)));
  for (Id state = 0; state < graph.state_count(); ++state) {
    out += dot_state(state, model.states()[state], model.kind() == ModelKind::vpa && graph.is_final(state));
  }
  for (const Id state : graph.initial()) out += dot_start(state);
  for (Id state = 0; state < graph.state_count(); ++state) {
    std::vector<DrawnMove> moves;
    for (const bool is_return : {false, true}) {
      for (const Edge& edge : is_return ? graph.returns(state) : graph.steps(state)) {
        const MoveKind kind = kind_of(edge, is_return);
        moves.push_back({edge.target, kind, drawn_move(model, edge, kind), edge});
      }
    }
    out += dot_arrows(&model, state, std::move(moves));
  }
  return out + "}\n";
}

}  // namespace vconf::detail
