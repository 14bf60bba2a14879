#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "vconf/conformance/detail/ioco_search.hpp"
#include "vconf/search/detail/reach/headroom.hpp"
#include "vconf/search/detail/reach/stack_sets.hpp"
#include "vconf/testing/detail/generate/depth_counting.hpp"
#include "vconf/testing/detail/generate/mutant.hpp"
#include "vconf/testing/detail/generate/mutant_search.hpp"
#include "vconf/testing/detail/generate/safe_pairs.hpp"
#include "vconf/testing/detail/generate/test_pool.hpp"
#include "vconf/testing/generate_options.hpp"
#include "vconf/testing/mutant_counts.hpp"

namespace vconf::detail {

/// Builds the suite of cover_mutants(). For each mutant of the specification it finds out whether that breaks ioco, and
/// if so makes sure that some test exposes it. Mutants are many, so it tries the tests that it has, and quick proofs,
/// before a whole check.
class MutantHunt {
 public:
  /// A test, and a fault that no other test exposes.
  struct Needed {
    Id test;
    Mutation mutation;
  };

  /// All but `kinds` and `outputs` must outlive it.
  MutantHunt(const Graph& spec, const Kinds& kinds, const Outputs& outputs, const GenerateOptions& options,
             Guard& guard)
      : spec_(&spec),
        options_(&options),
        guard_(&guard),
        own_kinds_(kinds),
        own_outputs_(outputs),
        kinds_(kinds),
        outputs_(outputs),
        judge_(with_quiescence(spec, outputs)),
        plain_(spec, 1, own_outputs_, guard),
        mutant_(spec),
        pool_(spec, judge_, kinds_, outputs_, guard) {
    kinds_.push_back(LetterKind::internal);
    outputs_.push_back(true);
    if (!plain_.search) return;
    ends_ = silent_ends(spec);
    safe_pairs_.emplace(spec, own_outputs_, ends_, guard);
  }

  /// Decides the mutants that are wrong at every depth.
  MutantCounts decide_plain_mutants() {
    MutantCounts counts;
    for_each_mutation(*spec_, own_kinds_, own_outputs_,
                      [&](const Mutation& mutation) { decide(mutation, plain_, mutation, counts); });
    return counts;
  }

  /// Decides those that are wrong at only one depth up to `depth`, or for a return, one more. It gives their counts for
  /// each of those depths that some run reaches.
  std::vector<MutantCounts> decide_mutants_to_depth(std::size_t depth) {
    const Length room = Headroom(plain_.reach, spec_->state_count(), max_length).at(Headroom::start);
    const Id deepest = next_id(std::min(plus(depth, 1), room));
    const DepthCounting counting(*spec_, deepest, *guard_);
    MutantMaker maker(counting.graph(), counting.copies(), own_outputs_, *guard_);
    std::vector<MutantCounts> by_depth(std::size_t{deepest} + 1);
    // Deep tests go first, since they expose shallow mutants on their way.
    for (Id level = deepest + 1; level-- > 0;) {
      place_in_level_ = 0;
      for_each_mutation(*spec_, own_kinds_, own_outputs_, [&](Mutation mutation) {
        mutation.depth = level;
        if (level <= depth || mutation.is_return)
          decide(mutation, maker, counting.counterpart_of(mutation), by_depth[level]);
        ++place_in_level_;
      });
    }
    return by_depth;
  }

  [[nodiscard]] std::span<const Id> steps(Id test) const { return pool_.steps(test); }

  /// Drops each test whose mutants the remaining ones expose, short tests first, and gives the rest.
  Array<Needed> drop_redundant_tests() {
    Array<Id> order;
    for (Id test = 0; test < pool_.size(); ++test) order.push_back(test);
    std::ranges::sort(order, {}, [this](Id test) { return std::pair(pool_.steps(test).size(), test); });
    Array<Needed> needed;
    for (const Id test : order) {
      const Id only_here = hand_over(test);
      if (only_here != none) needed.push_back({test, killed_[only_here]});
    }
    return needed;
  }

 private:
  /// The newest tests were made for the same move, so they are the likeliest to expose its next mutant.
  static constexpr std::size_t tests_before_searching = 4;

  enum class Fate : std::uint8_t { unknown, killed, equivalent, too_long };

