#pragma once

// Mutants by the book: each is a whole model, and a test is run on it as on a black box.

#include <optional>
#include <string>
#include <vector>

#include "support/ioco_reference.hpp"
#include "vconf/testing/test_suite.hpp"

namespace support {

using Moves = std::vector<vconf::Transition<>>;

inline vconf::Model<> with_moves(const vconf::Model<>& spec, const Moves& moves) {
  vconf::Model<> model(spec.kind(), spec.alphabet());
  for (const auto& state : spec.initial_states()) model.add_initial(state);
  for (const auto& move : moves) model.add(move);
  return model;
}

inline bool is_output_of(const vconf::Model<>& spec, const std::optional<std::string>& letter) {
  return letter && spec.alphabet().direction_of(*letter) == vconf::Direction::output;
}

/// What one move may wrongly be.
inline Moves wrong_forms(const vconf::Model<>& spec, const vconf::Transition<>& move) {
  Moves forms;
  for (const auto& state : spec.states()) forms.emplace_back(move).target = state;
  if (move.kind == vconf::MoveKind::call || move.kind == vconf::MoveKind::return_) {
    for (const auto& symbol : spec.stack_symbols()) forms.emplace_back(move).symbol = symbol;
  }
  if (move.kind == vconf::MoveKind::return_) forms.emplace_back(move).symbol = vconf::bottom;
  std::erase(forms, move);
  return forms;
}

inline Moves extra_moves(const vconf::Model<>& spec) {
  Moves extras;
  for (const auto& state : spec.states()) {
    for (const auto& letter : spec.alphabet().letters()) {
      const auto kind = spec.alphabet().kind_of(letter);
      if (kind == vconf::LetterKind::return_) extras.push_back({state, vconf::MoveKind::return_, letter, {}, state});
      if (!is_output_of(spec, letter)) continue;
      if (kind == vconf::LetterKind::return_) {
        for (const auto& top : spec.stack_symbols())
          extras.push_back({state, vconf::MoveKind::return_, letter, top, state});
      } else if (kind == vconf::LetterKind::call) {
        const std::string pushed = spec.stack_symbols().empty() ? "new" : spec.stack_symbols().front();
        extras.push_back({state, vconf::MoveKind::call, letter, pushed, state});
      } else {
        extras.push_back({state, vconf::MoveKind::internal, letter, {}, state});
      }
    }
  }
  for (const auto& move : spec.transitions()) {
    std::erase_if(extras, [&](const auto& extra) {
      return extra.source == move.source && extra.letter == move.letter &&
             (move.kind != vconf::MoveKind::return_ || extra.symbol == move.symbol);
    });
  }
  return extras;
}

/// The manual's list of single faults, each as a model of its own.
inline std::vector<vconf::Model<>> all_mutants(const vconf::Model<>& spec) {
  std::vector<vconf::Model<>> mutants;
  const auto add = [&](Moves moves, const vconf::Transition<>& extra) {
    moves.push_back(extra);
    mutants.push_back(with_moves(spec, moves));
  };
  for (const auto& move : spec.transitions()) {
    Moves others = spec.transitions();
    std::erase(others, move);
    for (const auto& form : wrong_forms(spec, move)) add(others, form);
    if (is_output_of(spec, move.letter)) mutants.push_back(with_moves(spec, others));
  }
  for (const auto& extra : extra_moves(spec)) add(spec.transitions(), extra);
  return mutants;
}

/// Whether the test can fail when it is run on a black box: it only gives inputs and watches what comes out.
inline bool can_fail(const vconf::TestCase<>& test, const Observed& box, const Observed& spec) {
  auto box_now = box.start();
  auto spec_now = spec.start();
  for (const auto& step : test.steps) {
    const std::string letter = step.value_or("delta");
    if (!spec.is_input(letter) && has_wrong_output(box, box_now, spec, spec_now)) return true;
    box_now = box.after(box_now, letter);
    spec_now = spec.after(spec_now, letter);
    if (box_now.empty()) return false;
  }
  return has_wrong_output(box, box_now, spec, spec_now);
}

}  // namespace support
