#pragma once

// What every reader gathers a model in: tables that number names, and that refuse a clash or a size with its place.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/detail/graph.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/io/detail/text/input_limits.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/model/model.hpp"

namespace vconf::detail {

/// The distinct names of one sort in a file, numbered in order of first sight and kept within the input limits.
class NameTable {
 public:
  /// `plural` is what a refusal calls them.
  NameTable(const Text& text, std::string_view plural, std::size_t limit = max_states)
      : text_(&text), plural_(plural), limit_(limit), room_(std::min<std::size_t>(limit, 1024)) {}

  [[gnu::always_inline]] Id add(const Name& name) {
    if (name.text.size() > max_name_size) [[unlikely]]
      refuse(name, max_name_size, "bytes in a name");
    const Id id = names_.intern(name.text);
    if (id >= room_) [[unlikely]]
      make_room(name);
    return id;
  }

  /// The name's id, or `none`.
  [[nodiscard]] Id find(std::string_view name) const { return names_.find(name); }
  [[nodiscard]] Id size() const { return names_.size(); }
  [[nodiscard]] const std::vector<std::string>& all() const { return names_.labels(); }
  const std::string& operator[](Id id) const { return names_[id]; }
  Interner<std::string> release() { return std::move(names_); }

 private:
  /// Growing a large table costs as much as filling it, so this reserves for as many names as the whole file would have
  /// at the rate so far. Only a bounded step of that is taken on trust.
  [[gnu::noinline]] void make_room(const Name& latest) {
    if (size() > limit_) refuse(latest, limit_, plural_);
    const std::string_view all = text_->view();
    const std::size_t count = size();
    const std::size_t expected = count * all.size() / static_cast<std::size_t>(latest.at - all.data() + 1);
    const std::size_t step = std::clamp(expected, 2 * count, 16 * count);
    names_.reserve(step);
    room_ = std::min(limit_, step + (step / 4));
  }

  [[noreturn, gnu::noinline]] void refuse(const Name& name, std::size_t limit, std::string_view unit) const {
    text_->fail(name.at, fmt::format("this is over the limit of {} {}", limit, unit));
  }

  const Text* text_;
  std::string_view plural_;
  std::size_t limit_;
  std::size_t room_;
  Interner<std::string> names_;
};

/// The letters of a file and their roles. A clash of roles is reported with both places.
class LetterTable {
 public:
  struct Role {
    std::optional<LetterKind> kind;
    std::optional<Direction> direction;
    /// Where it got its kind, or else where it was first seen.
    const char* at = nullptr;
    bool declared = false;
  };

  explicit LetterTable(const Text& text) : text_(&text), names_(text, "letters") {}

  [[gnu::always_inline]] Id add(const Name& name) {
    const Id id = names_.add(name);
    if (id == roles_.size()) [[unlikely]]
      roles_.push_back({std::nullopt, std::nullopt, name.at});
    return id;
  }

  Id add(const Name& name, LetterKind kind) {
    const Id id = add(name);
    set_kind(id, kind, name.at);
    return id;
  }

  void declare(const Name& name, LetterKind kind) { roles_[add(name, kind)].declared = true; }

  void set_kind(Id letter, LetterKind kind, const char* at) {
    if (roles_[letter].kind != kind) [[unlikely]]
      change_kind(letter, kind, at);
  }

  void set_direction(Id letter, Direction direction, const char* at) {
    if (roles_[letter].direction.value_or(direction) != direction) {
      text_->fail(at, fmt::format("the letter {} cannot be both an input and an output", in_quotes(names_[letter])));
    }
    roles_[letter].direction = direction;
  }

  [[nodiscard]] Id size() const { return names_.size(); }
  [[nodiscard]] const NameTable& names() const { return names_; }
  [[nodiscard]] const Role& role(Id letter) const { return roles_[letter]; }

  /// Needs every letter to have a kind or a direction. Letters keep their ids.
  [[nodiscard]] Alphabet<> alphabet() const {
    Alphabet<> alphabet;
    for (Id letter = 0; letter < names_.size(); ++letter) {
      const Role& role = roles_[letter];
      if (role.kind) alphabet.add(names_[letter], *role.kind);
      if (role.direction) alphabet.add(names_[letter], *role.direction);
    }
    return alphabet;
  }

 private:
  [[gnu::noinline]] void change_kind(Id letter, LetterKind kind, const char* at) {
    Role& role = roles_[letter];
    if (role.kind) {
      text_->fail(at, fmt::format("the letter {} is {} here, but {} on line {}", in_quotes(names_[letter]),
                                  a_kind(kind), a_kind(*role.kind), text_->remark(role.at, "").line));
    }
    role.kind = kind;
    role.at = at;
  }

  const Text* text_;
  NameTable names_;
  std::vector<Role> roles_;
};

/// Joins a graph to the labels of its ids.
inline Model<> assemble(ModelKind kind, Alphabet<> alphabet, Interner<std::string> states,
                        Interner<std::string> symbols, Graph graph) {
  graph.ensure_states(states.size());
  graph.ensure_symbols(symbols.size());
  if (kind != ModelKind::vpa) graph.set_all_final(true);
  Model<> model(kind, std::move(alphabet));
  Access::states(model) = std::move(states);
  Access::symbols(model) = std::move(symbols);
  Access::graph(model) = std::move(graph);
  return model;
}

/// The parts of a model while a reader gathers them.
struct ModelBuilder {
  explicit ModelBuilder(const Text& text) : letters(text), states(text, "states"), symbols(text, "stack symbols") {}

  /// Leaves the builder empty.
  Model<> finish(ModelKind kind) {
    return assemble(kind, letters.alphabet(), states.release(), symbols.release(), std::move(graph));
  }

  LetterTable letters;
  NameTable states;
  NameTable symbols;
  Graph graph;
};

/// Adds a label that is not yet there: `wanted`, with as many primes as that takes.
inline Id add_fresh(Interner<std::string>& labels, std::string wanted) {
  while (labels.find(wanted) != none) wanted += '\'';
  return labels.intern(wanted);
}

}  // namespace vconf::detail
