#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/block.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/model/automaton.hpp"
#include "vconf/model/error.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// Any Automaton as a machine. States and symbols are numbered as they are met; moves are never stored.
template <Automaton A>
class Implicit final : public Machine {
 public:
  /// The automaton must outlive the machine.
  explicit Implicit(const A& automaton) : automaton_(&automaton), alphabet_(automaton.alphabet()) {
    for (const auto& state : automaton.initial_states()) initial_.push_back(state_id(state));
  }

  [[nodiscard]] const Interner<StateOf<A>>& states() const { return states_; }
  [[nodiscard]] const Interner<StackOf<A>>& symbols() const { return symbols_; }

  std::span<const Id> initial() override { return initial_; }
  bool is_final(Id state) override { return automaton_->is_final(states_[state]); }
  [[nodiscard]] bool has_silent_moves() const override { return true; }

  Edges steps(Id state, Id letter) override {
    poll_limits(work_of_a_question);
    steps_.clear();
    // A copy, since the automaton's range may refer to it while states_ grows.
    const StateOf<A> source = states_[state];
    for (const InternalMove<LetterOf<A>, StateOf<A>>& move : automaton_->internal_moves(source)) {
      const Id id = move.letter ? letter_id(*move.letter, LetterKind::internal) : silent_letter;
      if (letter == any_letter || letter == id) steps_.push_back({id, none, state_id(move.target)});
    }
    if (letter == silent_letter) return steps_;
    for (const CallMove<LetterOf<A>, StateOf<A>, StackOf<A>>& move : automaton_->call_moves(source)) {
      const Id id = letter_id(move.letter, LetterKind::call);
      if (letter != any_letter && letter != id) continue;
      steps_.push_back({id, symbol_id(move.push), state_id(move.target)});
    }
    return steps_;
  }

  Edges returns(Id state, Id top, Id letter) override {
    poll_limits(work_of_a_question);
    returns_.clear();
    const StateOf<A> source = states_[state];
    std::optional<StackOf<A>> symbol{};
    if (top != bottom_symbol) symbol.emplace(symbols_[top]);
    for (const ReturnMove<LetterOf<A>, StateOf<A>>& move : automaton_->return_moves(source, symbol)) {
      const Id id = letter_id(move.letter, LetterKind::return_);
      if (letter == any_letter || letter == id) returns_.push_back({id, top, state_id(move.target)});
    }
    return returns_;
  }

 private:
  /// The automaton may take any time to answer, so the limits are looked at after a few questions.
  static constexpr std::size_t work_of_a_question = 512;

  Id state_id(const StateOf<A>& state) { return intern(states_, state); }
  Id symbol_id(const StackOf<A>& symbol) { return intern(symbols_, symbol); }

  template <Label T>
  Id intern(Interner<T>& labels, const T& label) {
    poll_limits(1);
    const Id known = labels.size();
    const Id id = labels.intern(label);
    if (id == known) label_bytes_.add(sizeof(T));
    return id;
  }

  [[nodiscard]] Id letter_id(const LetterOf<A>& letter, LetterKind kind) const {
    poll_limits(1);
    const std::optional<Id> id = alphabet_.index_of(letter);
    if (!id || alphabet_.kind_of(letter) != kind) {
      throw ModelError(fmt::format("an automaton uses '{}' as {}, which its alphabet() does not list",
                                   label_text(letter), a_kind(kind)));
    }
    return *id;
  }

  const A* automaton_;
  Alphabet<LetterOf<A>> alphabet_;
  OtherBytes label_bytes_;
  Interner<StateOf<A>> states_;
  Interner<StackOf<A>> symbols_;
  Array<Id> initial_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

}  // namespace vconf::detail
