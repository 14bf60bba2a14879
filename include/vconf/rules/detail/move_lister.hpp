#pragma once

// Finds the letters on which a rule is enabled, where the evaluator has to be given one.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/rules/detail/evaluator.hpp"
#include "vconf/rules/detail/guards.hpp"

namespace vconf::detail {

/// How many of the values that a guard leaves open are tried.
enum class Breadth : std::uint8_t {
  /// Needs finite types.
  every_value,
  /// All of them if they are a few thousand. Otherwise that many from the ends of the range, and those next to what the
  /// guard compares with. A `text` that is unlike all others is a negative value.
  sample,
};

class MoveLister {
 public:
  /// Says whether to go on.
  using Visit = FunctionRef<bool, const RuleStep&>;

  MoveLister(const Rules& rules, Breadth breadth) : evaluator_(rules), breadth_(breadth) {}

  Evaluator& evaluator() { return evaluator_; }

  /// Whether Breadth::sample misses no letter of this name.
  static bool samples_every_value(const Rules& rules, Id name) {
    const std::vector<Id>& types = rules.letters[name].types;
    return std::ranges::all_of(types,
                               [&](Id type) { return rules.types[type].last_index() < sample_size(types.size()); });
  }

  /// Visits the moves of a situation on the letters whose names are `wanted`, which is also asked about
  /// `silent_letter`. False if `visit` stopped it.
  bool each_move(Situation from, FunctionRef<bool, Id> wanted, Visit visit) {
    const Rules& rules = evaluator_.rules();
    if (const Values owed = rules.owed_in(from.state); !owed.empty()) {
      return !wanted(Rules::name_in(owed)) || visit(evaluator_.pay(from.state));
    }
    for (const Rule& rule : rules.from(Rules::name_in(from.state))) {
      if (rule.letter != else_letter) {
        if (wanted(rule.letter) && !each_move_of(rule, rule.letter, from, visit)) return false;
        continue;
      }
      for (Id name = 0; name < rules.letters.size(); ++name) {
        if (rules.falls_to_else(name) && wanted(name) && !each_move_of(rule, name, from, visit)) return false;
      }
    }
    return true;
  }

  /// The same for one rule and one name, which is the rule's own unless that is `else`. Needs a state that owes
  /// nothing.
  bool each_move_of(const Rule& rule, Id name, Situation from, Visit visit) {
    if (!Evaluator::fits_top(rule, from)) return true;
    letter_.clear();
    letter_.resize(name == silent_letter ? 1 : 1 + evaluator_.rules().letters[name].types.size(), name);
    tries_left_ = breadth_ == Breadth::sample ? most_tries : ~std::uint64_t{0};
    return choose({&rule, from, visit}, 0);
  }

 private:
  struct Task {
    const Rule* rule;
    Situation from;
    Visit visit;
  };

  static constexpr std::uint64_t most_tries = std::uint64_t{1} << 16U;

  /// Tries values for the letter's arguments from `index` on. It recurses once for each.
  bool choose(const Task& task, Id index) {
    if (index + 1 == letter_.size()) return attempt(task);
    const Rules& rules = evaluator_.rules();
    const Type& type = rules.types[rules.shape_of(values_of(letter_)).types[index]];
    const ArgumentGuard guard(rules.expressions, Evaluator::scope_of(values_of(letter_), task.from), index);
    const Interval open =
        task.rule->guard == none ? type.range : type.range.within(guard.bounds({rules.expressions, task.rule->guard}));
    const auto go_on_with = [&](Value value) {
      letter_[1 + index] = value;
      return tries_left_ == 0 || choose(task, index + 1);
    };
    const auto is_open = [&](Value value) { return open.contains(value); };
    if (open.empty()) return true;
    if (open.width() == 0) return !type.contains(open.low) || go_on_with(open.low);
    if (!type.members.empty()) {
      return std::all_of(type.members.begin(), type.members.end(),
                         [&](Value value) { return !is_open(value) || go_on_with(value); });
    }
    if (breadth_ == Breadth::sample && (type.is_text() || open.width() >= sample_size(letter_.size() - 1))) {
      const Array<Value> values = sample(task, guard, type, open, index);
      return std::all_of(values.begin(), values.end(),
                         [&](Value value) { return !is_open(value) || go_on_with(value); });
    }
    Value value = open.low;
    while (value < open.high) {
      if (!go_on_with(value++)) return false;
    }
    return go_on_with(value);
  }

  /// For one of `count` arguments, so that all together make a few thousand letters.
  static std::uint64_t sample_size(std::size_t count) {
    constexpr std::array<std::uint64_t, 4> by_count{4096, 64, 16, 4};
    return by_count.at(std::min(count, by_count.size()) - 1);
  }

  [[nodiscard]] Array<Value> sample(const Task& task, const ArgumentGuard& guard, const Type& type, Interval open,
                                    Id index) const {
    Array<Value> values;
    guard.add_comparands(task.rule->guard, values);
    if (type.is_text()) {
      values.push_back(-1 - Value{index});
      return values;
    }
    for (std::size_t at = values.size(); at-- > 0;) {
      if (values[at] > open.low) values.push_back(values[at] - 1);
      if (values[at] < open.high) values.push_back(values[at] + 1);
    }
    for (Value step = 0; step < static_cast<Value>(sample_size(letter_.size() - 1) / 2); ++step) {
      values.push_back(open.low + step);
      values.push_back(open.high - step);
    }
    return values;
  }

  bool attempt(const Task& task) {
    --tries_left_;
    poll_limits(1);
    if (task.rule->letter != else_letter) {
      return !evaluator_.fire(*task.rule, values_of(letter_), task.from) || task.visit(evaluator_.step());
    }
    bool goes_on = true;
    evaluator_.each_move_on(values_of(letter_), task.from, [&](const RuleStep& step) {
      if (step.rule == task.rule) goes_on = task.visit(step);
    });
    return goes_on;
  }

  Evaluator evaluator_;
  Breadth breadth_;
  Array<Value> letter_;
  std::uint64_t tries_left_ = 0;
};

}  // namespace vconf::detail
