#pragma once

// Reads the finite automata of the Mata library: `@NFA-explicit`, and `@NFA-bits` where each label is one letter.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/mata_tokens.hpp"
#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/io/detail/formats/pick_automaton.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/read_options.hpp"

namespace vconf::detail {

class MataReader {
 public:
  MataReader(const Text& text, const ReadOptions& options) : in_(text), options_(&options), model_(text) {}

  /// `wanted` is the number of a section, or empty if the file should have only one.
  Model<> read(std::string_view wanted) {
    move_to_section(wanted);
    read_kind();
    while (in_.next_line() && in_.peek() != '@') {
      if (in_.peek() == '%') {
        read_key();
      } else {
        read_move();
      }
    }
    if (not_final_) add_other_finals(*not_final_);
    require_bits_unlike_states();
    return model_.finish(ModelKind::vpa);
  }

  /// The bits that every label gave a value, with spaces between them. Empty if the letters were explicit.
  [[nodiscard]] const std::string& bits() const { return bits_; }

 private:
  void move_to_section(std::string_view wanted) {
    in_.next_line();
    if (in_.peek() != '@') in_.expected("'@NFA-explicit' or '@NFA-bits' first");
    std::vector<const char*> starts{in_.at()};
    std::vector<std::string> numbers{"1"};
    for (const char* at = std::strchr(in_.at() + 1, '@'); at != nullptr; at = std::strchr(at + 1, '@')) {
      const char* before = at - 1;
      while (blanks(*before)) --before;
      if (*before != '\n') continue;
      starts.push_back(at);
      numbers.push_back(std::to_string(starts.size()));
    }
    in_.move_to(starts[pick_automaton(in_.text(), numbers, wanted)]);
  }

  void read_kind() {
    const std::span<const Name> line = in_.rest_of_line();
    has_bits_ = line[0].is("@NFA-bits");
    if (!has_bits_ && !line[0].is("@NFA-explicit")) {
      in_.fail(line[0].at, fmt::format("the kind {} is not read; vconf reads @NFA-explicit and @NFA-bits",
                                       in_quotes(line[0].text)));
    }
    if (line.size() > 1) in_.expected("the end of the line", line[1]);
  }

  void read_key() {
    const std::span<const Name> line = in_.rest_of_line();
    const auto starts_with = [&](std::string_view key) { return is_keyword(line[0].text.substr(0, key.size()), key); };
    const std::span<const Name> values = line.subspan(1);
    if (starts_with("%Initial")) {
      for (const Id state : listed_states(values)) model_.graph.add_initial(state);
    } else if (starts_with("%Final")) {
      read_finals(values);
    } else if (starts_with("%Epsilon") || starts_with("%Alias") || starts_with("%Tracks")) {
      in_.fail(line[0].at, in_quotes(line[0].text) + " is not read: it changes what labels mean, and Mata ignores it");
    } else if (line[0].is("%Alphabet-enum") && !has_bits_) {
      for (const Name& letter : values) model_.letters.add(letter, LetterKind::internal);
    } else if (const std::string hint = did_you_mean(line[0].text, {"%Initial", "%Final"});
               !hint.empty() && options_->on_warning && !std::exchange(has_warned_, true)) {
      options_->on_warning(in_.text().remark(line[0].at, "this key is ignored" + hint));
    }
  }

  /// Reads `p q`, `p | q` or `\false`.
  Array<Id> listed_states(std::span<const Name> values) {
    Array<Id> states;
    if (std::all_of(values.begin(), values.end(), is_mata_name)) {
      for (const Name& name : values) states.push_back(model_.states.add(name));
    } else if (values.size() > 1 || !values[0].is("\\false")) {
      states = states_in(literals_joined_by("|", values), false);
      if (states.empty()) {
        in_.fail(values[0].at, "this formula over states is not read; list them, or after %Final write !p & !q");
      }
    }
    return states;
  }

  /// Nothing unless every literal has this sign.
  Array<Id> states_in(const std::vector<MataLiteral>& literals, bool negated) {
    Array<Id> states;
    for (const MataLiteral& literal : literals) {
      if (literal.negated != negated) return {};
      states.push_back(model_.states.add(literal.name));
    }
    return states;
  }

