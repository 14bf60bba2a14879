#pragma once

// Writes a system in which each input draws at most one output as a Mealy machine, in the DOT that AALpy loads. AALpy
// reads a file line by line with regular expressions, and knows no escapes.

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/aut_label.hpp"
#include "vconf/io/detail/formats/dot/dot_labels.hpp"
#include "vconf/io/detail/formats/spelling.hpp"
#include "vconf/io/detail/formats/vpa_name.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/model/detail/access.hpp"

namespace vconf::detail {

class MealyWriter {
 public:
  explicit MealyWriter(const Model<>& model)
      : model_(&model), graph_(&Access::graph(model)), number_(graph_->state_count(), none) {}

  std::string write() {
    if (model_->kind() != ModelKind::iovpts) refuse("the model has no inputs and outputs");
    if (graph_->initial().size() != 1) refuse("the model does not have exactly one initial state");
    number(graph_->initial()[0]);
    for (Id source = 0; source < waiting_.size(); ++source) {
      for (const Edge& input : moves_of(waiting_[source])) add_input(source, input);
    }
    const std::vector<std::string> labels = spelled_labels();
    std::string out = "digraph mealy {\n";
    const bool keeps_names = std::all_of(waiting_.begin(), waiting_.end(), [&](Id state) { return is_word(state); });
    for (Id state = 0; state < waiting_.size(); ++state) {
      const std::string name = keeps_names ? model_->states()[waiting_[state]] : fmt::format("s{}", state);
      fmt::format_to(std::back_inserter(out), "s{} [label=\"{}\"];\n", state, name);
    }
    for (std::size_t index = 0; index < moves_.size(); ++index) {
      fmt::format_to(std::back_inserter(out), "s{} -> s{} [label=\"{}\"];\n", moves_[index].source,
                     moves_[index].target, labels[index]);
    }
    return out + "__start0 [label=\"\", shape=none];\n__start0 -> s0 [label=\"\"];\n}\n";
  }

 private:
  /// `output` is `none` if the input draws none.
  struct Move {
    Id source, input, output, target;
  };

  [[noreturn]] static void refuse(const std::string& reason) {
    refuse_to_write(FileFormat::dot, "it holds a Mealy machine, and " + reason + "; 'vconf draw' draws any model");
  }

  [[nodiscard]] const std::string& letter(Id id) const { return model_->alphabet().letters()[id]; }
  [[nodiscard]] bool is_input(const Edge& edge) const {
    return model_->alphabet().direction_at(edge.letter) == Direction::input;
  }

  [[nodiscard]] bool is_word(Id state) const {
    const std::string& name = model_->states()[state];
    return !name.empty() && std::all_of(name.begin(), name.end(), word_characters) &&
           name.find("__start") == std::string::npos;
  }

  [[nodiscard]] Edges moves_of(Id state) const {
    const Edges steps = graph_->steps(state);
    const bool pushes = std::any_of(steps.begin(), steps.end(), [](const Edge& edge) { return edge.symbol != none; });
    if (pushes || !graph_->returns(state).empty()) refuse(in_quotes(model_->states()[state]) + " uses the stack");
    if (!graph_->silent_moves(state).empty()) refuse(in_quotes(model_->states()[state]) + " has a silent move");
    return steps;
  }

  /// Numbers a state in which the machine waits for an input.
  Id number(Id state) {
    if (number_[state] == none) {
      number_[state] = next_id(waiting_.size());
      waiting_.push_back(state);
    }
    return number_[state];
  }

  void add_input(Id source, const Edge& input) {
    if (!is_input(input)) {
      refuse(fmt::format("the output {} of {} does not come straight after an input", in_quotes(letter(input.letter)),
                         in_quotes(model_->states()[waiting_[source]])));
    }
    const Edges next = moves_of(input.target);
    const auto inputs = std::count_if(next.begin(), next.end(), [&](const Edge& edge) { return is_input(edge); });
    if (inputs == std::ssize(next)) return moves_.push_back({source, input.letter, none, number(input.target)});
    if (inputs > 0) refuse(in_quotes(model_->states()[input.target]) + " has both inputs and outputs");
    for (const Edge& output : next) moves_.push_back({source, input.letter, output.letter, number(output.target)});
  }

  /// `?a` and `!a` are both written `a`, and come back with their marks.
  [[nodiscard]] std::string_view spelling(Id id, const Alphabet<>& used) const {
    if (id == none) return "";
    std::string_view name = letter(id);
    if ((name.starts_with('?') || name.starts_with('!')) && has_both_directions(used, name.substr(1)) &&
        !used.contains(name.substr(1))) {
      name.remove_prefix(1);
    }
    const bool ends_early = name.find_first_of(used.direction_of(letter(id)) == Direction::input ? "/\"\\" : "\"\\") !=
                            std::string_view::npos;
    if (ends_early || !survives_as_text(name) || shown_lines(name, false) != std::vector{std::string(name)} ||
        name.find("__start0") != std::string_view::npos) {
      refuse("AALpy could not read the letter " + in_quotes(letter(id)));
    }
    return name;
  }

  [[nodiscard]] std::vector<std::string> spelled_labels() const {
    Alphabet<> used;
    for (const Move& move : moves_) {
      used.add(letter(move.input), Direction::input);
      if (move.output != none) used.add(letter(move.output), Direction::output);
    }
    std::vector<std::string> labels;
    for (const Move& move : moves_) {
      labels.push_back(fmt::format("{}/{}", spelling(move.input, used), spelling(move.output, used)));
      if (labels.back().starts_with('{') && labels.back().ends_with('}')) {
        refuse("AALpy would drop the braces of " + in_quotes(labels.back()));
      }
    }
    if (labels.empty()) refuse("the model takes no input");
    if (are_probabilistic({labels.begin(), labels.end()}) ||
        std::all_of(labels.begin(), labels.end(), says_push_or_pop)) {
      refuse("labels such as " + in_quotes(labels[0]) + " would make it another kind of model");
    }
    return labels;
  }

  const Model<>* model_;
  const Graph* graph_;
  /// The model's states that are the machine's, and by state, its place among them.
  Array<Id> waiting_;
  Array<Id> number_;
  std::vector<Move> moves_;
};

}  // namespace vconf::detail
