#pragma once

// What the .ats and .nwa formats share: a call pushes the state that it leaves, and one name may have several roles.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/io/detail/formats/model_builder.hpp"

namespace vconf::detail {

inline constexpr std::array all_kinds{LetterKind::call, LetterKind::return_, LetterKind::internal};

/// The letter for one role of a name that has several: `a<`, `>a` or `a`.
inline std::string with_role(std::string_view name, LetterKind kind) {
  return fmt::format("{}{}{}", kind == LetterKind::return_ ? ">" : "", name, kind == LetterKind::call ? "<" : "");
}

/// Undoes with_role, or gives nothing for a call or return that has no mark.
inline std::optional<std::string_view> without_role(std::string_view letter, LetterKind kind) {
  if (kind == LetterKind::internal) return letter;
  if (kind == LetterKind::call && letter.ends_with('<')) return letter.substr(0, letter.size() - 1);
  if (kind == LetterKind::return_ && letter.starts_with('>')) return letter.substr(1);
  return std::nullopt;
}

/// The name that a letter shares with another of the alphabet, as `a<` does with `>a` or `a`, if there is one.
inline std::optional<std::string_view> shared_name(const Alphabet<>& alphabet, Id letter) {
  const LetterKind own = alphabet.kind_at(letter);
  const auto name = without_role(alphabet.letters()[letter], own);
  if (!name || alphabet.kind_of(*name).value_or(LetterKind::internal) != LetterKind::internal) return std::nullopt;
  const bool shared = std::any_of(all_kinds.begin(), all_kinds.end(), [&](LetterKind kind) {
    return kind != own && alphabet.kind_of(with_role(*name, kind)) == kind;
  });
  return shared ? name : std::nullopt;
}

/// Gathers a nested word automaton as a VPA whose stack symbols are named after states.
class NestedWordBuilder {
 public:
  explicit NestedWordBuilder(const Text& text) : text_(&text), names_(text, "letters"), states_(text, "states") {}

  /// Names of letters, before they have roles.
  NameTable& names() { return names_; }
  NameTable& states() { return states_; }
  Graph& graph() { return graph_; }

  /// The letter that is this name in this role, or `none`.
  [[nodiscard]] Id find_letter(Id name, LetterKind kind) const {
    return name != none && slot(name, kind) < letter_of_.size() ? letter_of_[slot(name, kind)] : none;
  }

  [[nodiscard]] std::ptrdiff_t role_count(Id name) const {
    return std::count_if(all_kinds.begin(), all_kinds.end(),
                         [&](LetterKind kind) { return find_letter(name, kind) != none; });
  }

  Id add_letter(Id name, LetterKind kind) {
    Id& letter = letter_of_.grow_to(slot(name, kind), none);
    if (letter == none) {
      letter = next_id(letters_.size());
      letters_.push_back({name, kind});
    }
    return letter;
  }

  /// The stack symbol that stands for a state.
  Id symbol_of(Id state) {
    Id& symbol = symbol_of_.grow_to(state, none);
    if (symbol == none) symbol = symbols_.intern(states_[state]);
    return symbol;
  }

  /// Leaves the builder empty.
  Model<> finish() {
    Alphabet<> alphabet;
    for (const auto [name, kind] : letters_) {
      const std::string letter = role_count(name) > 1 ? with_role(names_[name], kind) : names_[name];
      if (alphabet.contains(letter)) {
        throw ParseError(text_->name(), in_quotes(letter) +
                                            " is both a letter's own name and what one role of another "
                                            "letter is called; rename one of them");
      }
      alphabet.add(letter, kind);
    }
    return assemble(ModelKind::vpa, std::move(alphabet), states_.release(), std::move(symbols_), std::move(graph_));
  }

 private:
  struct NameInRole {
    Id name;
    LetterKind kind;
  };

  static std::size_t slot(Id name, LetterKind kind) {
    return (name * all_kinds.size()) + static_cast<std::size_t>(kind);
  }

  const Text* text_;
  NameTable names_;
  NameTable states_;
  Interner<std::string> symbols_;
  Array<NameInRole> letters_;
  Array<Id> letter_of_;
  Array<Id> symbol_of_;
  Graph graph_;
};

}  // namespace vconf::detail
