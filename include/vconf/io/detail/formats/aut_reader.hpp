#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/aut_label.hpp"
#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/io/read_options.hpp"

namespace vconf::detail {

/// Reads an Aldebaran file: an IOVPTS if every label but a `delta` loop has a `?` or `!`, and otherwise a VPTS with the
/// labels as they are.
class AutReader {
 public:
  AutReader(const Text& text, const ReadOptions& options)
      : in_(text), options_(&options), states_(text, "states"), spellings_(text, "letters") {}

  Model<> read() {
    static constexpr CharSet word = CharSet::all_but(" \t\v\f\n(");
    in_.skip(white_space);
    if (const Name first = in_.take(word); !first.is("des"))
      in_.expected("'des (initial, transitions, states)'", first);
    const Triple header = read_triple();
    graph_.add_initial(state(header.first));
    const std::string_view transitions = count(header.middle);
    const std::string_view states = count(header.last);
    constexpr char end_of_transmission = '\x04';
    for (in_.skip(white_space); !in_.at_end() && in_.peek() != end_of_transmission; in_.skip(white_space)) {
      const Triple move = read_triple();
      moves_.push_back({state(move.first), label(move.middle), state(move.last)});
      if (moves_.back().source != moves_.back().target) labels_[moves_.back().label].only_loops = false;
    }
    compare_count(header.middle.at, transitions, moves_.size(), "transitions");
    compare_count(header.last.at, states, states_.size(), "states");
    return finish();
  }

 private:
  struct Triple {
    Name first, middle, last;
  };

  struct Move {
    Id source, label, target;
  };

  /// One spelling of a label.
  struct Written {
    std::string text;
    const char* at;
    bool is_silent;
    bool only_loops = true;

    [[nodiscard]] bool is_marked() const { return split_aut_label(text).direction.has_value(); }
    [[nodiscard]] bool is_delta_loop() const { return !is_silent && only_loops && is_quiescence_in_aut(text); }
  };

  /// Parts the line at its first and last commas, since a label may hold more.
  Triple read_triple() {
    in_.skip(blanks);
    in_.expect('(');
    std::string_view line = trimmed(in_.take(within_line).text);
    if (!line.ends_with(')')) in_.expected("')'");
    line.remove_suffix(1);
    const std::size_t first = line.find(',');
    const std::size_t last = line.rfind(',');
    if (first == last) in_.fail(line.data(), "expected three parts with commas between them");
    return {part(line.substr(0, first)), part(line.substr(first + 1, last - first - 1)), part(line.substr(last + 1))};
  }

  [[nodiscard]] Name part(std::string_view text) const {
    text = trimmed(text);
    if (text.empty()) in_.fail(text.data(), "this part is empty");
    if (!text.starts_with('"')) return {text, text.data()};
    if (text.size() < 2 || !text.ends_with('"')) in_.fail(text.data(), "this quote is not closed");
    return {text.substr(1, text.size() - 2), text.data(), true};
  }

