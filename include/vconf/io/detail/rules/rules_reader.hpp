#pragma once

// Reads the .vpa format, version 2. Lines may come in any order, so it passes over the file twice: for the
// declarations, and then for the moves.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/rules/move_reader.hpp"
#include "vconf/rules/detail/arrange_rules.hpp"

namespace vconf::detail {

class RulesReader {
 public:
  /// Needs a text of which is_version_2() holds. Both must outlive the reader.
  RulesReader(const Text& text, const ReadOptions& options)
      : in_(text), options_(&options), letters_(text, *rules_), places_(text, "states") {
    rules_->name = text.name();
  }

  std::shared_ptr<const Rules> read() {
    read_opening();
    const char* const body = in_.at();
    std::vector<const char*> lists;
    while (in_.next_line()) {
      const char* const start = in_.at();
      if (!is_move()) {
        in_.move_to(start);
        if (!declarations_.read(in_, in_.label("a move or a declaration"))) lists.push_back(start);
      }
      in_.skip_line();
    }
    for (const char* const start : lists) read_list(start);
    read_moves(body);
    letters_.finish(in_);
    rules_->places = places_.release();
    rules_->text = in_.text().view();
    arrange_rules(*rules_);
    if (options_->on_warning) warn_of_slips();
    return std::move(rules_);
  }

 private:
  void read_opening() {
    const auto skip_version = [this] {
      if (!in_.next_line() || !in_.keyword("version")) return;
      in_.require_sign(":");
      if (const Name version = in_.word(); !version.is("2")) in_.expected("2, as before", version);
      in_.end_line();
      in_.next_line();
    };
    skip_version();
    rules_->kind = in_.kind_named(in_.word());
    skip_version();
  }

  /// Reads as far as the arrow. It takes names as version 1 does, so that one with punctuation is refused as a name.
  bool is_move() {
    take_vpa_name(in_);
    in_.skip(blanks);
    return in_.arrow();
  }

  void read_list(const char* start) {
    in_.move_to(start);
    const Name key = in_.word();
    if (const std::string hint = did_you_mean(key.text, {"const", "type", "var"}); in_.peek() != ':' && !hint.empty()) {
      in_.fail(key.at, "unknown keyword " + in_quotes(key.text) + hint);
    }
    in_.read_list_key(key, rules_->kind);
    if (key.is("version")) in_.fail(key.at, "the version is given once, at the start of the file");
    while (in_.next_in_list()) {
      if (key.is("initial") || key.is("final") || key.is("states")) {
        declare_place(key);
      } else {
        letters_.declare(in_, key, declarations_);
      }
    }
  }

  Id read_place(std::string_view what) {
    const Id place = places_.add(in_.label(what));
    if (in_.peek() == '(') in_.fail(in_.at(), "a state has no values of its own; a 'var' line declares a variable");
    return place;
  }

  void declare_place(const Name& key) {
    const Id place = read_place("a state");
    if (key.is("final")) rules_->is_final.grow_to(place) = true;
    if (key.is("initial") && !std::exchange(is_initial_.grow_to(place), true)) rules_->initial.push_back(place);
  }

  void read_moves(const char* body) {
    MoveReader moves(in_, scope_, letters_, *options_);
    const char* counted = in_.text().view().data();
    Id line = 1;
    for (in_.move_to(body); in_.next_line(); in_.skip_line()) {
      const char* const start = in_.at();
      if (!is_move()) continue;
      line += static_cast<Id>(std::count(counted, start, '\n'));
      in_.move_to(start);
      const Id source = read_place("a state");
      if (!in_.arrow()) in_.expected("'->'");
      const Id target = read_place("the target state");
      if (!in_.sign(":")) in_.expected("':' and a letter");
      moves.read({.source = source, .target = target, .letter = none, .line = line});
      counted = in_.at();
    }
    moves.finish();
  }

  /// Guards and the stack are ignored, so it takes linear time.
  void warn_of_slips() const {
    const Rules& rules = *rules_;
    const auto warn = [&](std::string cause) { options_->on_warning({rules.name, 0, 0, std::move(cause)}); };
    if (rules.initial.empty()) return warn("there is no initial state, so the language is empty");
    if (rules.kind == ModelKind::vpa && std::count(rules.is_final.begin(), rules.is_final.end(), true) == 0) {
      warn("there is no final state, so the language is empty");
    }
    Array<bool> is_reached = is_initial_;
    is_reached.resize(rules.places.size(), false);
    Array<Id> reached = rules.initial;
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const Rule& rule : rules.from(reached[next])) {
        if (!std::exchange(is_reached[rule.target], true)) reached.push_back(rule.target);
      }
    }
    if (reached.size() == is_reached.size()) return;
    const auto place = static_cast<Id>(std::find(is_reached.begin(), is_reached.end(), false) - is_reached.begin());
    const std::size_t others = is_reached.size() - reached.size() - 1;
    const std::string cause = fmt::format("the state {} is unreachable{}", in_quotes(rules.places[place]),
                                          others == 0 ? "" : fmt::format(", and so are {} more", others));
    if (rules.from(place).empty()) return warn(cause);
    const std::string_view text = in_.text().view();
    options_->on_warning(in_.text().remark(&text[text.rfind('\n', rules.from(place)[0].label_start) + 1], cause));
  }

  RuleLines in_;
  const ReadOptions* options_;
  std::shared_ptr<Rules> rules_ = std::make_shared<Rules>();
  NameScope scope_{*rules_};
  DeclarationReader declarations_{scope_, options_->definitions};
  LetterShapes letters_;
  NameTable places_;
  Array<bool> is_initial_;
};

}  // namespace vconf::detail