  /// Tests run on the mutation itself, and searches on its `counterpart` in the maker's graph.
  void decide(const Mutation& mutation, MutantMaker& maker, const Mutation& counterpart, MutantCounts& counts) {
    Fate fate = Fate::equivalent;
    if (maker.can_show(counterpart)) {
      mutant_.become(mutation);
      fate = credit(pool_.find_exposing(mutant_, tests_before_searching)) ? Fate::killed : search(maker, counterpart);
    }
    std::size_t& survivors = fate == Fate::equivalent ? counts.equivalent : counts.too_long;
    ++(fate == Fate::killed ? counts.killed : survivors);
    guard_->progress().items = ++decided_;
    guard_->progress().depth = 0;
    guard_->tick();
  }

  Fate search(MutantMaker& maker, const Mutation& counterpart) {
    if (safe_pairs_ && safe_pairs_->still_hold(mutant_)) return Fate::equivalent;
    if (!maker.search && conforms_at_any_depth()) return Fate::equivalent;
    maker.mutant.become(counterpart);
    const auto result = maker.search ? maker.search->search(maker.mutant) : MutantSearch::Result::undecided;
    if (result == MutantSearch::Result::conforms) return Fate::equivalent;
    if (credit(pool_.find_exposing(mutant_))) return Fate::killed;
    if (maker.search && result == MutantSearch::Result::suspect && credit(test_from(*maker.search)))
      return Fate::killed;
    return check_whole(maker.mutant);
  }

  /// True proves that the present mutant, which has a depth, conforms. One check answers for all depths: that of the
  /// specification with both the right move and the wrong one. It needs the two to leave the same states quiescent.
  bool conforms_at_any_depth() {
    const Mutation mutation = mutant_.mutation();
    if (mutation.depth == none || !mutation.keeps_letters()) return false;
    Fate& fate = fates_of_both_.grow_to(place_in_level_, Fate::unknown);
    if (fate == Fate::unknown) {
      Mutant both(*spec_);
      both.become({mutation.source, no_edge, mutation.added, mutation.is_return});
      fate = fault_of(both).found ? Fate::killed : Fate::equivalent;
    }
    return fate == Fate::equivalent;
  }

  Id test_from(const MutantSearch& search) {
    Array<Id> word;
    if (!search.write_test(options_->max_length, word)) return none;
    const Id test = pool_.add(word);
    return pool_.exposes(test, mutant_) ? test : none;
  }

  Answer fault_of(const Mutant& mutant) {
    CheckOptions options{options_->limits};
    options.limits.on_progress = {};
    const Graph graph = mutant.stored();
    Answer answer = find_ioco_fault(with_quiescence(graph, own_outputs_), judge_, kinds_, outputs_, options);
    if (answer.limit) throw LimitReached(*answer.limit, {decided_, 0, answer.progress.memory});
    guard_->tick(answer.progress.items);
    return answer;
  }

  Fate check_whole(const Mutant& mutant) {
    const Answer answer = fault_of(mutant);
    if (!answer.found) return Fate::equivalent;
    if (answer.word.length() - 1 > options_->max_length) return Fate::too_long;
    Array<Id> word;
    append_letters(answer.word, word);
    // The witness ends with the wrong output, which the test is there to observe.
    word.pop_back();
    credit(pool_.add(word));
    return Fate::killed;
  }

  /// Notes that the test exposes the present mutant. False if there is no test.
  bool credit(Id test) {
    if (test == none) return false;
    victims_.push_back(test, next_id(killed_.size()));
    killed_.push_back(mutant_.mutation());
    return true;
  }

  /// Gives a test's mutants to other tests and drops it. If one has no other test, gives that and changes nothing.
  Id hand_over(Id test) {
    pool_.set_in_use(test, false);
    Array<IdPair> heirs;
    for (const Id victim : victims_[test]) {
      mutant_.become(killed_[victim]);
      heirs.push_back({pool_.find_exposing(mutant_), victim});
      if (heirs.back().first != none) continue;
      pool_.set_in_use(test, true);
      return victim;
    }
    for (const auto [heir, victim] : heirs) victims_.push_back(heir, victim);
    return none;
  }

  const Graph* spec_;
  const GenerateOptions* options_;
  Guard* guard_;
  Kinds own_kinds_;
  Outputs own_outputs_;
  /// These two end with quiescence.
  Kinds kinds_;
  Outputs outputs_;
  Operand judge_;
  MutantMaker plain_;
  /// These two are for a deterministic specification.
  Array<Id> ends_;
  std::optional<SafePairs> safe_pairs_;
  Mutant mutant_;
  TestPool pool_;
  std::uint64_t decided_ = 0;
  /// The present mutation's number among those of one depth, and for each such number what conforms_at_any_depth found.
  std::size_t place_in_level_ = 0;
  Array<Fate> fates_of_both_;
  Array<Mutation> killed_;
  /// For each test, places in `killed_`.
  ListPool<Id> victims_;
};

}  // namespace vconf::detail
