#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <utility>

#include "vconf/detail/function_ref.hpp"
#include "vconf/search/detail/emptiness.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/rope.hpp"
#include "vconf/search/detail/summary_search.hpp"
#include "vconf/search/verdict.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

using Proof = FunctionRef<bool, Guard&>;

/// What the shortcuts need to know of all the operands of a check.
struct Operands {
  Operands() = default;
  Operands(std::initializer_list<std::reference_wrapper<const Operand>> operands) {
    for (const Operand& operand : operands) add(operand);
  }

  void add(const Operand& operand) {
    size += operand.size();
    are_safe_to_explore_blindly = are_safe_to_explore_blindly && operand.is_safe_to_explore_blindly();
  }

  /// States and moves together, which sets the shortcuts' first budget.
  std::size_t size = 0;
  bool are_safe_to_explore_blindly = true;
};

/// Every check asks whether some machine accepts a word. It refers to its functions, so it is made for one call.
struct Question {
  FunctionRef<MachinePtr> open;
  Operands operands;
  /// A shortcut for when the machine determinizes something. True proves that it accepts nothing.
  Proof prove_empty{};
  /// Hears of the final state that a word was found for, while the machine still exists.
  FunctionRef<void, Id> on_found{};
};

struct Answer {
  bool found = false;
  /// A shortest accepted word, if one was found.
  Rope word;
  std::optional<Limit> limit;
  Progress progress;
};

/// The search's first final item, or `none` if there is none. The search and `prove_empty` take turns, with budgets
/// that double, until the proof has once run to its end. So neither can make the other more than a few times slower.
inline Id search_or_prove(SummarySearch& search, Proof prove_empty, std::size_t budget, Guard& guard) {
  for (bool may_prove = static_cast<bool>(prove_empty); may_prove; budget *= 2) {
    for (const std::size_t end_of_turn = guard.work() + budget; guard.work() <= end_of_turn;) {
      const Id item = search.next();
      if (item == none || search.machine().is_final(search.item(item).state)) return item;
    }
    // The proof starts afresh each time, but its steps are the cheaper.
    const Attempt proof = guard.within(4 * budget, [&] { return prove_empty(guard); });
    if (proof == Attempt::succeeded) return none;
    may_prove = proof == Attempt::over_budget;
  }
  return first_final_item(search);
}

inline Answer find_word(const Question& question, const CheckOptions& options) {
  const std::size_t budget = 64 + (8 * question.operands.size);
  const bool shortcuts = options.shortcuts && question.operands.are_safe_to_explore_blindly;
  Answer answer;
  Guard guard(options.limits);
  guard.seek_witness();
  try {
    guard.run([&] {
      const MachinePtr machine = question.open();
      // A determinized state means nothing without its own stack, so the blind search would only raise false alarms.
      const bool determinizes = machine->is_ordered();
      if (shortcuts && !determinizes &&
          guard.within(budget, [&] { return is_blindly_empty(*machine, guard); }) == Attempt::succeeded) {
        return;
      }
      SummarySearch search(*machine, machine->initial(), Visit::best_states, guard);
      const Id item =
          search_or_prove(search, shortcuts && determinizes ? question.prove_empty : Proof(), budget, guard);
      if (item == none) return;
      if (question.on_found) question.on_found(search.item(item).state);
      answer.word = Rope(search, item);
      answer.found = true;
    });
  } catch (const LimitReached& reached) {
    answer.limit = reached.limit();
  }
  answer.progress = guard.progress();
  return answer;
}

/// A check holds if the search ran to its end and found no word.
template <Label Letter>
Verdict<Letter> verdict_of(Answer answer, const Alphabet<Letter>& alphabet) {
  if (answer.limit) return {Outcome::unknown, std::nullopt, answer.limit, answer.progress};
  if (!answer.found) return {Outcome::holds, std::nullopt, std::nullopt, answer.progress};
  return {Outcome::fails, Witness<Letter>(std::move(answer.word), alphabet), std::nullopt, answer.progress};
}

}  // namespace vconf::detail
