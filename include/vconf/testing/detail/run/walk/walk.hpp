#pragma once

// One test that is drawn from the specification as it runs. The written moves are dealt out among the walks of a run,
// and every fifth walk dives. So a walk depends on the seed and its own number alone, and is the same in any shard and
// any job.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "vconf/detail/dice.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/testing/detail/run/coverage_meter.hpp"
#include "vconf/testing/detail/run/walk/dive.hpp"
#include "vconf/testing/detail/run/walk/guide.hpp"
#include "vconf/testing/run_options.hpp"

namespace vconf::detail::runner {

class Walk {
 public:
  /// The setting and the options must outlive it.
  Walk(const Setting& setting, const RunWalkOptions& walks, std::size_t number)
      : setting_(&setting),
        walks_(&walks),
        number_(number),
        may_stretch_(walks.stretch.value_or(walks.length == RunWalkOptions{}.length)),
        depth_(std::min(walks.depth, max_table_size)),
        guide_(Dice(mix(walks.seed) + number), may_stretch_ ? ~std::size_t{0} : walks.length, setting.may_interrupt()),
        is_wanted_(setting.spec->traits().move_count) {
    for (std::size_t move = 0; move < is_wanted_.size(); ++move) is_wanted_[move] = is_own(move);
  }

  /// The walk's next trial.
  void lead(Dialogue& dialogue) {
    guide_.enter(dialogue);
    dialogue.allow_early_end();
    const bool is_first = trials_++ == 0;
    try {
      if (is_first && number_ % walks_for_a_dive == 0) dive();
      if (!is_first && plunge_to_ > 0) Dive(guide_, depth_, round()).plunge(std::exchange(plunge_to_, 0));
      seek_moves(is_first);
      if (is_first) wander();
    } catch (const OutOfSteps&) {
      if (why_no_deeper_.empty()) why_no_deeper_ = fmt::format("a walk may have only {} steps", walks_->length);
    }
    dialogue.hear_out();
    dialogue.finish();
  }

  /// Whether a restart could reach what the trials so far have not.
  bool needs_restart(const CoverageMeter& meter) {
    if (!may_stretch_) return false;
    const std::vector<bool> is_taken = meter.taken(static_cast<Id>(is_wanted_.size()));
    for (std::size_t move = 0; move < is_wanted_.size(); ++move) is_wanted_[move] = is_own(move) && !is_taken[move];
    const std::size_t missed = wanted_count();
    fruitless_trials_ = missed < std::exchange(missed_, missed) ? 0 : fruitless_trials_ + 1;
    if (plunge_to_ > 0) return true;
    if (missed == 0 || fruitless_trials_ == most_fruitless_trials) return false;
    Positions positions(*setting_->spec, *setting_->guard);
    const auto is_met = [this](const Move& move, Id /*depth*/) { return wants(move); };
    return guide_.plan(positions, positions.start(), {is_met}).route.has_value();
  }

  /// For the case that the depth was not reached. Empty unless it is a walk that dives.
  [[nodiscard]] std::string why_no_deeper() const { return number_ % walks_for_a_dive == 0 ? why_no_deeper_ : ""; }

 private:
  static constexpr std::size_t walks_for_a_dive = 5;
  static constexpr std::size_t most_fruitless_trials = 3;

  /// Neighbouring moves mostly leave one state, and each walk should have some of every kind.
  [[nodiscard]] bool is_own(std::size_t move) const { return mix(mix(walks_->seed) + move) % walks_->count == number_; }
  [[nodiscard]] bool wants(const Move& move) const { return move.number != none && is_wanted_[move.number]; }
  [[nodiscard]] std::size_t wanted_count() const {
    return static_cast<std::size_t>(std::count(is_wanted_.begin(), is_wanted_.end(), true));
  }

  [[nodiscard]] std::size_t round() const { return number_ / walks_for_a_dive; }

