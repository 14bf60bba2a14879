#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "vconf/detail/dice.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/learn/detail/builder.hpp"
#include "vconf/learn/detail/walker.hpp"

namespace vconf::detail::learner {

/// Looks for a word on which the hypothesis is wrong. A *probe* takes one move, then a few random letters, and then a
/// word that tells the state reached from others. The moves take turns, in rounds. A *dive* goes down the stack and up
/// again.
class Tester {
 public:
  /// The references must outlive it.
  Tester(Teacher& teacher, const Builder& builder, Dice& dice, Guard& guard, std::size_t depth)
      : teacher_(&teacher),
        builder_(&builder),
        model_(&builder.hypothesis()),
        dice_(&dice),
        walker_(teacher, builder.hypothesis(), dice, guard),
        depth_(depth) {}

  /// The most calls that were pending in a test of this hypothesis.
  [[nodiscard]] std::size_t deepest() const { return walker_.deepest(); }

  /// Takes in a word that has shown a new state.
  void add_sign(Ids sign) { signs_.push_back(std::move(sign)); }

  /// Needed for each new hypothesis.
  void begin() {
    walker_.begin();
    rounds_.resize(model_->moves.size(), round_ - std::min(round_, catch_up));
    is_trap_ = Array<bool>(model_->states.size(), true);
    moves_.clear();
    due_.clear();
    has_calls_ = false;
    for (Id move = 0; move < model_->moves.size(); ++move) {
      const Hypothesis::Move& it = model_->moves[move];
      if (it.target == none || !model_->is_current(move)) continue;
      if (it.target != it.source) is_trap_[it.source] = false;
      has_calls_ = has_calls_ || model_->letters->is_call(it.letter);
      moves_.push_back(move);
    }
    find_lookalikes();
  }

  /// One test. It gives a word whose last answer, and no earlier one, the hypothesis gets wrong.
  std::optional<Ids> test() {
    if (moves_.empty()) return std::nullopt;
    const std::uint64_t before = walker_.steps();
    if (has_calls_ && depth_ > 0 && dive_steps_ * 100 < before * dive_percent && before > steps_before_dives) {
      dive();
      dive_steps_ += walker_.steps() - before;
    } else {
      probe();
    }
    return walker_.counterexample();
  }

 private:
  static constexpr std::size_t catch_up = 8;
  static constexpr std::size_t dive_percent = 30;
  static constexpr std::size_t steps_before_dives = 200;
  static constexpr std::size_t longest_run = 200;

  bool chance(std::size_t percent) { return dice_->below(100) < percent; }

  /// Where two states differ only in what comes later, a third that the hypothesis lacks is likeliest to hide.
  void find_lookalikes() {
    SequenceTable<Id> looks;
    Ids look_of;
    Ids counts;
    for (const Hypothesis::State& state : model_->states) {
      Ids look(1, state.entry);
      for (Id letter = 0; letter < model_->letters->size(); ++letter) {
        look.push_back(model_->moves[state.first_move + letter].answer);
      }
      look_of.push_back(looks.intern(look));
      ++counts.grow_to(look_of.back());
    }
    has_lookalike_.clear();
    for (const Id look : look_of) has_lookalike_.push_back(counts[look] > 1);
  }

  [[nodiscard]] bool is_due(Id move) const { return model_->moves[move].target != none && rounds_[move] <= level_; }

  Id next_due() {
    while (true) {
      while (!due_.empty() && !is_due(due_.back())) due_.pop_back();
      if (!due_.empty()) return due_.back();
      level_ = none;
      for (const Id move : moves_) level_ = std::min(level_, rounds_[move]);
      round_ = std::max(round_, level_);
      for (const Id move : moves_) {
        if (!is_due(move)) continue;
        due_.push_back(move);
        std::swap(due_.back(), due_[dice_->below(due_.size())]);
      }
    }
  }

  /// A move that is due in this state under the present stack, or `none`.
  Id due_move_of(Id state) {
    const Id letters = model_->letters->size();
    const auto first = static_cast<Id>(dice_->below(letters));
    for (Id count = 0; count < letters; ++count) {
      const Id move = walker_.move_on((first + count) % letters, state);
      if (is_due(move)) return move;
    }
    return none;
  }

