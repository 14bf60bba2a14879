#pragma once

// Follows a word through a model with data, one letter at a time, without listing any type's values.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/rules/detail/move_lister.hpp"
#include "vconf/rules/detail/row_set.hpp"
#include "vconf/rules/detail/row_text.hpp"
#include "vconf/rules/detail/shared_stacks.hpp"
#include "vconf/rules/evaluation_error.hpp"

namespace vconf::detail {

/// How many situations one word may lead to, by choices and silent moves. docs/data.md states it.
inline constexpr Id max_situations = 1'000'000;

/// Where the letters so far may have led. A copy goes on by itself, and costs as much as the stack is deep. Memory
/// grows with that depth alone: words that nothing holds any more are dropped.
class RuleTracker {
 public:
  explicit RuleTracker(std::shared_ptr<const Rules> rules) : rules_(std::move(rules)) { reset(); }

  /// This and take() throw EvaluationError at a move that is an error, and ModelError past `max_situations`.
  void reset() {
    words_ = rules_->words;
    words_allowed_ = words_.size() + spare_words;
    stacks_.cut_to(0);
    next_heads().clear();
    taken_.clear();
    for (const Id place : rules_->initial) next_heads().add(none, values_of(rules_->initial_state(place)));
    advance();
  }

  /// Reads a letter such as `set 3`. If no run can, it gives false and stays where it was.
  [[gnu::flatten]] bool take(std::string_view text) {
    if (!parse(text)) return false;
    const LetterKind kind = rules_->shape_of(values_of(letter_)).kind();
    next_heads().clear();
    taken_.clear();
    if (kind == LetterKind::call) {
      rules_->is_deterministic ? take_only_call() : take_call();
    } else {
      take_other(kind == LetterKind::return_);
    }
    if (next_heads().size() == 0) return false;
    advance();
    return true;
  }

  /// Whether take() would read the letter, or meet an error on it.
  bool can_take(std::string_view text) {
    bool found = false;
    for (Id head = parse(text) ? 0 : count(); !found && head < count(); ++head) {
      lister_.evaluator().each_move_on(values_of(letter_), situation(head), [&](const RuleStep&) { found = true; });
    }
    return found;
  }

  /// Whether accepts() would hold once it had read the letter. It throws where take() would.
  bool accepts_after(std::string_view text) {
    RowSet& targets = next_heads();
    targets.clear();
    for (Id head = parse(text) ? 0 : count(); head < count(); ++head) {
      const Situation from = situation(head);
      lister_.evaluator().each_move_on(values_of(letter_), from, [&](const RuleStep& step) {
        if (step.trouble != Trouble::no) fail(step, from);
        targets.add(none, step.target);
      });
    }
    if (rules_->has_silent_moves && rules_->kind == ModelKind::vpa) {
      const std::size_t taken = taken_.size();
      take_silent_moves(targets);
      taken_.truncate(taken);
    }
    return accepts_in(targets);
  }

  /// The role of a letter such as `set 3`, or null if it is none of the model's.
  const LetterShape* shape_of(std::string_view text) {
    return parse(text) ? &rules_->shape_of(values_of(letter_)) : nullptr;
  }

  /// The ids of the rules that the last take() or reset() used, silent ones included, perhaps with repeats. A letter
  /// that was owed uses none.
  [[nodiscard]] const Array<Id>& taken() const { return taken_; }

  /// How many situations there are: one in a deterministic model, and none if it has no initial state.
  [[nodiscard]] Id count() const { return heads().size(); }
  /// It lasts until the tracker next reads a letter.
  [[nodiscard]] Situation situation(Id head) const { return {state_of(head), stacks_.symbol(node_of(head))}; }
  /// The calls that are pending. Those before a `clear` that every run took do not count.
  [[nodiscard]] std::size_t depth() const { return stacks_.depth(); }

  [[nodiscard]] bool accepts() const { return accepts_in(heads()); }

