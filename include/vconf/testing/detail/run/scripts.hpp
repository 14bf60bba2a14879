#pragma once

// The ways in which a tester can lead a dialogue.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>
#include <string>
#include <vector>

#include "vconf/detail/dice.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/testing/detail/run/dialogue.hpp"

namespace vconf::detail {

/// What the system did in place of a step, or `none` if it went along. An input is left for the caller to send.
inline Id deviation_from(Dialogue& dialogue, Id step) {
  if (dialogue.is_input(step)) return dialogue.listen_before_input();
  const Id seen = dialogue.listen();
  return seen == step ? none : seen;
}

inline std::string other_choice(const Dialogue& dialogue, std::size_t at, Id step, Id instead) {
  return fmt::format(
      "at step {} the test {} {}, but the system chose {}, which {}", at + 1,
      dialogue.is_input(step) ? "sends" : "waits for", dialogue.text_of(step), dialogue.text_of(instead),
      dialogue.has_left_spec() ? "is outside the specification; a 'never' test does not judge that" : "is allowed");
}

inline std::string open_input_text(const Dialogue& dialogue, std::size_t at, Id input) {
  return fmt::format("at step {} the specification leaves the input {} open", at + 1, dialogue.text_of(input));
}

/// A test of the kind `steer`.
inline void steer_along(Dialogue& dialogue, std::span<const Id> steps) {
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const Id step = steps[at];
    if (const Id instead = deviation_from(dialogue, step); instead != none) {
      dialogue.give_up(other_choice(dialogue, at, step, instead));
      break;
    }
    if (!dialogue.is_input(step)) continue;
    if (!dialogue.allows(step)) {
      dialogue.give_up(open_input_text(dialogue, at, step));
      break;
    }
    dialogue.send(step);
  }
  dialogue.hear_out();
}

/// A test of the kind `never`. It passes if the system does something legal at the word's end, or where the word leaves
/// the specification.
inline void provoke(Dialogue& dialogue, std::span<const Id> steps) {
  dialogue.tolerate_outputs();
  std::size_t only_inputs_from = steps.size();
  while (only_inputs_from > 0 && dialogue.is_input(steps[only_inputs_from - 1])) --only_inputs_from;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const Id step = steps[at];
    const bool leaves_spec = !dialogue.has_left_spec() && !dialogue.allows(step);
    if (const Id instead = deviation_from(dialogue, step); instead != none) {
      const bool decides = !dialogue.is_input(step) && (leaves_spec || at + 1 == steps.size());
      if (!decides || dialogue.has_left_spec()) dialogue.give_up(other_choice(dialogue, at, step, instead));
      return;
    }
    if (!dialogue.is_input(step)) continue;
    // A system cannot refuse an input, so a word that is wrong by its inputs alone says nothing about it.
    if (leaves_spec && at >= only_inputs_from) return dialogue.give_up(open_input_text(dialogue, at, step));
    dialogue.send(step);
  }
  throw SystemFailure(FailureKind::forbidden_word, "went through all of a word that must never happen");
}

/// Sends the same inputs and listens in the same places, but takes any legal answer. It stops at an input that the
/// specification leaves open.
inline void imitate(Dialogue& dialogue, std::span<const Id> steps) {
  for (const Id step : steps) {
    if (dialogue.is_input(step)) {
      for (std::size_t heard = 0; dialogue.listen_before_input() != none;) {
        if (++heard == Dialogue::most_outputs_in_a_row) return;
      }
      if (!dialogue.allows(step)) return;
      dialogue.send(step);
    } else if (step == dialogue.delta() || dialogue.allows_output()) {
      dialogue.listen();
    }
  }
  dialogue.hear_out();
}

/// A walk depends on the seed and its own number alone, so it is the same in any shard.
inline void wander(Dialogue& dialogue, const RunWalkOptions& walks, std::size_t number) {
  // Waiting out a silence is slow, but shows outputs that come late or unasked.
  constexpr std::size_t odds_of_a_pause = 32;
  Dice dice(mix(walks.seed) + number);
  const std::size_t depth = dice.below(std::min(walks.depth, max_table_size) + 1);
  std::vector<Id> calls;
  while (dialogue.length() < walks.length) {
    if (dialogue.inputs().empty() || dice.below(dialogue.allows_output() ? 2 : odds_of_a_pause) == 0) {
      if (dialogue.listen() == dialogue.delta() && dialogue.inputs().empty()) return;
    } else if (dialogue.listen_before_input() == none) {
      calls.clear();
      if (dialogue.depth() < depth && dice.below(3) == 0) {
        std::ranges::copy_if(dialogue.inputs(), std::back_inserter(calls),
                             [&](Id input) { return dialogue.kind_of(input) == LetterKind::call; });
      }
      const std::span<const Id> choices = calls.empty() ? dialogue.inputs() : calls;
      dialogue.send(choices[dice.below(choices.size())]);
    }
  }
  dialogue.hear_out();
}

}  // namespace vconf::detail
