#pragma once

// Tests the stack at every depth up to some limit. At each it makes a call, changes the state, returns, and goes on to
// an output that would differ if the return had not used what the call pushed. Then it comes down in the same way.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/testing/detail/run/walk/foresight.hpp"
#include "vconf/testing/detail/run/walk/guide.hpp"

namespace vconf::detail::runner {

/// A route to a call that leaves the stack this deep.
template <std::invocable<Goal> Use>
auto with_depth_goal(std::size_t depth, Use use) {
  const auto is_met = [depth](const Move& move, Id from) { return move.effect == Effect::push && from + 1 >= depth; };
  return use(Goal{is_met, true});
}

class Dive {
 public:
  /// Some inputs hide a fault that others show, and some lead where there is no way back. So the dives of a run differ
  /// in what they send besides calls and returns: round 0 only queries and what a test needs, round 1 everything, and
  /// each later round a random half of the families.
  Dive(Guide& guide, std::size_t depth, std::size_t round)
      : guide_(&guide),
        dialogue_(&guide.dialogue()),
        foresight_(dialogue_->positions(), guide.dice()),
        depth_(depth),
        round_(round),
        halves_(guide.dice().below(none)) {}

  /// Climbs a level at a time. It gives the level that it got to, which a poor choice of calls may keep low.
  std::size_t sweep() {
    std::size_t level = 0;
    for (; level <= depth_ && climb_to(level); ++level) {
      if (can_spare_steps(depth_ - level)) examine_level();
    }
    descend(false);
    return level - 1;
  }

  /// Goes straight to a depth, and does all its testing on the way down.
  void plunge(std::size_t depth) {
    with_depth_goal(depth, [this](Goal goal) { guide_->reach(goal); });
    descend(true);
  }

 private:
  static constexpr std::size_t most_calls = 3;
  static constexpr std::size_t most_returns = 3;
  static constexpr std::size_t most_internals = 8;
  static constexpr IdPair any_sort{none, none};

  [[nodiscard]] Id position() const { return dialogue_->position(); }
  [[nodiscard]] Positions& positions() const { return dialogue_->positions(); }

  [[nodiscard]] bool may_use(Id input) const {
    return round_ < 2 || mix(halves_ + dialogue_->spec().family_of(input)) % 2 == 0;
  }

  /// A walk of bounded length keeps enough steps to climb the rest of the way.
  [[nodiscard]] bool can_spare_steps(std::size_t levels_left) const {
    constexpr std::size_t steps_to_climb = 3;
    constexpr std::size_t steps_to_examine = 30;
    return levels_left == 0 ||
           guide_->steps_left() / steps_to_climb > levels_left + (steps_to_examine / steps_to_climb);
  }

  bool climb_to(std::size_t level) {
    // The system may come down by itself, through outputs that return.
    for (std::size_t calls = 0; dialogue_->depth() < level; ++calls) {
      if (calls > 2 * level) return false;
      if (round_ > 0 && !dialogue_->owes_output() && can_spare_steps(depth_ - level)) prepare_new_symbol();
      if (!call_somehow()) return false;
    }
    return true;
  }

  bool call_somehow() {
    return with_depth_goal(dialogue_->depth() + 1, [this](Goal goal) { return guide_->reach(goal).has_value(); });
  }

  /// A return that takes the wrong one of two symbols shows only if they differ.
  void prepare_new_symbol() {
    const Id top = positions().top(position());
    const auto score = [&](Id end) -> std::size_t {
      const Array<Id> symbols = foresight_.pushed_symbols(end);
      return !symbols.empty() && symbols[0] != top ? 1 : 0;
    };
    guide_->play(foresight_.best_prelude(position(), [this](Id input) { return may_use(input); }, score));
  }

  void examine_level() {
    const std::size_t level = dialogue_->depth();
    guide_->settle();
    tour(round_ == 0 ? Tour::queries : Tour::all);
    const Array<Id> calls = foresight_.one_of_each(position(), LetterKind::call, most_calls);
    if (calls.empty() && call_somehow()) leave(any_sort);
    for (const Id call : calls) {
      Array<Id> word;
      const Id inside = foresight_.exchange(position(), call, word);
      if (inside == none) continue;
      // A refused call that nothing pops would count as a level, although the system has gone no deeper.
      if (foresight_.falls_to_else(position(), call) && foresight_.inputs(inside, LetterKind::return_).empty())
        continue;
      for (const IdPair sort : returns_at(inside)) {
        if (dialogue_->depth() == level && guide_->play(word) && dialogue_->depth() > level) leave(sort);
      }
    }
  }