  static bool is_number(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), digits);
  }

  static std::string_view without_leading_zeros(std::string_view number) {
    return number.substr(std::min(number.find_first_not_of('0'), number.size() - 1));
  }

  [[nodiscard]] std::string_view count(const Name& name) const {
    if (!is_number(name.text)) in_.expected("a count", name);
    return without_leading_zeros(name.text);
  }

  Id state(Name name) {
    if (is_number(name.text)) {
      name.text = without_leading_zeros(name.text);
    } else if (!name.quoted && name.text.find_first_of(" \t()") != std::string_view::npos) {
      in_.expected("one state", name, "; a line holds one move, and distributions are not read");
    }
    return states_.add(name);
  }

  Id label(const Name& name) {
    const Id id = spellings_.add(name);
    if (id < labels_.size()) return id;
    if (looks_like_two_moves(name.text)) in_.fail(name.at, "this looks like two moves; a line holds one");
    labels_.push_back({with_actions_sorted(name.text), name.at, is_silent(name)});
    return id;
  }

  [[nodiscard]] bool is_silent(const Name& label) const {
    if (const auto& listed = options_->silent_labels) return std::count(listed->begin(), listed->end(), label.text) > 0;
    if (label.text != "tau" && is_silent_in_aut(label.text)) {
      warn(label.at, fmt::format("the label '{0}' is taken as silent, but to mCRL2 it is visible; give "
                                 "'--silent-labels tau' to keep it, and '--silent-labels {0}' too if it is silent",
                                 label.text));
    }
    return is_silent_in_aut(label.text);
  }

  void warn(const char* at, std::string cause) const {
    if (options_->on_warning) options_->on_warning(in_.text().remark(at, std::move(cause)));
  }

  void compare_count(const char* at, std::string_view stated, std::size_t found, std::string_view plural) const {
    if (stated != std::to_string(found)) {
      warn(at, fmt::format("the header counts {} {}, but the file has {}", stated.substr(0, 20), plural, found));
    }
  }

  [[nodiscard]] bool has_directions() const {
    const auto is_bare = [](const Written& each) { return !each.is_silent && !each.is_marked(); };
    const auto has_mark = [](const Written& each) { return !each.is_silent && each.is_marked(); };
    if (std::none_of(labels_.begin(), labels_.end(), has_mark))
      return std::none_of(labels_.begin(), labels_.end(), is_bare);
    const auto lacks_mark = [&](const Written& each) { return is_bare(each) && !each.is_delta_loop(); };
    const auto label = std::find_if(labels_.begin(), labels_.end(), lacks_mark);
    if (label == labels_.end()) return true;
    warn(label->at, fmt::format("{} has no ? or !{}, so the model has no inputs and outputs, and the marks on other "
                                "labels stay in their names",
                                in_quotes(label->text), is_quiescence_in_aut(label->text) ? " and is not a loop" : ""));
    return false;
  }

  /// These two give each label's letter.
  Array<Id> add_plain(Alphabet<>& alphabet) const {
    Array<Id> letters;
    for (const Written& label : labels_) {
      letters.push_back(label.is_silent ? silent_letter : alphabet.add(label.text, LetterKind::internal));
    }
    return letters;
  }

  Array<Id> add_directed(Alphabet<>& alphabet) const {
    Alphabet<> marked;
    for (const Written& label : labels_) {
      const auto [name, direction] = split_aut_label(label.text);
      if (direction && !label.is_silent) marked.add(with_direction(name, *direction), *direction);
    }
    Array<Id> letters;
    Interner<std::string> names;
    for (const Written& label : labels_) {
      const auto [name, direction] = split_aut_label(label.text);
      if (!direction || label.is_silent) {
        letters.push_back(silent_letter);
        continue;
      }
      const std::string full = with_direction(name, *direction);
      const std::string letter = has_both_directions(marked, name) ? full : std::string(name);
      if (names.intern(letter) != marked.index_of(full)) {
        in_.fail(label.at, "two different labels would both be the letter " + in_quotes(letter));
      }
      alphabet.add(letter, *direction);
      letters.push_back(alphabet.add(letter, LetterKind::internal));
    }
    return letters;
  }

  /// vconf works quiescence out: a state has it if it has inputs alone. So a state with a `delta` loop and other moves
  /// gets a silent move to a twin that has only its inputs.
  static void allow_silence(const Array<Id>& at, const Alphabet<>& alphabet, Interner<std::string>& states,
                            Graph& graph) {
    const Graph written = graph;
    const auto is_input = [&](const Edge& edge) {
      return edge.letter != silent_letter && alphabet.direction_at(edge.letter) == Direction::input;
    };
    Array<bool> done(states.size(), false);
    for (const Id state : at) {
      const Edges moves = written.steps(state);
      if (std::exchange(done[state], true) || std::all_of(moves.begin(), moves.end(), is_input)) continue;
      const Id twin = add_fresh(states, states[state] + "_quiet");
      graph.add_step(state, {silent_letter, none, twin});
      for (const Edge& edge : moves) {
        if (is_input(edge)) graph.add_step(twin, edge);
      }
    }
  }

  Model<> finish() {
    const bool directed = has_directions();
    Alphabet<> alphabet;
    const Array<Id> letters = directed ? add_directed(alphabet) : add_plain(alphabet);
    Array<Id> quiescent;
    for (const auto [source, label, target] : moves_) {
      if (directed && labels_[label].is_delta_loop()) {
        quiescent.push_back(source);
      } else {
        graph_.add_step(source, {letters[label], none, target});
      }
    }
    Interner<std::string> states = states_.release();
    if (!quiescent.empty()) allow_silence(quiescent, alphabet, states, graph_);
    return assemble(directed ? ModelKind::iovpts : ModelKind::vpts, std::move(alphabet), std::move(states), {},
                    std::move(graph_));
  }

  Scanner in_;
  const ReadOptions* options_;
  NameTable states_;
  NameTable spellings_;
  /// By spelling.
  std::vector<Written> labels_;
  Graph graph_;
  Array<Move> moves_;
};

}  // namespace vconf::detail
