#pragma once

// A system with a stack that nobody has declared makes a model grow without end. This finds the inputs to suspect.

#include <cstddef>

#include "vconf/learn/detail/builder.hpp"

namespace vconf::detail::learner {

/// From `state`, the input `up` leads to a new state `height` times in a row, and `down` undoes each of those steps.
struct Ladder {
  Id state = 0;
  Id up = none;
  Id down = none;
  std::size_t height = 0;
};

/// The highest ladder that starts in one of the first few states. The hypothesis need not be whole.
inline Ladder highest_ladder(const Hypothesis& model, Guard& guard) {
  constexpr Id most_starts = 16;
  const auto step = [&](Id state, Id letter) {
    const bool is_internal = model.letters->kinds[letter] == LetterKind::internal;
    return is_internal ? model.moves[model.move_of(state, none, letter)].target : none;
  };
  Ladder best;
  for (Id start = 0; start < most_starts && start < model.states.size(); ++start) {
    for (Id up = 0; up < model.letters->inputs; ++up) {
      for (Id down = 0; down < model.letters->inputs; ++down) {
        Ladder ladder{start, up, down};
        // With each step undone, the first state to come twice is the start or the one just left.
        Id state = start;
        for (Id next = step(state, up); next != none && next != start && next != state && step(next, down) == state;) {
          ++ladder.height;
          state = next;
          next = step(state, up);
        }
        guard.tick(1 + ladder.height);
        if (ladder.height > best.height && step(state, up) != start) best = ladder;
      }
    }
  }
  return best;
}

/// Whether the system tells `height` steps up the ladder from one more, on its way down again.
inline bool counts_to(std::size_t height, const Ladder& ladder, Teacher& teacher, Builder& builder) {
  const Hypothesis& model = builder.hypothesis();
  const Ids sign = builder.word_between(ladder.state, model.moves[model.move_of(ladder.state, none, ladder.up)].target);
  const Id foot = teacher.ask(builder.entry_node(ladder.state), builder.state_word(ladder.state));
  const auto last_answer = [&](std::size_t ups) {
    const Id top = teacher.ask(foot, Ids(ups, ladder.up));
    return teacher.answer_at(teacher.ask(teacher.ask(top, Ids(height, ladder.down)), sign));
  };
  return last_answer(height) != last_answer(height + 1);
}

}  // namespace vconf::detail::learner
