#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "vconf/detail/dice.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/learn/detail/hypothesis.hpp"
#include "vconf/learn/detail/teacher.hpp"

namespace vconf::detail::learner {

/// Takes the system and the hypothesis along one word, until they answer differently.
class Walker {
 public:
  /// The references must outlive it.
  Walker(Teacher& teacher, const Hypothesis& model, Dice& dice, Guard& guard)
      : teacher_(&teacher), model_(&model), dice_(&dice), guard_(&guard) {}

  [[nodiscard]] Id node() const { return node_; }
  [[nodiscard]] Id state() const { return at_.state; }
  [[nodiscard]] std::size_t depth() const { return at_.stack.size(); }
  [[nodiscard]] std::size_t length() const { return length_; }
  /// The letters taken in all, and the most calls that were pending since begin().
  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] std::size_t deepest() const { return deepest_; }
  /// `none` at the start.
  [[nodiscard]] Id last_move() const { return last_move_; }
  [[nodiscard]] Id move_on(Id letter) const { return model_->move_of(at_, letter); }
  /// The move of a letter in another state, under the present stack.
  [[nodiscard]] Id move_on(Id letter, Id state) const { return model_->move_of(state, at_.top(), letter); }

  /// How often the last move has been followed by this letter, in any test.
  [[nodiscard]] Id times_after_last_move(Id letter) const {
    const Id count = last_move_ == none ? none : pair_counts_.find(last_move_, letter);
    return count == none ? 0 : count;
  }

  [[nodiscard]] bool has_parted() const { return parting_letter_ != none; }
  /// The word at whose last letter the two have parted, if they have.
  [[nodiscard]] std::optional<Ids> counterexample() const {
    if (!has_parted()) return std::nullopt;
    Ids word = teacher_->tree().word_of(node_);
    word.push_back(parting_letter_);
    return word;
  }

  /// Needed after the hypothesis has changed.
  void begin() {
    restart();
    deepest_ = 0;
  }

  void restart() {
    node_ = Teacher::root;
    at_.state = 0;
    at_.stack.clear();
    length_ = 0;
    last_move_ = parting_letter_ = none;
  }

  /// It passes over `none` and a letter that is not on offer, and does nothing once the two have parted.
  void take(Id letter) {
    guard_->tick();
    if (has_parted() || letter == none) return;
    ++steps_;
    const Id move = move_on(letter);
    const Id next = teacher_->step(node_, letter);
    if (teacher_->answer_at(next) != model_->moves[move].answer) {
      parting_letter_ = letter;
    } else if (next != Teacher::blocked) {
      node_ = next;
      if (last_move_ != none) pair_counts_.at(last_move_, letter) = times_after_last_move(letter) + 1;
      last_move_ = move;
      ++length_;
      model_->take(at_, move);
      deepest_ = std::max(deepest_, depth());
    }
  }

  void take_all(IdSpan word) {
    for (const Id letter : word) take(letter);
  }

  /// Goes to the nearest state that `is_goal`, if fewer than `reach` steps lead there. It leaves the
  /// stack alone. False if it does not arrive.
  bool approach(FunctionRef<bool, Id> is_goal, std::size_t reach) {
    const Id letters = model_->letters->size();
    routes_.clear();
    routes_.push_back({at_.state, none, none, 0});
    visits_.grow_to(at_.state) = ++visit_;
    for (Id at = 0; at < routes_.size() && routes_[at].length < reach; ++at) {
      guard_->tick(letters);
      if (is_goal(routes_[at].state)) return take_route(at);
      const auto first = static_cast<Id>(dice_->below(letters));
      for (Id count = 0; count < letters; ++count) {
        const Id letter = (first + count) % letters;
        const Id move = model_->move_of(routes_[at].state, none, letter);
        if (!model_->is_step(move)) continue;
        const Id target = model_->moves[move].target;
        if (std::exchange(visits_.grow_to(target), visit_) == visit_) continue;
        routes_.push_back({target, at, letter, routes_[at].length + 1});
      }
    }
    return false;
  }

 private:
  struct Route {
    Id state, from, letter, length;
  };

  bool take_route(Id end) {
    Ids word;
    for (Id at = end; at != 0; at = routes_[at].from) word.push_back(routes_[at].letter);
    std::reverse(word.begin(), word.end());
    take_all(word);
    return !has_parted();
  }

  Teacher* teacher_;
  const Hypothesis* model_;
  Dice* dice_;
  Guard* guard_;
  Id node_ = Teacher::root;
  Hypothesis::Configuration at_;
  std::size_t length_ = 0;
  std::size_t deepest_ = 0;
  std::uint64_t steps_ = 0;
  Id last_move_ = none;
  Id parting_letter_ = none;
  PairMap pair_counts_;
  Array<Route> routes_;
  /// For each state, the last search that met it.
  Array<std::size_t> visits_;
  std::size_t visit_ = 0;
};

}  // namespace vconf::detail::learner