  /// Takes a move that is due, from where the system stands if that is cheaper than a restart.
  Id take_due_move() {
    const Id far = next_due();
    const Ids word = builder_->word_through(far);
    Id near = none;
    const auto is_goal = [&](Id state) { return (near = due_move_of(state)) != none; };
    if (teacher_->stands_at(walker_.node()) && walker_.length() < longest_run &&
        walker_.approach(is_goal, word.size() + 1)) {
      walker_.take(model_->moves[near].letter);
      return near;
    }
    if (walker_.has_parted()) return far;
    walker_.restart();
    walker_.take_all(word);
    return far;
  }

  /// A letter that changes the state is `moving` tenths as likely as one that does not. One that has seldom followed
  /// the last move is far likelier than one that often has.
  Id random_letter(std::size_t moving, bool steps_only = false) {
    Id letter = none;
    std::size_t total = 0;
    for (Id each = 0; each < model_->letters->size(); ++each) {
      const Id move = walker_.move_on(each);
      const Id target = model_->moves[move].target;
      if (target == none || (steps_only && !model_->is_step(move))) continue;
      std::size_t weight = is_trap_[target] ? 3 : moving;
      if (has_lookalike_[target]) weight *= 3;
      if (target == walker_.state()) weight = 10;
      const std::size_t staleness = 1 + std::size_t{walker_.times_after_last_move(each)};
      weight = std::max<std::size_t>(1, 64 * weight / staleness / staleness);
      total += weight;
      if (dice_->below(total) < weight) letter = each;
    }
    return letter;
  }

  Id random_letter_of(LetterKind kind) {
    Id letter = none;
    std::size_t count = 0;
    for (Id each = 0; each < model_->letters->size(); ++each) {
      if (model_->letters->kinds[each] != kind || model_->moves[walker_.move_on(each)].target == none) continue;
      if (dice_->below(++count) == 0) letter = each;
    }
    return letter;
  }

  void identify() {
    if (walker_.last_move() == none) return;
    const std::vector<Ids>& signs = !signs_.empty() && chance(20) ? signs_ : builder_->signs_after(walker_.last_move());
    if (signs.empty()) return walker_.take(random_letter(10));
    const Ids& first = signs[dice_->below(signs.size())];
    const Ids& second = signs[dice_->below(signs.size())];
    walker_.take_all(first.size() < second.size() ? second : first);
  }

  void probe() {
    const Id move = take_due_move();
    rounds_[move] += is_trap_[model_->moves[move].source] ? 4U : 2U;
    const std::size_t moving = chance(30) ? 10 : 40;
    const std::size_t mean = std::min<std::size_t>(30, 20 + (2 * round_));
    while (dice_->below(mean + 10) >= 10 && !(is_trap_[walker_.state()] && chance(30))) {
      walker_.take(random_letter(moving));
    }
    if (!has_lookalike_[walker_.state()] && !is_trap_[walker_.state()]) walker_.take(random_letter(moving));
    identify();
  }

  void dive() {
    walker_.restart();
    const std::size_t depth = chance(50) ? depth_ + 1 : 1 + dice_->below(depth_);
    for (std::size_t tries = 0; walker_.depth() < depth && tries < 8 * depth; ++tries) {
      while (chance(40)) walker_.take(random_letter(40, true));
      walker_.take(random_letter_of(LetterKind::call));
    }
    for (std::size_t tries = 0; walker_.depth() > 0 && tries < 8 * depth; ++tries) {
      while (chance(60)) walker_.take(random_letter(40, true));
      walker_.take(random_letter_of(LetterKind::return_));
      identify();
    }
  }

  Teacher* teacher_;
  const Builder* builder_;
  const Hypothesis* model_;
  Dice* dice_;
  Walker walker_;
  std::size_t depth_;
  std::vector<Ids> signs_;
  std::uint64_t dive_steps_ = 0;
  Ids moves_, due_;
  Array<std::size_t> rounds_;
  std::size_t round_ = 0;
  std::size_t level_ = 0;
  /// By state: whether no move leaves it, and whether another state gives the same answer to every letter.
  Array<bool> is_trap_, has_lookalike_;
  bool has_calls_ = false;
};

}  // namespace vconf::detail::learner
