#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/io/detail/formats/take_vpa_name.hpp"
#include "vconf/io/detail/formats/vpa_lines.hpp"
#include "vconf/io/detail/formats/vpa_slips.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"

namespace vconf::detail {

/// Reads the .vpa format, version 1, in one pass.
class VpaReader {
 public:
  VpaReader(const Text& text, const ReadOptions& options) : in_(text), model_(text), slips_(text, options) {}

  Model<> read() {
    kind_ = in_.kind_named(in_.first_word(VpaLines::kind_first, true));
    while (in_.next_line()) {
      const Name first = in_.name("a move or a declaration");
      if (in_.accept("->") || in_.accept(unicode_arrow)) {
        read_move(first);
      } else {
        read_declaration(first);
      }
      in_.end_line();
    }
    slips_.finish(model_.graph);
    check_letters();
    return model_.finish(kind_);
  }

 private:
  /// The name's id among those of its sort. A new name is looked over for slips.
  template <NameSort sort>
  [[gnu::always_inline]] Id add(const Name& name, bool is_listed = false) {
    NameTable& others = sort == NameSort::state ? model_.states : model_.symbols;
    const Id known = sort == NameSort::letter ? model_.letters.size() : others.size();
    const Id id = sort == NameSort::letter ? model_.letters.add(name) : others.add(name);
    if (id == known) slips_.look_at(name, sort);
    if (id == known && is_listed) slips_.look_at_listed(name, sort, id);
    return id;
  }

  void read_move(const Name& from) {
    const Id source = add<NameSort::state>(from);
    const Name to = in_.name("the target state");
    const Id target = add<NameSort::state>(to);
    slips_.look_at_arrow(from, to);
    if (!in_.accept(':')) in_.expected("':' and a letter");
    const Name word = in_.name("a letter");
    if (is_silent_keyword(word)) {
      if (!in_.at_line_end())
        in_.fail(in_.at(), "a silent move cannot push or pop; a letter of this name needs quotes");
      return model_.graph.add_step(source, {silent_letter, none, target});
    }
    const Id letter = add<NameSort::letter>(word);
    if (in_.at_line_end()) {
      model_.letters.set_kind(letter, LetterKind::internal, word.at);
      return model_.graph.add_step(source, {letter, none, target});
    }
    const bool pops = read_operation();
    model_.letters.set_kind(letter, pops ? LetterKind::return_ : LetterKind::call, word.at);
    model_.graph.add_edge(source, {letter, read_symbol(pops), target}, pops);
  }

  /// Whether it is a pop.
  bool read_operation() {
    constexpr std::string_view what = "'push', 'pop' or the end of the line";
    if (in_.peek() == ',') in_.expected(what, "; a move has one letter");
    const Name operation = in_.name(what);
    if (operation.is("pop")) return true;
    if (!operation.is("push")) in_.expected(what, operation, did_you_mean(operation.text, {"push", "pop"}));
    return false;
  }

  Id read_symbol(bool pops) {
    const Name symbol = in_.name("a stack symbol");
    if (!is_bottom_keyword(symbol)) return add<NameSort::symbol>(symbol);
    if (!pops) in_.fail(symbol.at, "bottom cannot be pushed; a stack symbol of this name needs quotes");
    return bottom_symbol;
  }

  [[gnu::noinline]] void read_declaration(const Name& key) {
    in_.read_list_key(key, kind_);
    if (key.is("version")) return in_.read_version(true);
    declares_kinds_ = declares_kinds_ || key.is("calls") || key.is("returns") || key.is("internals");
    while (in_.next_in_list()) declare(key, in_.name("a name"));
  }

  void declare(const Name& key, const Name& item) {
    if (key.is("initial")) return model_.graph.add_initial(add<NameSort::state>(item, true));
    if (key.is("final")) return model_.graph.add_final(add<NameSort::state>(item, true));
    if (key.is("states")) return model_.graph.ensure_states(add<NameSort::state>(item, true) + 1);
    if (is_silent_keyword(item)) {
      in_.fail(item.at,
               in_quotes(item.text) + " is the silent move and is not declared; a letter of this name needs quotes");
    }
    const Id letter = add<NameSort::letter>(item, true);
    if (key.is("calls")) return model_.letters.declare(item, LetterKind::call);
    if (key.is("returns")) return model_.letters.declare(item, LetterKind::return_);
    if (key.is("internals")) return model_.letters.declare(item, LetterKind::internal);
    model_.letters.set_direction(letter, key.is("inputs") ? Direction::input : Direction::output, item.at);
  }

  /// Left to the end, so that declarations may follow the moves.
  void check_letters() const {
    for (Id letter = 0; letter < model_.letters.names().size(); ++letter) {
      const LetterTable::Role& role = model_.letters.role(letter);
      if (declares_kinds_ && role.kind && !role.declared) refuse(letter, "is not under calls:, returns: or internals:");
      if (kind_ == ModelKind::iovpts && !role.direction) refuse(letter, "is not under inputs: or outputs:");
    }
  }

  [[noreturn]] void refuse(Id letter, std::string_view cause) const {
    const NameTable& names = model_.letters.names();
    std::vector<std::string_view> listed{"tau", "eps"};
    for (Id other = 0; other < names.size(); ++other) {
      const LetterTable::Role& role = model_.letters.role(other);
      if (role.declared || role.direction) listed.emplace_back(names[other]);
    }
    in_.fail(model_.letters.role(letter).at,
             fmt::format("the letter {} {}{}", in_quotes(names[letter]), cause, did_you_mean(names[letter], listed)));
  }

  VpaLines in_;
  ModelBuilder model_;
  VpaSlips slips_;
  ModelKind kind_ = ModelKind::vpa;
  bool declares_kinds_ = false;
};

}  // namespace vconf::detail