  /// Some sorts of return, in a random order. There is always one.
  Array<IdPair> returns_at(Id inside) {
    Array<IdPair> sorts;
    for (const Id letter : foresight_.one_of_each(inside, LetterKind::return_, most_returns)) {
      sorts.push_back(foresight_.sort_of(inside, letter));
    }
    if (sorts.empty()) sorts.push_back(any_sort);
    return sorts;
  }

  /// A return of this sort, or else of its family, or `none`. Best is one that would be of another sort under the
  /// symbol below the top, as a closing tag with the outer tag's name is.
  Id return_like(IdPair sort, Id inside) {
    const Id mistaken = positions().with_top_from_below(inside);
    Id found = none;
    int best = 0;
    for (const Id letter : foresight_.inputs(inside, LetterKind::return_)) {
      const IdPair own = foresight_.sort_of(inside, letter);
      int merit = own.first == sort.first ? 1 : 0;
      if (sort == any_sort || own == sort) merit = foresight_.sort_of(mistaken, letter) == own ? 2 : 3;
      if (merit <= best) continue;
      found = letter;
      best = merit;
    }
    return found;
  }

  enum class Tour : std::uint8_t { queries, changes, all };

  /// Sends one internal input of each sort.
  void tour(Tour which) {
    guide_->draw_values();
    Array<Id> inputs;
    for (const Id input : foresight_.inputs(position(), LetterKind::internal)) {
      Array<Id> word;
      const bool is_query = foresight_.exchange(position(), input, word) == position();
      if (is_query ? which != Tour::changes : which != Tour::queries && may_use(input)) inputs.push_back(input);
    }
    for (const Id input : foresight_.one_of_each(position(), inputs, most_internals)) {
      Array<Id> word;
      if (foresight_.is_harmless(position(), foresight_.exchange(position(), input, word))) guide_->play(word);
    }
  }

  /// Returns from the latest call, if it can by a letter of this sort, and shows where that led.
  bool leave(IdPair sort) {
    guide_->settle();
    const std::size_t depth = dialogue_->depth();
    if (depth == 0) return false;
    if (round_ > 0) tour(Tour::changes);
    guide_->draw_values();
    const auto score = [&](Id end) -> std::size_t {
      const Id letter = return_like(sort, end);
      return letter == none ? 0 : 1 + foresight_.rivals(end, letter).size();
    };
    guide_->play(foresight_.best_prelude(position(), [this](Id input) { return may_use(input); }, score));

    Array<Id> rivals;
    std::size_t followed = 0;
    const auto note_rivals = [&](Id letter) {
      rivals = foresight_.rivals(position(), letter);
      followed = dialogue_->length() + 1;
    };
    const auto pops = [depth](const Move& move, Id from) {
      return move.effect == Effect::pop && from > 0 && from <= depth;
    };
    const Id letter = dialogue_->owes_output() ? none : return_like(sort, position());
    const bool is_direct = letter != none && guide_->follow(Route(1, {letter, none}), note_rivals);
    if (!is_direct && !guide_->reach({pops}, note_rivals)) return false;
    tell_apart(rivals, followed);
    return true;
  }

  /// The rivals have been taken through so many steps of the trace.
  void tell_apart(Array<Id>& rivals, std::size_t followed) {
    const auto catch_up = [&] {
      guide_->settle();
      foresight_.follow(rivals, dialogue_->trace().subspan(std::exchange(followed, dialogue_->length())));
      rivals.sort_and_deduplicate();
    };
    catch_up();
    if (!rivals.empty()) guide_->play(foresight_.queries(position(), rivals));
    for (catch_up(); !rivals.empty(); catch_up()) {
      const Id rival = rivals.back();
      rivals.pop_back();
      guide_->play(foresight_.telling_word(position(), rival));
    }
  }

  void descend(bool examines) {
    guide_->settle();
    for (std::size_t left = dialogue_->depth(); left > 0 && dialogue_->depth() > 0; --left) {
      if (examines) examine_level();
      if (!leave(returns_at(position())[0])) return;
    }
    // A system that has lost count shows it here.
    tour(Tour::queries);
    guide_->play(foresight_.one_of_each(position(), LetterKind::return_, most_returns));
  }

  Guide* guide_;
  Dialogue* dialogue_;
  Foresight foresight_;
  std::size_t depth_;
  std::size_t round_;
  /// Seeds the choice of families.
  std::uint64_t halves_;
};

}  // namespace vconf::detail::runner