  /// Whether a situation has no output and no silent move enabled. Outputs are sought as Breadth::sample says.
  bool is_quiescent(Id head) {
    const auto needs_no_input = [this](Id name) {
      return name == silent_letter || rules_->letters[name].role.direction == Direction::output;
    };
    return lister_.each_move(situation(head), needs_no_input, [](const RuleStep&) { return false; });
  }

  /// Observes silence, which leaves only the quiescent situations. If there is none, it gives false and stays.
  bool take_silence() {
    next_heads().clear();
    for (Id head = 0; head < count(); ++head) {
      if (is_quiescent(head)) next_heads().add(node_of(head), state_of(head));
    }
    if (next_heads().size() == 0) return false;
    now_ = 1 - now_;
    return true;
  }

  /// Calls `visit(type, value)` for each value in a variable, in an owed letter or on the stack, the top first.
  template <std::invocable<const Type&, Value&> Visit>
  void each_value(Visit visit) {
    for (Id head = 0; head < count(); ++head) {
      const Slice<Value> row = heads_.at(now_).edit(head);
      std::size_t at = 2;
      for (const Variable& variable : rules_->variables) visit(rules_->types[variable.type], row[at++]);
      while (at < row.size()) {
        for (const Id type : rules_->letters[static_cast<Id>(row[at++])].types) visit(rules_->types[type], row[at++]);
      }
    }
    for (Id node = stacks_.node_count(); node-- > 0;) {
      const Slice<Value> row = stacks_.edit(node);
      std::size_t at = 1;
      for (const Field& field : rules_->symbols[static_cast<Id>(row[0])]) visit(rules_->types[field.type], row[at++]);
    }
  }

  [[nodiscard]] const Rules& rules() const { return *rules_; }
  /// What the values of words mean. Reading a letter may renumber those that the rules do not have themselves.
  [[nodiscard]] const WordTable& words() const { return words_; }
  /// Samples the moves of a situation.
  MoveLister& lister() { return lister_; }

 private:
  static constexpr std::size_t spare_words = 2000;

  /// A head is a row of a stack's top node and a state.
  [[nodiscard]] const RowSet& heads() const { return heads_[now_]; }
  RowSet& next_heads() { return heads_[1 - now_]; }
  [[nodiscard]] Id node_of(Id head) const { return static_cast<Id>(heads()[head][0]); }
  [[nodiscard]] Values state_of(Id head) const { return values_after(heads()[head], 1); }

  [[nodiscard]] bool accepts_in(const RowSet& rows) const {
    Id head = 0;
    while (head < rows.size() && !rules_->accepts_in(values_after(rows[head], 1))) ++head;
    return head < rows.size();
  }

  bool parse(std::string_view text) {
    if (words_.size() > words_allowed_) [[unlikely]]
      drop_unused_words();
    return parse_letter(*rules_, text, words_, letter_);
  }

  [[gnu::noinline]] void drop_unused_words() {
    WordTable kept = rules_->words;
    // Room to spare keeps the searches for new words short.
    kept.reserve(4 * words_allowed_);
    std::size_t work = stacks_.node_count();
    each_value([&](const Type& type, Value& value) {
      if (type.sort == ValueSort::word) value = kept.intern(words_[value]);
      ++work;
    });
    words_ = std::move(kept);
    // Room in proportion to what was visited keeps this amortized constant.
    words_allowed_ = (std::size_t{2} * words_.size()) + work + spare_words;
  }

  void note(const RuleStep& step, Situation from) {
    if (step.trouble != Trouble::no) [[unlikely]]
      fail(step, from);
    if (step.rule != nullptr) taken_.push_back(rules_->id_of(*step.rule));
  }

  [[noreturn, gnu::noinline]] void fail(const RuleStep& step, Situation from) const {
    throw EvaluationError(rules_->name, step.rule->line, trouble_text(*rules_, step, from, words_));
  }

