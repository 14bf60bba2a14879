#pragma once

// The few values that are worth trying in one place of a letter. They depend on the situation and the latest draw
// alone, so a search that goes through many situations keeps meeting the same ones.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/dice.hpp"
#include "vconf/rules/detail/evaluator.hpp"
#include "vconf/rules/detail/guards.hpp"
#include "vconf/testing/detail/run/data/turning_points.hpp"
#include "vconf/testing/detail/run/data/value_hints.hpp"

namespace vconf::detail::runner {

class ValuePool {
 public:
  /// A type with no more values than this has them all tried.
  static constexpr std::uint64_t few = 8;

  /// The value at `index` of a letter, whose name and earlier values are known.
  struct Gap {
    Slice<Value> letter;
    Id index;
    Situation from;
    /// The guard that is to hold, and all whose turning points are of interest.
    Id guard;
    std::span<const Id> guards;
  };

  /// All three must outlive it.
  ValuePool(const Rules& rules, const ValueHints& hints, WordTable& words)
      : rules_(&rules), hints_(&hints), words_(&words) {}

  void draw(std::uint64_t seed) {
    seed_ = seed;
    buried_.clear();
  }
  /// For this draw, the values of a symbol that lies deep in the stack count as held too.
  void hold(Values symbol) { add_fields(symbol, buried_); }

  /// In a random order. It may overwrite the gap.
  Array<Value> values_for(const Gap& gap) {
    const Id name = Rules::name_in({gap.letter.data(), 1});
    const Type& type = rules_->types[rules_->letters[name].types[gap.index]];
    const ArgumentGuard reader(rules_->expressions, scope_of(gap), gap.index);
    const Interval open =
        gap.guard == none ? type.range : type.range.within(reader.bounds({rules_->expressions, gap.guard}));
    Dice dice(mix(seed_ + name) + gap.index);
    Array<Value> values;
    if (open.empty()) return values;
    if (open.width() < few) {
      for (std::uint64_t step = 0; step <= open.width(); ++step) values.push_back(Type{.range = open}.at(step));
    } else if (type.last_index() < few) {
      values.append(type.members);
    } else {
      add_some(hints_->of(name, gap.index), most_hints, dice, values);
      for (const Id guard : gap.guards) {
        reader.add_comparands(guard, values);
        if (type.sort == ValueSort::number) add_turning_points(guard, gap, open, values);
      }
      if (type.sort == ValueSort::number) add_neighbours(values);
      add_ends_and_fresh(type, open, dice, values);
      add_held(type, gap.from, dice, values);
    }
    const auto is_outside = [&](Value value) {
      const bool is_no_word = type.sort == ValueSort::word && (value < 0 || value >= words_->size());
      return is_no_word || !open.contains(value) || !type.contains(value);
    };
    values.truncate(
        static_cast<std::size_t>(std::remove_if(values.begin(), values.end(), is_outside) - values.begin()));
    values.sort_and_deduplicate();
    for (std::size_t at = 1; at < values.size(); ++at) std::swap(values[at], values[dice.below(at + 1)]);
    return values;
  }

 private:
  static constexpr std::size_t most_hints = 6;
  static constexpr std::size_t most_held = 3;

  struct Held {
    ValueSort sort;
    Value value;
  };

  static Scope scope_of(const Gap& gap) {
    return Evaluator::scope_of({gap.letter.data(), gap.letter.size()}, gap.from);
  }

  static void add_some(std::span<const Value> choices, std::size_t most, Dice& dice, Array<Value>& values) {
    if (choices.size() <= most) return values.append(choices);
    for (std::size_t count = 0; count < most; ++count) values.push_back(choices[dice.below(choices.size())]);
  }

  static void add_neighbours(Array<Value>& values) {
    for (std::size_t at = values.size(); at-- > 0;) {
      if (values[at] > least_value) values.push_back(values[at] - 1);
      if (values[at] < greatest_value) values.push_back(values[at] + 1);
    }
  }

  void add_turning_points(Id id, const Gap& gap, Interval open, Array<Value>& values) const {
    if (id == none) return;
    const Expression& expression = rules_->expressions[id];
    if (!expression.calculates || expression.arguments_needed <= gap.index) return;
    for (const Id operand : expression.operands) add_turning_points(operand, gap, open, values);
    if (expression.operation != Operation::compare || expression.arguments_needed != gap.index + 1) return;
    const auto scope_with = [&](Value value) {
      gap.letter[1 + gap.index] = value;
      return scope_of(gap);
    };
    TurningPoints(rules_->expressions, id, scope_with).add_to(values, open);
  }

  /// Fresh numbers come from anywhere, from near the simplest, and from next to a power of two.
  void add_ends_and_fresh(const Type& type, Interval open, Dice dice, Array<Value>& values) {
    constexpr std::size_t anything = ~std::size_t{0};
    if (type.is_text()) {
      // Names that almost any program takes.
      constexpr std::size_t fresh_words = 1'000'000;
      values.push_back(words_->intern("a"));
      values.push_back(words_->intern("b"));
      values.push_back(words_->intern(fmt::format("w{}", dice.below(fresh_words))));
    } else if (!type.members.empty()) {
      values.push_back(type.members.front());
      values.push_back(type.members.back());
      add_some(type.members, 2, dice, values);
    } else {
      constexpr std::size_t near = 100;
      const Type all{.range = open};
      const auto at = [&](std::uint64_t index) {
        return all.at(open.width() == anything ? index : index % (open.width() + 1));
      };
      const Value simplest = simplest_in(open);
      const auto bits = static_cast<std::size_t>(std::min(static_cast<int>(std::bit_width(open.width())), 63));
      const Value power = (Value{1} << dice.below(bits)) - static_cast<Value>(dice.below(2));
      values.append(std::array{open.low, open.high, simplest, at(dice.below(anything)),
                               at(all.index_of(simplest) + 1 + dice.below(near)),
                               open.low < 0 && dice.below(2) == 0 ? -power : power});
    }
  }

  void add_fields(Values symbol, Array<Held>& held) const {
    for (std::size_t at = 1; at < symbol.size(); ++at) {
      held.push_back({rules_->types[rules_->symbols[Rules::name_in(symbol)][at - 1].type].sort, symbol[at]});
    }
  }

  void add_held(const Type& type, Situation from, Dice dice, Array<Value>& values) const {
    Array<Held> held = buried_;
    add_fields(from.top, held);
    for (std::size_t at = 0; at < rules_->variables.size(); ++at) {
      held.push_back({rules_->types[rules_->variables[at].type].sort, from.state[1 + at]});
    }
    Array<Value> fitting;
    for (const auto [sort, value] : held) {
      if (sort == type.sort && type.contains(value)) fitting.push_back(value);
    }
    add_some(fitting, most_held, dice, values);
  }

  const Rules* rules_;
  const ValueHints* hints_;
  WordTable* words_;
  std::uint64_t seed_ = 0;
  Array<Held> buried_;
};

}  // namespace vconf::detail::runner
