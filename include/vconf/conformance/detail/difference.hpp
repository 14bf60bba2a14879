#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/graph.hpp"
#include "vconf/detail/owned.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/race.hpp"
#include "vconf/search/detail/shortcuts/game.hpp"
#include "vconf/search/detail/shortcuts/simulated_pair.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/guided.hpp"
#include "vconf/view/detail/operand.hpp"
#include "vconf/view/detail/product.hpp"
#include "vconf/view/detail/stored.hpp"

namespace vconf::detail {

inline bool has_calls(const Kinds& kinds) {
  bool found = false;
  for (const LetterKind kind : kinds) found = found || kind == LetterKind::call;
  return found;
}

/// The words of one operand that another lacks, which is what every check of inclusion searches, together with the
/// shortcuts that make that search shorter when the second operand is nondeterministic.
class Difference {
 public:
  /// Only the words of `among` count, unless that is null. All the arguments must outlive this.
  [[gnu::cold]] Difference(const Operand& left, const Operand* among, const Operand& right, const Kinds& kinds)
      : left_(&left), among_(among), right_(&right), kinds_(&kinds) {
    is_guided_ = !has_calls(kinds) && left.is_stored() && left.size() + right.size() >= least_size_to_guide;
    // With no stack and no third operand the game finds just what the simulation does. It is slower, but needs no
    // matrix.
    playing_.is_on = has_calls(kinds) || among != nullptr || left.size() > max_pairs / (1 + right.size());
    simulating_.least_budget = 6 * (left.size() + right.size());
  }

  /// The smallest machine for these words that is known so far. This must outlive it.
  [[nodiscard, gnu::cold]] MachinePtr open() const {
    if (is_empty_) return make_machine<Stored>(Graph());
    if (has_preorder()) return within_among(pair_->open(*kinds_, is_guided_));
    MachinePtr missing = complement_of(right_->open_deterministic(), *kinds_);
    if (among_ != nullptr) missing = intersection_of(among_->open(), std::move(missing));
    MachinePtr left = left_->open();
    if (is_guided_ && missing->is_ordered()) left = make_machine<Guided>(std::move(left));
    return intersection_of(std::move(left), std::move(missing));
  }

  [[nodiscard]] bool may_shrink() const { return !is_empty_ && (simulating_.is_on || playing_.is_on); }

  /// Shares `budget` among the shortcuts that have not ended, and leaves in it what they no longer need. True if open()
  /// now gives a smaller machine. The operands must be safe to explore blindly.
  [[gnu::cold]] bool shrink(std::size_t& budget, Guard& guard) {
    if (!may_shrink()) return false;
    const bool had_preorder = has_preorder();
    // The simulations come first until they give a preorder, since that at least shortens the search.
    const std::size_t kept_for_game = playing_.is_on ? budget / (had_preorder ? 2 : 3) : 0;
    budget -= kept_for_game;
    take_turn(simulating_, budget, guard, [&] { return simulate(guard); });
    // From here on they lose little when a turn ends.
    if (pair_ && pair_->stage() != Stage::guessing_symbols) simulating_.least_budget = 0;
    budget += kept_for_game;
    take_turn(playing_, budget, guard, [&] { return wins_game(within_among(left_->open()), *right_, *kinds_, guard); });
    return is_empty_ || has_preorder() != had_preorder;
  }

 private:
  using Stage = SimulatedPair::Stage;
  /// Beyond this product of sizes, the simulation's matrix may be out of reach.
  static constexpr std::uint64_t max_pairs = std::uint64_t{1} << 34U;
  /// Smaller models are searched in less time than the distances would save.
  static constexpr std::size_t least_size_to_guide = 256;

  struct Shortcut {
    bool is_on = true;
    std::size_t saved = 0;
    /// One that has to start afresh saves up for twice the budget that it last ran out of.
    std::size_t least_budget = 0;
  };

  [[nodiscard]] bool has_preorder() const { return pair_ && pair_->stage() > Stage::within_right; }

  [[nodiscard]] MachinePtr within_among(MachinePtr machine) const {
    return among_ != nullptr ? intersection_of(std::move(machine), among_->open()) : std::move(machine);
  }

  [[gnu::cold]] void take_turn(Shortcut& shortcut, std::size_t& budget, Guard& guard, FunctionRef<bool> proof) {
    if (is_empty_ || !shortcut.is_on) return;
    shortcut.saved += std::exchange(budget, 0);
    if (shortcut.saved < shortcut.least_budget) return;
    shortcut.least_budget = 2 * shortcut.saved;
    {
      const Spending spending(shortcut.saved, guard);
      const Attempt attempt = guard.within(shortcut.saved, proof);
      shortcut.is_on = attempt == Attempt::over_budget;
      is_empty_ = attempt == Attempt::succeeded;
    }
    if (!shortcut.is_on) budget = shortcut.saved;
  }

  [[gnu::cold]] bool simulate(Guard& guard) {
    if (!pair_) {
      if (right_->is_deterministic()) return false;
      pair_.reset(new SimulatedPair(*left_, *right_, guard));
    }
    while (pair_->stage() < Stage::given_up) pair_->advance(guard);
    return pair_->stage() == Stage::proved;
  }

  const Operand* left_;
  const Operand* among_;
  const Operand* right_;
  const Kinds* kinds_;
  bool is_guided_ = false;
  bool is_empty_ = false;
  Shortcut simulating_;
  Shortcut playing_;
  Owned<SimulatedPair> pair_;
};

}  // namespace vconf::detail