  /// `\true` and `!p & !q` name the states that are not final.
  void read_finals(std::span<const Name> values) {
    const Array<Id> excepted = states_in(literals_joined_by("&", values), true);
    const bool is_negative = !excepted.empty() || (values.size() == 1 && values[0].is("\\true"));
    if (std::exchange(has_finals_, true) && (is_negative || not_final_)) {
      in_.fail(in_.at(), "a %Final line that names the states that are not final must be the only one");
    }
    if (is_negative) {
      not_final_ = excepted;
      return;
    }
    for (const Id state : listed_states(values)) model_.graph.add_final(state);
  }

  void add_other_finals(const Array<Id>& excepted) {
    Array<bool> is_final(model_.states.size(), true);
    for (const Id state : excepted) is_final[state] = false;
    for (Id state = 0; state < is_final.size(); ++state) {
      if (is_final[state]) model_.graph.add_final(state);
    }
  }

  /// A large file repeats a few labels. So a line is first cut at its first and last words, and if what lies between
  /// has been seen before, it is not split into tokens again.
  void read_move() {
    const char* const start = in_.at();
    const Name source = in_.take(mata_word);
    const char* const end = std::strchr(in_.at(), '\n');
    const char* last_word = end;
    while (last_word > in_.at() && mata_word(last_word[-1])) --last_word;
    const std::string_view between(in_.at(), static_cast<std::size_t>(last_word - in_.at()));
    const bool has_both_ends = !source.text.empty() && last_word < end;
    if (const Id seen = has_both_ends ? labels_.find(between) : none; seen != none) {
      if (!same_name(source.text, source_name_)) source_ = model_.states.add(source);
      source_name_ = source.text;
      in_.move_to(end);
      return model_.graph.add_step(source_,
                                   {letter_of_[seen], none, model_.states.add({in_.since(last_word), last_word})});
    }
    in_.move_to(start);
    const Id letter = read_move_by_tokens();
    if (has_both_ends && between.find_first_of("#\"\\") == std::string_view::npos) {
      labels_.intern(between);
      letter_of_.push_back(letter);
    }
  }

  /// Gives the move's letter.
  [[gnu::noinline]] Id read_move_by_tokens() {
    const std::span<const Name> line = in_.rest_of_line();
    if (line.size() < 3) in_.expected("a move, as 'source label target'");
    for (const Name& state : {line.front(), line.back()}) {
      if (!is_mata_name(state)) in_.expected("a state", state);
    }
    const Id source = model_.states.add(line.front());
    const Id letter = letter_for(line.subspan(1, line.size() - 2));
    model_.graph.add_step(source, {letter, none, model_.states.add(line.back())});
    return letter;
  }

  Id letter_for(std::span<const Name> label) {
    if (!has_bits_) {
      if (label.size() > 1) in_.fail(label[0].at, "a label of @NFA-explicit is one word; formulas are not read");
      return model_.letters.add(label[0], LetterKind::internal);
    }
    // The target may be written as one more conjunct.
    if (label.size() > 1 && label.back().is("&")) label = label.first(label.size() - 1);
    const BitsLetter letter = bits_letter(in_.text(), label);
    if (bits_.empty()) bits_ = letter.bits;
    if (bits_ != letter.bits) {
      in_.fail(label[0].at, fmt::format("this formula names the bits {}, and the first one names {}{}",
                                        in_quotes(letter.bits), in_quotes(bits_), only_whole_letters));
    }
    return model_.letters.add({letter.name, label[0].at}, LetterKind::internal);
  }

  /// Otherwise `p a1 & a2`, which lacks its target, would be a move to the state `a2`, and `p a1 & q r` one on a bit
  /// `q`.
  void require_bits_unlike_states() const {
    for (std::string_view rest = bits_; !rest.empty();) {
      const std::string_view bit = rest.substr(0, rest.find(' '));
      if (model_.states.find(bit) != none) {
        throw ParseError(in_.text().name(), in_quotes(bit) + " is both a bit and a state");
      }
      rest.remove_prefix(std::min(rest.size(), bit.size() + 1));
    }
  }

  MataLines in_;
  const ReadOptions* options_;
  ModelBuilder model_;
  bool has_bits_ = false;
  bool has_finals_ = false;
  bool has_warned_ = false;
  std::string bits_;
  std::optional<Array<Id>> not_final_;
  /// Labels as they were written, with the blanks round them, and their letters.
  Interner<std::string> labels_;
  Array<Id> letter_of_;
  /// The latest source, since a state's moves mostly stand together.
  std::string_view source_name_;
  Id source_ = none;
};

}  // namespace vconf::detail
