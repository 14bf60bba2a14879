#pragma once

// Reads a state diagram as a Mealy machine, whose edges have outputs, or as a Moore machine, whose states have them.
// Both become an IOVPTS in which an input leads to a state of its own, and that state gives the output.

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/detail/pair_table.hpp"
#include "vconf/io/detail/formats/aut_label.hpp"
#include "vconf/io/detail/formats/dot/diagram.hpp"
#include "vconf/io/detail/formats/dot/finite_diagram.hpp"

namespace vconf::detail {

class MachineBuilder {
 public:
  explicit MachineBuilder(const Diagram& diagram)
      : diagram_(&diagram), inputs_(diagram.text(), "letters"), outputs_(diagram.text(), "letters") {}

  /// `source` is `none` for the output that the machine gives at its start. An empty output is none.
  void add(Id source, const Name& input, const Name& output, Id target) {
    if (source != none && input.text.empty()) diagram_->text().fail(input.at, "this label has no input before its '/'");
    moves_.push_back({source, source == none ? none : inputs_.add(input),
                      output.text.empty() ? none : outputs_.add(output), target});
  }

  /// Needs the diagram's states, in order.
  Model<> finish(Interner<std::string> states) {
    Alphabet<> alphabet;
    add_letters(inputs_, outputs_, Direction::input, alphabet);
    add_letters(outputs_, inputs_, Direction::output, alphabet);
    Graph graph;
    const Id drawn_states = states.size();
    // Moves with the same output and target share the state between.
    PairTable answers;
    for (const auto [source, input, output, target] : moves_) {
      const Id next = output == none ? target : drawn_states + answers.intern(output, target);
      if (next == states.size()) {
        constexpr std::size_t longest = 100;
        const bool is_short = outputs_[output].size() + states[target].size() <= longest;
        add_fresh(states, is_short ? outputs_[output] + "!" + states[target] : std::to_string(next));
        graph.add_step(next, {inputs_.size() + output, none, target});
      }
      source == none ? graph.add_initial(next) : graph.add_step(source, {input, none, next});
    }
    return assemble(ModelKind::iovpts, std::move(alphabet), std::move(states), {}, std::move(graph));
  }

 private:
  struct Move {
    Id source, input, output, target;
  };

  /// A name that is among the `others` too gets its `?` or `!`.
  void add_letters(const NameTable& names, const NameTable& others, Direction direction, Alphabet<>& alphabet) const {
    for (const std::string& name : names.all()) {
      const std::string letter = others.find(name) == none ? name : with_direction(name, direction);
      if (alphabet.contains(letter))
        diagram_->refuse("two different names would both be the letter " + in_quotes(letter));
      alphabet.add(letter, direction);
      alphabet.add(letter, LetterKind::internal);
    }
  }

  const Diagram* diagram_;
  NameTable inputs_;
  NameTable outputs_;
  Array<Move> moves_;
};

inline bool has_slash(std::string_view text) { return text.find('/') != std::string_view::npos; }

/// LearnLib's HTML label, with `a | b` above the output.
inline bool has_inputs_above_output(const Diagram::Arrow& arrow) {
  return arrow.label->is_html && arrow.lines.size() == 2 && !has_slash(arrow.lines[0]);
}

inline bool has_mealy_label(const Diagram::Arrow& arrow) {
  return has_inputs_above_output(arrow) || std::all_of(arrow.lines.begin(), arrow.lines.end(), has_slash);
}

/// Needs every arrow to have a Mealy label.
inline Model<> mealy_machine_of(const Diagram& diagram) {
  MachineBuilder machine(diagram);
  bool has_warned = false;
  for (const Id state : diagram.initial) machine.add(none, {}, {}, state);
  for (const Diagram::Arrow& arrow : diagram.arrows) {
    const char* const at = arrow.label->at;
    const auto add = [&](std::string_view input, std::string_view output) {
      machine.add(arrow.source, {trimmed(input), at}, {trimmed(output), at}, arrow.target);
    };
    if (has_inputs_above_output(arrow)) {
      for (const std::string_view input : listed_parts(arrow.lines[0], '|')) add(input, arrow.lines[1]);
      continue;
    }
    for (const std::string& line : arrow.lines) {
      std::vector<std::string_view> moves = listed_parts(line, ',');
      const bool is_list = std::all_of(moves.begin(), moves.end(), has_slash);
      moves = is_list ? moves_on_line(diagram, line, at, has_warned) : std::vector<std::string_view>{line};
      for (const std::string_view move : moves) add(move.substr(0, move.find('/')), move.substr(move.find('/') + 1));
    }
  }
  ModelBuilder named(diagram.text());
  diagram.add_states_to(named);
  return machine.finish(named.states.release());
}

/// Needs every state's label to have the separator: `|` in a record, or AutomataLib's `/`.
inline Model<> moore_machine_of(Diagram diagram, char separator) {
  std::vector<std::string> outputs;
  for (Diagram::State& state : diagram.states) {
    std::string_view label = state.label;
    if (label.starts_with('{') && label.ends_with('}') && separator == '|') label = label.substr(1, label.size() - 2);
    outputs.emplace_back(trimmed(label.substr(label.find(separator) + 1)));
    state.label = std::string(trimmed(label.substr(0, label.find(separator))));
  }
  MachineBuilder machine(diagram);
  const auto output_of = [&](Id state) { return Name{outputs[state], diagram.states[state].node->name.at}; };
  bool has_warned = false;
  for (const Id state : diagram.initial) machine.add(none, {}, output_of(state), state);
  for (const Diagram::Arrow& arrow : diagram.arrows) {
    for (const std::string& line : arrow.lines) {
      for (const std::string_view input : moves_on_line(diagram, line, arrow.label->at, has_warned)) {
        machine.add(arrow.source, {input, arrow.label->at}, output_of(arrow.target), arrow.target);
      }
    }
  }
  ModelBuilder named(diagram.text());
  diagram.add_states_to(named);
  return machine.finish(named.states.release());
}

}  // namespace vconf::detail
