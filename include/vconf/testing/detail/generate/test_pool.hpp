#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/testing/detail/generate/mutant_run.hpp"

namespace vconf::detail {

/// The tests that have been generated so far. It finds one that already exposes a given mutant, so that no new test is
/// needed. As in the runner, a test observes the program before each step that is not an input, and after its last.
class TestPool {
 public:
  /// All of these must outlive it. `judge` is `spec` with quiescence, with which `kinds` and `outputs` end.
  TestPool(const Graph& spec, const Operand& judge, const Kinds& kinds, const Outputs& outputs, Guard& guard)
      : judge_(&judge),
        kinds_(&kinds),
        outputs_(&outputs),
        guard_(&guard),
        unchanged_(spec),
        run_(spec, kinds, outputs) {}

  [[nodiscard]] Id size() const { return words_.size(); }
  [[nodiscard]] std::span<const Id> steps(Id test) const { return words_[test]; }
  void set_in_use(Id test, bool is_in_use) { is_in_use_[test] = is_in_use; }

  /// Needs a trace of the specification with quiescence. Gives its number, which is an old one if it is known.
  Id add(std::span<const Id> word) {
    const Id test = words_.intern(word);
    if (test < is_in_use_.size()) return test;
    is_in_use_.push_back(true);
    Tracker tracker(judge_->open(), *kinds_);
    run_.start(unchanged_);
    for (const Id letter : word) {
      guard_->tick();
      allowed_.push_back(test, (*outputs_)[letter] ? allowed_lists_.intern(tracker.allowed()) : none);
      note_visits(test, letter);
      tracker.take(letter);
      run_.take(letter);
    }
    allowed_.push_back(test, allowed_lists_.intern(tracker.allowed()));
    note_visits(test, silent_letter);
    return test;
  }

  bool exposes(Id test, const Mutant& mutant) {
    const std::span<const Id> word = words_[test];
    const std::span<const Id> allowed = allowed_[test];
    guard_->tick(1 + word.size());
    run_.start(mutant);
    bool may_differ = false;
    for (std::size_t at = 0; !run_.configurations().empty(); run_.take(word[at++])) {
      for (const auto [state, stack] : run_.configurations()) {
        may_differ |= state == mutant.mutation().source && mutant.mutation().applies_at(run_.depth());
      }
      if (may_differ && allowed[at] != none && run_.shows_other_than(allowed_lists_[allowed[at]])) return true;
      if (at == word.size()) break;
    }
    return false;
  }

  /// A test in use that exposes the mutant, or `none`. It tries the newest `most` of those that meet the mutation.
  Id find_exposing(const Mutant& mutant, std::size_t most = max_table_size) {
    // Mutants come in runs of like ones, which one test tends to expose.
    if (last_found_ != none && is_in_use_[last_found_] && exposes(last_found_, mutant)) return last_found_;
    const Mutation& mutation = mutant.mutation();
    const Id letter = mutation.keeps_letters() ? mutation.removed.letter : silent_letter;
    const std::span<const Id> tests = visitors_[place_of(mutation.source, letter, mutation.depth)];
    for (std::size_t tried = 0; tried < std::min(most, tests.size()); ++tried) {
      const Id test = tests[tests.size() - 1 - tried];
      if (test != last_found_ && is_in_use_[test] && exposes(test, mutant)) return last_found_ = test;
    }
    return none;
  }

 private:
  Id place_of(Id state, Id letter, Id depth) {
    return places_.intern(states_and_letters_.intern(state, letter), depth == none ? 0 : depth + 1);
  }

  void note_visits(Id test, Id letter) {
    for (const auto [state, stack] : run_.configurations()) {
      for (const Id place : {place_of(state, letter, none), place_of(state, silent_letter, none),
                             place_of(state, letter, run_.depth()), place_of(state, silent_letter, run_.depth())}) {
        if (visitors_[place].empty() || visitors_[place].back() != test) visitors_.push_back(place, test);
      }
    }
  }

  const Operand* judge_;
  const Kinds* kinds_;
  const Outputs* outputs_;
  Guard* guard_;
  Mutant unchanged_;
  MutantRun run_;
  SequenceTable<Id> words_;
  Array<bool> is_in_use_;
  Id last_found_ = none;
  /// For each test and position, the letters that the specification allows, or `none` where nothing is observed.
  ListPool<Id> allowed_;
  SequenceTable<Id> allowed_lists_;
  /// A place is a state, the letter read there or `silent_letter` for any, and the depth or `none` for any.
  PairTable states_and_letters_;
  PairTable places_;
  ListPool<Id> visitors_;
};

}  // namespace vconf::detail
