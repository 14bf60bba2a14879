#pragma once

// Words on which the hypothesis is wrong: finding one among those that were asked, and learning from it.

#include <algorithm>
#include <cstddef>
#include <optional>

#include "vconf/learn/detail/builder.hpp"

namespace vconf::detail::learner {

/// A word in the teacher's tree whose last answer, and no earlier one, the hypothesis gets wrong. Linear in the tree.
inline std::optional<Ids> unexplained_word(const Teacher& teacher, const Hypothesis& model, Guard& guard) {
  struct Place {
    Id state = 0;
    /// The move on top of the stack, and the node from which it was made.
    Id top = none;
    Id caller = none;
  };
  const WordTree& tree = teacher.tree();
  Array<Place> places(tree.size());
  for (Id node = Teacher::root + 1; node < tree.size(); ++node) {
    guard.tick();
    Place place = places[tree[node].parent];
    const Id number = model.move_of(place.state, place.top, tree[node].input);
    const Hypothesis::Move& move = model.moves[number];
    if (move.answer != tree[node].answer) return tree.word_of(node);
    if (move.call != none) place = places[place.caller];
    if (teacher.letters().is_call(move.letter)) place = {none, number, tree[node].parent};
    place.state = move.target;
    places[node] = place;
  }
  return std::nullopt;
}

/// Finds the move to blame for a word whose last answer, and no earlier one, the hypothesis gets wrong.
///
/// A configuration spells a word: an entry's, then the words and calls of the frames above it, then the state's. It
/// starts from the highest entry that the rest of the counterexample does not return from. With that word in place of
/// the empty prefix the last answer is the system's, and in place of all but the last letter it is the hypothesis's. So
/// somewhere between, one move changes it (after Rivest and Schapire, 1993).
class Blame {
 public:
  /// The references must outlive it.
  Blame(Teacher& teacher, Builder& builder, IdSpan word)
      : teacher_(&teacher), builder_(&builder), model_(&builder.hypothesis()), word_(word) {
    floors_.push_back(0);
    for (const Id letter : word) {
      const bool pops = teacher.letters().is_return(letter) && floors_.back() > 0;
      floors_.push_back(floors_.back() + (teacher.letters().is_call(letter) ? 1 : 0) - (pops ? 1 : 0));
    }
    for (std::size_t at = word.size(); at-- > 0;) floors_[at] = std::min(floors_[at], floors_[at + 1]);
  }

  /// Corrects one move, mostly by giving the hypothesis a new state or entry. Returns the word that tells the move's
  /// new target from its old one, which is empty if the move's own answer was wrong.
  Ids correct() {
    std::size_t wrong = 0;
    std::size_t right = word_.size() - 1;
    const Id last = model_->move_of(after(right), word_.back());
    if (!builder_->confirm_answer(last)) return {};
    const Id expected = model_->moves[last].answer;
    // The fault mostly lies near the end, where the questions are also shortest.
    for (std::size_t stride = 1; right - wrong > 1; stride *= 2) {
      const std::size_t at = right - std::min(stride, (right - wrong) / 2);
      (teacher_->answer_at(teacher_->ask(spelled(at), word_.subspan(at))) == expected ? right : wrong) = at;
    }
    Ids sign(word_.subspan(right));
    const Id moved = teacher_->step(spelled(wrong), word_[wrong]);
    teacher_->ask(moved, sign);
    teacher_->ask(spelled(right), sign);
    // A sign is asked again and again, so a shorter one is worth one try.
    if (Ids shorter = without_loops(after(right), sign); shorter.size() < sign.size() && sign.size() > 2) {
      const Id answer = teacher_->answer_at(teacher_->ask(moved, shorter));
      if (answer != teacher_->answer_at(teacher_->ask(spelled(right), shorter))) sign = std::move(shorter);
    }
    builder_->split(model_->move_of(after(wrong), word_[wrong]), context_of(after(right), floors_[right]), sign);
    return sign;
  }

 private:
  [[nodiscard]] Hypothesis::Configuration after(std::size_t length) const {
    Hypothesis::Configuration at;
    for (const Id letter : word_.first(length)) model_->take(at, model_->move_of(at, letter));
    return at;
  }

  /// The word less each well-matched stretch, before its last letter, that leads from a state back to it.
  [[nodiscard]] Ids without_loops(Hypothesis::Configuration at, IdSpan word) const {
    Ids kept;
    Array<IdPair> places;
    places.push_back({at.state, static_cast<Id>(at.stack.size())});
    for (const Id letter : word.first(word.size() - 1)) {
      model_->take(at, model_->move_of(at, letter));
      const IdPair place{at.state, static_cast<Id>(at.stack.size())};
      kept.push_back(letter);
      for (std::size_t end = kept.size(); end > 0 && places[end - 1].second >= place.second; --end) {
        if (places[end - 1] == place) kept.truncate(end - 1);
      }
      places.truncate(kept.size());
      places.push_back(place);
    }
    kept.push_back(word.back());
    return kept;
  }

  /// The node of what the configuration spells, less the state's word.
  Id context_of(const Hypothesis::Configuration& at, Id floor) {
    Id node = builder_->entry_node(floor < at.stack.size() ? model_->moves[at.stack[floor]].source : at.state);
    for (const Id call : IdSpan(at.stack).subspan(floor)) {
      node = teacher_->ask(node, builder_->state_word(model_->moves[call].source));
      node = teacher_->step(node, model_->moves[call].letter);
    }
    return node;
  }

  /// The node of the word that the configuration after so many letters spells.
  Id spelled(std::size_t length) {
    const Hypothesis::Configuration at = after(length);
    return teacher_->ask(context_of(at, floors_[length]), builder_->state_word(at.state));
  }

  Teacher* teacher_;
  Builder* builder_;
  const Hypothesis* model_;
  IdSpan word_;
  /// For each prefix, the least depth of the stack from there on.
  Ids floors_;
};

}  // namespace vconf::detail::learner
