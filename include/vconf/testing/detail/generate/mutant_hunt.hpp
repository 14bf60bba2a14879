#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "vconf/conformance/detail/ioco_search.hpp"
#include "vconf/search/detail/reach/stack_sets.hpp"
#include "vconf/testing/detail/generate/draft.hpp"
#include "vconf/testing/detail/generate/mutant.hpp"
#include "vconf/testing/detail/generate/mutant_search.hpp"
#include "vconf/testing/detail/generate/test_pool.hpp"
#include "vconf/testing/generate_options.hpp"
#include "vconf/testing/mutant_counts.hpp"

namespace vconf::detail {

/// Decides every mutant of a specification, by the cheapest means that can, and keeps a test for each that is faulty.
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
      : options_(&options),
        guard_(&guard),
        own_outputs_(outputs),
        kinds_(kinds),
        outputs_(outputs),
        judge_(with_quiescence(spec, outputs)),
        reach_(spec, guard),
        stacks_(reach_),
        mutant_(spec),
        pool_(spec, judge_, kinds_, outputs_, guard) {
    kinds_.push_back(LetterKind::internal);
    outputs_.push_back(true);
    if (is_deterministic(spec)) search_.emplace(spec, own_outputs_, reach_, stacks_, guard);
    for_each_mutation(spec, kinds, outputs, [this](const Mutation& mutation) {
      decide(mutation);
      guard_->progress().items = counts_.total();
      guard_->progress().depth = 0;
      guard_->tick();
    });
  }

  [[nodiscard]] const MutantCounts& counts() const { return counts_; }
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

  void decide(const Mutation& mutation) {
    if (!can_show(mutation)) {
      ++counts_.equivalent;
      return;
    }
    mutant_.become(mutation);
    if (credit(pool_.find_exposing(mutant_, tests_before_searching))) return;
    const MutantSearch::Result result = search_ ? search_->search(mutant_) : MutantSearch::Result::undecided;
    if (result == MutantSearch::Result::conforms) {
      ++counts_.equivalent;
      return;
    }
    if (credit(pool_.find_exposing(mutant_))) return;
    if (result == MutantSearch::Result::suspect && credit(test_from_search())) return;
    check_whole();
  }

  /// Whether some run comes to where the old move or the new one is enabled.
  bool can_show(const Mutation& mutation) {
    const Id stacks = stacks_.at(mutation.source);
    if (!mutation.is_return) return stacks != StateSets::empty;
    return stacks_.has_top(stacks, mutation.removed.symbol) || stacks_.has_top(stacks, mutation.added.symbol);
  }

  Id test_from_search() {
    Array<Id> word;
    if (!search_ || !search_->write_test(options_->max_length, word)) return none;
    const Id test = pool_.add(word);
    return pool_.exposes(test, mutant_) ? test : none;
  }

  void check_whole() {
    CheckOptions options{options_->limits};
    options.limits.on_progress = {};
    const Graph graph = mutant_.stored();
    const Answer answer = find_ioco_fault(with_quiescence(graph, own_outputs_), judge_, kinds_, outputs_, options);
    if (answer.limit) throw LimitReached(*answer.limit, {counts_.total(), 0, answer.progress.memory});
    guard_->tick(answer.progress.items);
    if (!answer.found) {
      ++counts_.equivalent;
    } else if (answer.word.length() - 1 > options_->max_length) {
      ++counts_.too_long;
    } else {
      Array<Id> word;
      append_letters(answer.word, word);
      // The witness ends with the wrong output, which the test is there to observe.
      word.pop_back();
      credit(pool_.add(word));
    }
  }

  /// Notes that the test exposes the present mutant. False if there is no test.
  bool credit(Id test) {
    if (test == none) return false;
    ++counts_.killed;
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

  const GenerateOptions* options_;
  Guard* guard_;
  Outputs own_outputs_;
  /// These two end with quiescence.
  Kinds kinds_;
  Outputs outputs_;
  Operand judge_;
  Reach reach_;
  StackSets stacks_;
  std::optional<MutantSearch> search_;
  Mutant mutant_;
  TestPool pool_;
  MutantCounts counts_;
  Array<Mutation> killed_;
  /// For each test, places in `killed_`.
  ListPool<Id> victims_;
};

template <StoredModel Spec>
std::string mutation_note(const Spec& spec, const Mutation& mutation) {
  const auto text = [&](const Edge& edge) { return move_note(spec, mutation.source, edge, mutation.is_return); };
  if (mutation.added == no_edge) return fmt::format("exposes the lack of '{}'", text(mutation.removed));
  if (mutation.removed == no_edge) return fmt::format("exposes an extra '{}'", text(mutation.added));
  return fmt::format("exposes '{}' in place of '{}'", text(mutation.added), text(mutation.removed));
}

}  // namespace vconf::detail