  void dive() {
    if (!setting_->spec->traits().has_calls) {
      why_no_deeper_ = "the specification has no calls";
      return;
    }
    const std::size_t reached = Dive(guide_, depth_, round()).sweep();
    if (reached >= depth_) return;
    Positions& positions = guide_.dialogue().positions();
    const Plan plan =
        with_depth_goal(depth_, [&](Goal goal) { return guide_.plan(positions, positions.start(), goal); });
    plunge_to_ = plan.route ? depth_ : plan.deepest;
    if (plunge_to_ <= reached) plunge_to_ = 0;
    if (plan.route && !may_stretch_) {
      why_no_deeper_ = "a walk of a given length does not restart to try another way";
    } else if (plan.route || guide_.avoids_moves()) {
      why_no_deeper_ = "the system did not give the outputs that lead deeper";
    } else if (plan.has_given_up) {
      why_no_deeper_ = "the search for a way deeper grew too large";
    } else {
      why_no_deeper_ = plan.has_held_back_inputs ? "only an eager run could go deeper, if any"
                                                 : "the specification allows no deeper stack";
    }
  }

  void seek_moves(bool is_first) {
    Dialogue& dialogue = guide_.dialogue();
    const auto is_met = [this](const Move& move, Id /*depth*/) { return wants(move); };
    for (std::size_t left = wanted_count(); left > 0;) {
      const std::optional<Route> route = guide_.reach({is_met});
      if (!route) return;
      for (const Leg& leg : *route) {
        if (leg.number == none || !is_wanted_[leg.number]) continue;
        is_wanted_[leg.number] = false;
        --left;
      }
      // A move counts only if its run lasts to the end of the trace, and what follows may go with another run.
      if (!is_first && dialogue.positions().is_ambiguous(dialogue.position())) return;
    }
  }

  /// Random steps, which find what no plan looks for.
  void wander() {
    // Waiting out a silence is slow, but shows outputs that come late or unasked.
    constexpr std::size_t odds_of_a_pause = 32;
    Dialogue& dialogue = guide_.dialogue();
    Dice& dice = guide_.dice();
    const std::size_t depth = dice.below(depth_ + 1);
    const std::size_t end = std::max(walks_->length, may_stretch_ ? dialogue.length() + (walks_->length / 2) : 0);
    while (dialogue.length() < end) {
      if (dialogue.owes_output() && !dialogue.may_interrupt() && dialogue.options().quiescence) {
        dialogue.listen();
        continue;
      }
      guide_.draw_values();
      const Id input = pick(dialogue.inputs(), dialogue.depth() < depth && dice.below(3) == 0);
      if (input == none || dice.below(dialogue.allows_output() ? 2 : odds_of_a_pause) == 0) {
        if (dialogue.listen() == quiet_step && dialogue.inputs().empty()) return;
      } else if (dialogue.listen_before_input() == none) {
        dialogue.send(input);
      }
    }
  }

  /// Each family is as likely as another, however many letters it has.
  Id pick(std::span<const Id> inputs, bool prefers_calls) {
    Specification& spec = *setting_->spec;
    const auto is_call = [&](Id input) { return spec.kind_of(input) == LetterKind::call; };
    prefers_calls = prefers_calls && std::any_of(inputs.begin(), inputs.end(), is_call);
    families_.clear();
    for (const Id input : inputs) {
      if (!prefers_calls || is_call(input)) families_.push_back(spec.family_of(input));
    }
    if (families_.empty()) return none;
    families_.sort_and_deduplicate();
    const Id family = families_[guide_.dice().below(families_.size())];
    Id picked = none;
    std::size_t seen = 0;
    for (const Id input : inputs) {
      if (spec.family_of(input) == family && guide_.dice().below(++seen) == 0) picked = input;
    }
    return picked;
  }

  const Setting* setting_;
  const RunWalkOptions* walks_;
  std::size_t number_;
  bool may_stretch_;
  std::size_t depth_;
  Guide guide_;
  /// By the number of the move.
  std::vector<bool> is_wanted_;
  std::size_t trials_ = 0;
  std::size_t missed_ = ~std::size_t{0};
  std::size_t fruitless_trials_ = 0;
  /// The depth that the next trial is to go straight to, if any.
  std::size_t plunge_to_ = 0;
  std::string why_no_deeper_;
  Array<Id> families_;
};

}  // namespace vconf::detail::runner
