#pragma once

// All that the runner knows of a specification: the moves of one configuration. A stored model and a model with data
// both provide it, so there is one runner for the two.

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/testing/detail/run/lexicon.hpp"

namespace vconf::detail::runner {

/// In place of a letter: the system was silent.
inline constexpr Id quiet_step = none - 2;

/// A stranger is something that a system gave and the specification lacks.
enum class Role : std::uint8_t { input, output, stranger };

/// A pop leaves the empty stack as it is.
enum class Effect : std::uint8_t { keep, push, pop, clear };

struct Move {
  Id letter, target;
  Effect effect;
  /// Only of a push.
  Id symbol;
  /// Which of the written moves it is. `none` for the later letters of one that has several.
  Id number;
};

/// What a configuration may do unasked. One that can only move silently does neither.
struct Voice {
  bool may_speak = false;
  bool may_rest = false;

  [[nodiscard]] bool must_speak() const { return may_speak && !may_rest; }
};

/// The text with each number replaced by `#`.
inline std::string without_numbers(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c < '0' || c > '9') {
      result += c;
    } else if (!result.ends_with('#')) {
      result += '#';
    }
  }
  return result;
}

/// A `top` may be `bottom_symbol`. Ids of states, symbols and letters may be handed out as they are met.
class Specification {
 public:
  struct Traits {
    /// The written moves are numbered below this.
    Id move_count = 0;
    bool has_calls = false;
    bool has_silent_moves = false;
    bool has_values = false;
  };

  explicit Specification(Traits traits) : traits_(traits) {}
  Specification(const Specification&) = delete;
  Specification(Specification&&) = delete;
  Specification& operator=(const Specification&) = delete;
  Specification& operator=(Specification&&) = delete;
  virtual ~Specification() = default;

  [[nodiscard]] const Traits& traits() const { return traits_; }

  virtual std::span<const Id> initial() = 0;
  /// Appends the moves on one letter, which may be `silent_letter`.
  virtual void add_moves_on(Id state, Id top, Id letter, Array<Move>& moves) = 0;
  /// Appends the moves on all letters. Where those carry values it takes a sample, which only draw_values() changes.
  virtual void add_moves(Id state, Id top, Array<Move>& moves) = 0;
  virtual Voice voice(Id state, Id top) = 0;

  [[nodiscard]] virtual Role role_of(Id letter) const = 0;
  /// Needs a letter that is no stranger.
  [[nodiscard]] virtual LetterKind kind_of(Id letter) const = 0;
  [[nodiscard]] virtual std::string text_of(Id letter) const = 0;
  /// The letter less its values: `set 3` and `set 4` are of one family.
  [[nodiscard]] virtual std::string family_name(Id letter) const { return without_numbers(text_of(letter)); }

  Id family_of(Id letter) {
    Id& family = families_.grow_to(letter, none);
    if (family == none) family = family_names_.intern(family_name(letter));
    return family;
  }

  // The rest matters only where there are values.

  virtual void draw_values(std::uint64_t /*seed*/) {}
  /// Called before a letter is really taken. Throws if the move is an error of the model.
  virtual void check_move(Id /*state*/, Id /*top*/, Id /*letter*/) {}
  /// Tries the `attempt`th way to make a value of `word[at]` simpler. False if there are no more ways.
  virtual bool simplify(Array<Id>& /*word*/, std::size_t /*at*/, std::size_t /*attempt*/) { return false; }

 private:
  Traits traits_;
  Array<Id> families_;
  Interner<std::string> family_names_;
};

/// A specification whose letters can be turned into ids and back.
template <Label Letter>
class SpecificationOver : public Specification {
 public:
  using Specification::Specification;

  virtual Lexicon<Letter>& lexicon() = 0;
};

}  // namespace vconf::detail::runner
