#pragma once

// All that the runner knows of a specification: the moves of one configuration. A stored model and a model with data
// both provide it, so there is one runner for the two.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/detail/run/lexicon.hpp"
#include "vconf/testing/run_report.hpp"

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
  /// Whether it was written as `else`, which mostly stands for a refusal.
  bool is_else = false;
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

using TryWord = FunctionRef<bool, const Array<Id>&>;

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

  [[nodiscard]] bool is_input(Id step) const { return step < quiet_step && role_of(step) == Role::input; }

  Id family_of(Id letter) {
    Id& family = families_.grow_to(letter, none);
    if (family == none) family = family_names_.intern(family_name(letter));
    return family;
  }

  // The rest matters only where there are values.

  /// `symbols` are some of those on the stack, whose values are worth trying again.
  virtual void draw_values(std::uint64_t /*seed*/, std::span<const Id> /*symbols*/) {}

  /// What to add to the message about a stranger, such as the type that its value lies outside.
  [[nodiscard]] virtual std::string remark_on(Id /*stranger*/) const { return ""; }
  /// Whether these letters of a sample may not be all that were allowed.
  [[nodiscard]] virtual bool may_stand_for_more(std::span<const Id> /*letters*/) const { return false; }

  /// A move that is an error of the model, such as a division by zero, leads to a state of its own with no moves. So a
  /// plan may look at it, and only a dialogue that takes it has to throw.
  [[nodiscard]] virtual bool is_error(Id /*state*/) const { return false; }
  /// Throws the error that this word has led to.
  virtual void throw_error(Id /*state*/, std::span<const Id> /*word*/, Guard& /*guard*/) {}

  /// Makes the values of a word's inputs simpler, and says whether it did. `try_word` says whether a word still fails,
  /// and if so replaces `word`, perhaps by a shorter one.
  virtual bool simplify_values(const Array<Id>& /*word*/, TryWord /*try_word*/) { return false; }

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

/// A model of any kind, as a run takes it.
template <Label Letter, Label State, Label Stack>
struct ModelToRun {
  std::string name;
  bool is_iovpts, has_initial_state;
  /// Each test has a specification of its own, so that its ids do not depend on the tests before it.
  std::function<std::unique_ptr<SpecificationOver<Letter>>()> open;
  /// Fills in the states and transitions, given which moves were taken.
  std::function<void(const std::vector<bool>&, Coverage<Letter, State, Stack>&)> describe;
};

template <Automaton Spec>
using ModelToRunOf = ModelToRun<LetterOf<Spec>, StateOf<Spec>, StackOf<Spec>>;

}  // namespace vconf::detail::runner