  void take_other(bool pops) {
    bool keeps_a_stack = false;
    for (Id head = 0; head < count(); ++head) {
      const Situation from = situation(head);
      lister_.evaluator().each_move_on(values_of(letter_), from, [&](const RuleStep& step) {
        note(step, from);
        const Id node = step.clears() ? none : node_of(head);
        const bool uncovers = pops && node != none;
        for (const Id top : uncovers ? stacks_.under(node) : Slice<const Id>{&node, 1}) {
          next_heads().add(top, step.target);
          keeps_a_stack = keeps_a_stack || top != none;
        }
      });
    }
    if (next_heads().size() > 0) stacks_.cut_to(keeps_a_stack ? depth() - (pops ? 1 : 0) : 0);
  }

  /// What take_call() comes to where there is no choice.
  void take_only_call() {
    if (count() == 0) return;
    pushed_.clear();
    const Situation from = situation(0);
    lister_.evaluator().each_move_on(values_of(letter_), from, [&](const RuleStep& step) {
      note(step, from);
      next_heads().add(stacks_.node_count(), step.target);
      append_values(pushed_, step.pushed);
    });
    // Only now, since `from` refers to the stack.
    if (pushed_.empty()) return;
    stacks_.open_level();
    stacks_.add_node(values_of(pushed_));
    stacks_.put_under(node_of(0));
  }

  /// Runs that push the same symbol and enter the same state share a node.
  [[gnu::noinline]] void take_call() {
    calls_.clear();
    links_.clear();
    for (Id head = 0; head < count(); ++head) {
      const Situation from = situation(head);
      lister_.evaluator().each_move_on(values_of(letter_), from, [&](const RuleStep& step) {
        note(step, from);
        const Id call = calls_.add(static_cast<Value>(step.pushed.size()), step.pushed, step.target);
        links_.push_back((std::uint64_t{call} << 32U) | node_of(head));
      });
    }
    if (links_.empty()) return;
    if (links_.size() > 1) links_.sort_and_deduplicate();
    stacks_.open_level();
    for (const std::uint64_t link : links_) {
      if (const auto call = static_cast<Id>(link >> 32U); call == next_heads().size()) {
        const Values pushed{calls_[call].data() + 1, static_cast<std::size_t>(calls_[call][0])};
        next_heads().add(stacks_.node_count(), values_after(calls_[call], 1 + pushed.size()));
        stacks_.add_node(pushed);
      }
      stacks_.put_under(static_cast<Id>(link));
    }
  }

  /// Makes the next heads the present ones, with all that their silent moves lead to.
  void advance() {
    now_ = 1 - now_;
    if (rules_->has_silent_moves || count() > max_situations) [[unlikely]]
      take_silent_moves(heads_.at(now_));
  }

  [[gnu::noinline]] void take_silent_moves(RowSet& rows) {
    const Value silent = silent_letter;
    Array<Value> state;
    for (Id head = 0; head < rows.size() && rows.size() <= max_situations; ++head) {
      poll_limits(1);
      state.clear();
      append_values(state, values_after(rows[head], 1));
      const Situation from{values_of(state)};
      lister_.evaluator().each_move_on({&silent, 1}, from, [&](const RuleStep& step) {
        note(step, from);
        rows.add(rows[head][0], step.target);
      });
    }
    if (rows.size() <= max_situations) return;
    throw ModelError(fmt::format("{}: its choices and silent moves lead to over {} states at once, which is the limit",
                                 rules_->name, max_situations));
  }

  std::shared_ptr<const Rules> rules_;
  MoveLister lister_{*rules_, Breadth::sample};
  WordTable words_;
  std::size_t words_allowed_ = 0;
  SharedStacks stacks_;
  std::array<RowSet, 2> heads_;
  std::size_t now_ = 0;
  Array<Id> taken_;

  Array<Value> letter_;
  Array<Value> pushed_;
  /// Of the call being read: rows of the symbol's size, the symbol and the target, and pairs of a row and a node.
  RowSet calls_;
  Array<std::uint64_t> links_;
};

}  // namespace vconf::detail
