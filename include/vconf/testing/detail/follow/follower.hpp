#pragma once

// How a monitor follows each of its models. One with data is given each event as text, so that its values are never
// listed. Any other is given the event's id in the alphabet that those share.

#include <concepts>
#include <memory>
#include <string_view>

#include "vconf/rules/detail/rule_tracker.hpp"
#include "vconf/rules/lazy_model.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"

namespace vconf::detail {

/// An event in both forms. `id` is `none` if it is not in the alphabet.
struct Event {
  Id id = none;
  std::string_view text{};
};

/// As SharedAlphabet::join, but of a model with data it takes only the letters that have no values.
template <Automaton A>
void join_without_listing(SharedAlphabet<LetterOf<A>>& shared, const A& automaton, std::string_view role) {
  if constexpr (std::same_as<A, LazyModel>) {
    if (const auto& rules = automaton.rules()) {
      Model<> plain(rules->kind, letters_without_values(*rules));
      plain.set_name(rules->name);
      shared.join(plain, role);
      return;
    }
  }
  shared.join(automaton, role);
}

class Follower {
 public:
  /// `shared` must have been joined with the automaton. Only an implicit one must outlive the follower.
  template <Automaton A>
  Follower(const A& automaton, const Alphabet<LetterOf<A>>& shared) : listed_(tracker_for(automaton, shared)) {
    if constexpr (std::same_as<A, LazyModel>) {
      if (automaton.rules()) with_data_ = std::make_unique<RuleTracker>(automaton.rules());
    }
  }

  /// The tracker of a model without data, which otherwise takes nothing.
  Tracker& listed() { return listed_; }
  /// Null for a model without data.
  [[nodiscard]] RuleTracker* with_data() const { return with_data_.get(); }

  // The rest is as in Tracker.

  void reset() {
    has_refused_ = false;
    with_data_ ? with_data_->reset() : listed_.reset();
  }

  [[nodiscard]] bool is_lost() const {
    return with_data_ ? has_refused_ || with_data_->count() == 0 : listed_.is_lost();
  }
  [[nodiscard]] bool accepts() const { return with_data_ ? !has_refused_ && with_data_->accepts() : listed_.accepts(); }

  bool accepts_after(Event event) {
    return with_data_ ? !has_refused_ && with_data_->accepts_after(event.text) : listed_.accepts_after(event.id);
  }

  void take_or_get_lost(Event event) {
    if (!with_data_) return listed_.take_or_get_lost(event.id);
    has_refused_ = has_refused_ || !with_data_->take(event.text);
  }

 private:
  template <Automaton A>
  static Tracker tracker_for(const A& automaton, const Alphabet<LetterOf<A>>& shared) {
    if constexpr (std::same_as<A, LazyModel>) {
      return automaton.rules() ? stream_tracker(Model<>(), shared) : stream_tracker(*automaton.stored(), shared);
    } else {
      return stream_tracker(automaton, shared);
    }
  }

  Tracker listed_;
  std::unique_ptr<RuleTracker> with_data_;
  bool has_refused_ = false;
};

}  // namespace vconf::detail
