#pragma once

// The ways in which a tester can lead a dialogue along given steps.

#include <fmt/format.h>

#include <cstddef>
#include <span>
#include <string>

#include "vconf/testing/detail/run/dialogue.hpp"

namespace vconf::detail::runner {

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
  dialogue.finish();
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
      if (!decides || dialogue.has_left_spec()) return dialogue.give_up(other_choice(dialogue, at, step, instead));
      return dialogue.finish();
    }
    if (!dialogue.is_input(step)) continue;
    // A system cannot refuse an input, so a word that is wrong by its inputs alone says nothing about it.
    if (leaves_spec && at >= only_inputs_from) return dialogue.give_up(open_input_text(dialogue, at, step));
    dialogue.send(step);
  }
  if (dialogue.is_order_in_doubt() && !dialogue.has_left_spec()) {
    return dialogue.give_up("all of the word was seen, but the system may have seen its letters in another order");
  }
  throw SystemFailure(FailureKind::forbidden_word, "went through all of a word that must never happen");
}

/// Sends the same input, or listens in the same place, but takes any legal answer. It gives false for an input that
/// could not be sent.
inline bool imitate(Dialogue& dialogue, Id step) {
  if (!dialogue.is_input(step)) {
    if (step == quiet_step || dialogue.allows_output()) dialogue.listen();
    return true;
  }
  for (std::size_t heard = 0; heard < Dialogue::most_outputs_in_a_row; ++heard) {
    if (dialogue.listen_before_input() != none) continue;
    if (dialogue.allows(step)) {
      dialogue.send(step);
      return true;
    }
    // A tester that does not listen first may yet have to, before this input is allowed.
    if (!dialogue.may_interrupt() || !dialogue.allows_output() || dialogue.listen() == quiet_step) break;
  }
  return false;
}

}  // namespace vconf::detail::runner
