#pragma once

// Where every check ends up. It looks for a shortest word of one machine, tries the shortcuts that may settle that
// sooner, and turns the outcome into a verdict.

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <utility>

#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/owned.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/race.hpp"
#include "vconf/search/detail/rope.hpp"
#include "vconf/search/verdict.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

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
  Shrink shrink{};
};

struct Answer {
  bool found = false;
  /// A shortest accepted word, if one was found.
  Rope word;
  /// The final state that it leads to.
  Id state = none;
  std::optional<Limit> limit;
  Progress progress;
};

inline Answer find_word(const Question& question, const CheckOptions& options) {
  Answer answer;
  Guard guard(options.limits);
  guard.seek_witness();
  try {
    guard.run([&] {
      Owned<Contender> winner;
      winner.reset(new Contender(question.open(), guard));
      if (options.shortcuts && question.operands.are_safe_to_explore_blindly) {
        race(winner, question.open, question.shrink, question.operands.size, guard);
      } else {
        std::size_t no_budget = ~std::size_t{0};
        winner->run(no_budget);
      }
      if (winner->found() == none) return;
      answer.word = Rope(winner->search(), winner->found());
      answer.state = winner->search().item(winner->found()).state;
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
