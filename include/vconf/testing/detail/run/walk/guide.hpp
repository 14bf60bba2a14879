#pragma once

// Leads a system to moves of the specification. The system may choose another legal way at any output, so the guide
// plans afresh when it does, and in the end stops asking for what the system never does.

#include <algorithm>
#include <cstddef>
#include <exception>
#include <optional>
#include <span>
#include <unordered_map>

#include "vconf/detail/dice.hpp"
#include "vconf/testing/detail/run/dialogue.hpp"
#include "vconf/testing/detail/run/scripts.hpp"
#include "vconf/testing/detail/run/walk/route_search.hpp"

namespace vconf::detail::runner {

/// The walk has as many steps as it may.
struct OutOfSteps : std::exception {};

class Guide {
 public:
  Guide(Dice dice, std::size_t max_length, bool may_interrupt)
      : dice_(dice), max_length_(max_length), may_interrupt_(may_interrupt) {}

  /// What it has learned of the system lasts from one dialogue to the next.
  void enter(Dialogue& dialogue) { dialogue_ = &dialogue; }
  [[nodiscard]] Dialogue& dialogue() const { return *dialogue_; }
  Dice& dice() { return dice_; }

  [[nodiscard]] std::size_t steps_left() const { return max_length_ - std::min(max_length_, dialogue_->length()); }
  [[nodiscard]] bool avoids_moves() const { return avoids_moves_; }

  /// Changes the sample of letters that a position offers.
  void draw_values(const Positions& positions, Id position) {
    constexpr std::size_t most_symbols = 64;
    Specification& spec = positions.spec();
    if (spec.traits().has_values) spec.draw_values(dice_.below(none), positions.symbols(position, most_symbols));
  }
  void draw_values() { draw_values(dialogue_->positions(), dialogue_->position()); }

  Plan plan(Positions& positions, Id from, Goal goal) {
    const auto is_avoided = [this](Id number) {
      const auto found = avoids_moves_ ? refusals_.find(number) : refusals_.end();
      return found != refusals_.end() && found->second >= most_refusals;
    };
    // Other values may open a way that these do not.
    for (std::size_t draws = positions.spec().traits().has_values ? most_draws : 1;; --draws) {
      draw_values(positions, from);
      Plan found = RouteSearch(positions, {may_interrupt_, is_avoided}, goal, dice_).from(from);
      if (found.route || found.has_given_up || draws == 1) return found;
    }
  }

  /// Gives the route by which it met the goal, if it did. `before_last` is called before the move that does.
  std::optional<Route> reach(Goal goal, FunctionRef<void, Id> before_last = {}) {
    for (std::size_t tries = 0; tries < most_tries; ++tries) {
      std::optional<Route> route = plan(dialogue_->positions(), dialogue_->position(), goal).route;
      if (!route || follow(*route, before_last)) return route;
    }
    return std::nullopt;
  }

  /// False if the system went another way.
  bool follow(const Route& route, FunctionRef<void, Id> before_last = {}) {
    Id number = none;
    for (const Leg& leg : route) {
      if (leg.number != none) number = leg.number;
      if (leg.letter == silent_letter) continue;
      if (before_last && &leg == &route.back()) before_last(leg.letter);
      if (!take(leg.letter)) {
        note_refusal(number);
        return false;
      }
    }
    for (const Leg& leg : route) refusals_.erase(leg.number);
    return true;
  }

  /// Sends the inputs of a word, and takes whichever answers come. False if one of them could not be sent.
  bool play(std::span<const Id> word) {
    return std::all_of(word.begin(), word.end(), [this](Id step) {
      check_length();
      return imitate(*dialogue_, step);
    });
  }

  /// Takes the outputs that the system owes, or the first few if they have no end.
  void settle() {
    constexpr std::size_t most_outputs = 32;
    for (std::size_t heard = 0; heard < most_outputs && dialogue_->owes_output(); ++heard) {
      check_length();
      if (dialogue_->listen() == quiet_step) return;
    }
  }

 private:
  /// A move that is refused this often in a row is not asked for again.
  static constexpr std::size_t most_refusals = 8;
  static constexpr std::size_t most_tries = 200;
  static constexpr std::size_t most_draws = 8;

  void check_length() const {
    if (steps_left() == 0) throw OutOfSteps();
  }

  bool take(Id letter) {
    check_length();
    if (dialogue_->is_input(letter)) {
      if (dialogue_->listen_before_input() != none || !dialogue_->allows(letter)) return false;
      dialogue_->send(letter);
      return true;
    }
    const Id heard = dialogue_->listen();
    // The values of an output may be the system's to choose.
    Specification& spec = dialogue_->spec();
    return heard == letter ||
           (spec.traits().has_values && heard != quiet_step && spec.family_of(heard) == spec.family_of(letter));
  }

  void note_refusal(Id number) {
    // A silence is slow to wait for.
    const bool was_silent = dialogue_->length() > 0 && dialogue_->trace().back() == quiet_step;
    refusals_[number] += was_silent ? 2 : 1;
    if (refusals_[number] >= most_refusals) avoids_moves_ = true;
  }

  Dialogue* dialogue_ = nullptr;
  Dice dice_;
  std::size_t max_length_;
  bool may_interrupt_;
  /// By the number of the move.
  std::unordered_map<Id, std::size_t> refusals_;
  bool avoids_moves_ = false;
};

}  // namespace vconf::detail::runner
