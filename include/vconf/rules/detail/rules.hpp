#pragma once

// A model with data as its file has it, with names resolved and types checked. A *rule* is a move as it was written,
// which stands for one move of the ordinary model for each choice of values.
//
// What the rules work on is rows of values:
//   a letter         its name, then its values; the silent letter is the one value `silent_letter`
//   a stack symbol   its name, then its values; the empty stack is the empty row
//   a state          its place, the variables' values, then the letters that it still owes, one after another

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/model/model.hpp"
#include "vconf/model/transition.hpp"
#include "vconf/rules/detail/expressions.hpp"
#include "vconf/rules/detail/values.hpp"

namespace vconf::detail {

/// In place of a rule's letter. It sorts after the silent one.
inline constexpr Id else_letter = none;
/// In place of the symbol that a rule pops: `pop _`. It sorts after bottom.
inline constexpr Id any_symbol = none;

enum class StackAction : std::uint8_t { keep, push, pop, clear };

struct Rule {
  /// Places.
  Id source, target;
  /// A letter's name, `silent_letter` or `else_letter`.
  Id letter;
  /// The name that a pop needs on top, or `bottom_symbol`. It is `any_symbol` for `pop _` and for all other rules.
  Id popped = any_symbol;
  /// The name that a call pushes.
  Id pushed = none;
  /// The written guard, and that each argument which is an expression equals its value. `none` is true.
  Id guard = none;
  /// An index into Rules::effects.
  Id effects = 0;
  Id line = 0;
  /// Where all that follows the colon lies in Rules::text.
  Id label_start = 0, label_size = 0;
  StackAction action = StackAction::keep;

  /// `else` has moves of every kind, and counts as internal.
  [[nodiscard]] MoveKind kind() const {
    if (letter == silent_letter) return MoveKind::silent;
    if (action == StackAction::push) return MoveKind::call;
    return action == StackAction::pop ? MoveKind::return_ : MoveKind::internal;
  }
};

/// What a rule computes. The ids are those of expressions.
struct Effects {
  struct Output {
    Id letter;
    std::vector<Id> values;
  };
  struct Assignment {
    Id variable, value;
    /// Whether the value's own type lies within the variable's.
    bool always_fits;
  };

  std::vector<Id> pushed;
  std::vector<Output> outputs;
  std::vector<Assignment> assignments;
};

struct Variable {
  std::string name;
  Id type;
  Value initial;
};

/// What the letters of one name have in common.
struct LetterShape {
  LetterRole role;
  std::vector<Id> types;

  [[nodiscard]] LetterKind kind() const { return role.kind.value_or(LetterKind::internal); }
};

/// One value of a stack symbol.
struct Field {
  /// Only the type's sort is binding.
  Id type;
  /// The name that was pushed, if it was a bare one.
  std::string name;
};

struct Rules {
  /// The file's name, and its contents.
  std::string name;
  std::string text;
  ModelKind kind = ModelKind::vpa;

  std::vector<Type> types;
  WordTable words;
  Expressions expressions;
  std::vector<Variable> variables;
  /// The constants and types, which a definition may replace.
  std::vector<std::string> definable;

  Interner<std::string> places;
  Array<Id> initial;
  Array<bool> is_final;
  Interner<std::string> letter_names;
  std::vector<LetterShape> letters;
  Interner<std::string> symbol_names;
  std::vector<std::vector<Field>> symbols;
  /// What a call under `else` pushes, if there is such a call.
  Id else_symbol = none;

  /// Sorted by source, letter, popped symbol and line. `starts` has the first rule of each place, and the end.
  Array<Rule> all;
  Array<Id> starts;
  /// The first is empty, and serves every rule that computes nothing.
  std::vector<Effects> effects{1};

  std::size_t longest_letter_name = 0;
  bool has_silent_moves = false;
  bool has_clear = false;
  /// Whether a return may pop a symbol that it does not name: by `pop _`, by `else` or after `clear`.
  bool pops_any_symbol = false;
  /// Whether a search may let any state pop any symbol. That must not lead to an error.
  bool is_safe_to_explore_blindly = false;
  /// True only if no configuration has two moves on one letter, or a silent move, and at most one is initial.
  bool is_deterministic = false;

  /// False if it is an ordinary model, written more briefly.
  [[nodiscard]] bool has_values() const {
    return !variables.empty() ||
           std::any_of(letters.begin(), letters.end(), [](const LetterShape& letter) { return !letter.types.empty(); });
  }

  [[nodiscard]] Id id_of(const Rule& rule) const { return static_cast<Id>(&rule - all.data()); }
  [[nodiscard]] Slice<const Rule> from(Id place) const {
    return {all.data() + starts[place], starts[place + 1] - starts[place]};
  }
  /// The rule as it was written, from its letter on.
  [[nodiscard]] std::string_view label_of(const Rule& rule) const {
    return std::string_view(text).substr(rule.label_start, rule.label_size);
  }

  /// Whether `else` stands for the letters of this name.
  [[nodiscard]] bool falls_to_else(Id letter) const {
    return kind != ModelKind::iovpts || letters[letter].role.direction == Direction::input;
  }

  [[nodiscard]] const LetterShape& shape_of(Values letter) const { return letters[name_in(letter)]; }
  /// A letter's or a symbol's name, or a state's place.
  static Id name_in(Values row) { return static_cast<Id>(row[0]); }

  /// The letters that a state owes, one after another.
  [[nodiscard]] Values owed_in(Values state) const { return values_after(state, 1 + variables.size()); }
  /// Needs at least one letter.
  [[nodiscard]] Values first_of(Values owed) const { return {owed.data(), 1 + shape_of(owed).types.size()}; }

  [[nodiscard]] bool accepts_in(Values state) const {
    return kind != ModelKind::vpa || (is_final[name_in(state)] && owed_in(state).empty());
  }

  [[nodiscard]] Array<Value> initial_state(Id place) const {
    Array<Value> state(1, place);
    for (const Variable& variable : variables) state.push_back(variable.initial);
    return state;
  }
};

/// The rules whose `field` is `value`, among rules sorted by that field.
template <Id Rule::* field>
Slice<const Rule> rules_with(Slice<const Rule> rules, Id value) {
  constexpr std::size_t short_enough_to_scan = 8;
  const Rule* first = rules.begin();
  for (std::size_t count = rules.size(); count > short_enough_to_scan; count -= count / 2) {
    if (first[count / 2].*field < value) first += count / 2;
  }
  while (first != rules.end() && first->*field < value) ++first;
  const Rule* last = first;
  if (rules.size() > short_enough_to_scan) {
    last = std::partition_point(first, rules.end(), [value](const Rule& rule) { return rule.*field == value; });
  }
  while (last != rules.end() && last->*field == value) ++last;
  return {first, static_cast<std::size_t>(last - first)};
}

}  // namespace vconf::detail
