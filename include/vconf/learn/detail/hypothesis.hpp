#pragma once

#include <cstddef>

#include "vconf/detail/pair_table.hpp"
#include "vconf/learn/detail/teacher.hpp"

namespace vconf::detail::learner {

/// What the learner takes the system to be: a deterministic pushdown machine in which each move has an answer.
///
/// An *entry* is a class of words that end in a call and draw the same answers until that call returns. Entry 0 is the
/// empty word's, and there a return is an ordinary step. A state is an entry with a class of well-matched words. A call
/// pushes its own move, and goes to the state of the empty word in an entry.
struct Hypothesis {
  struct State {
    Id entry;
    /// Its number among the classes of that entry.
    Id rank;
    /// It has a move for each letter, from this one on.
    Id first_move;
    /// The state that it was first taken for, or else the one that it was first reached from. `none` for state 0.
    Id parent;
  };

  struct Move {
    Id source, letter;
    /// For a return, the call that it pops.
    Id call = none;
    Id answer = Teacher::blocked;
    /// `none` if the letter is not on offer.
    Id target = none;
  };

  struct Configuration {
    Id state = 0;
    Ids stack;

    /// `none` for the empty stack.
    [[nodiscard]] Id top() const { return stack.empty() ? none : stack.back(); }
  };

  /// `none` for a return that the learner has yet to add.
  [[nodiscard]] Id move_of(Id state, Id top, Id letter) const {
    if (top == none || return_ranks[letter] == none) return states[state].first_move + letter;
    const Id first = first_returns.find(top, state);
    return first == none ? none : first + return_ranks[letter];
  }

  [[nodiscard]] Id move_of(const Configuration& at, Id letter) const { return move_of(at.state, at.top(), letter); }

  /// Needs a move with a target.
  void take(Configuration& at, Id move) const {
    if (moves[move].call != none) at.stack.pop_back();
    if (letters->is_call(moves[move].letter)) at.stack.push_back(move);
    at.state = moves[move].target;
  }

  /// Whether it has a target, and leaves the stack alone.
  [[nodiscard]] bool is_step(Id move) const {
    return moves[move].target != none && moves[move].call == none && !letters->is_call(moves[move].letter);
  }

  /// False for a return that cannot happen: on the empty stack inside a call, or after a call that now goes elsewhere.
  [[nodiscard]] bool is_current(Id move) const {
    const Move& it = moves[move];
    if (it.call == none) return states[it.source].entry == 0 || !letters->is_return(it.letter);
    return moves[it.call].target != none && states[moves[it.call].target].entry == states[it.source].entry;
  }

  const LearnLetters* letters = nullptr;
  /// The answer to a start.
  Id greeting = none;
  Array<State> states{};
  Array<Move> moves{};
  /// Each letter's place among the returns, or `none`.
  Ids return_ranks{};
  /// For a call and a state of the entry that it goes to, the move of the first return letter. The others follow it.
  PairMap first_returns{};
};

}  // namespace vconf::detail::learner
