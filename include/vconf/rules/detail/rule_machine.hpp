#pragma once

// The ordinary automaton that rules mean, built as far as a search asks for it.
//
// A visibly pushdown automaton cannot empty its stack, so `clear` is kept in a flag. A state's flag says that the stack
// counts as empty: a return then pops whatever is there as if it were bottom. A call saves the flag in its symbol.

#include <concepts>
#include <cstddef>
#include <span>
#include <string>

#include "vconf/detail/array.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/rules/detail/clear_marks.hpp"
#include "vconf/rules/detail/listed_letters.hpp"
#include "vconf/rules/detail/move_lister.hpp"
#include "vconf/rules/detail/row_numbers.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

class RuleMachine : public Machine {
 public:
  /// Both must outlive it.
  RuleMachine(const Rules& rules, const ListedLetters& letters)
      : rules_(&rules),
        letters_(&letters),
        lister_(rules, Breadth::every_value),
        states_(rules),
        symbols_(rules.symbol_names.size(), rules.has_clear) {
    for (const Id place : rules.initial) initial_.push_back(states_.id_of(values_of(rules.initial_state(place)), true));
    for (const LetterShape& letter : rules.letters) has_returns_ = has_returns_ || letter.kind() == LetterKind::return_;
  }

  std::span<const Id> initial() override { return initial_; }
  [[nodiscard]] bool has_silent_moves() const override { return rules_->has_silent_moves; }

  bool is_final(Id state) override {
    if (rules_->kind != ModelKind::vpa) return true;
    if (!rules_->is_final[states_.name_of(state)]) return false;
    states_.write_row(state, state_);
    return rules_->accepts_in(values_of(state_));
  }

  Edges steps(Id state, Id letter) override {
    const bool is_cleared = states_.write_row(state, state_);
    return moves({values_of(state_)}, letter, false, steps_, [&](const RuleStep& step, Edge& edge) {
      if (!step.pushed.empty()) edge.symbol = symbols_.id_of(step.pushed, is_cleared);
      edge.target = states_.id_of(step.target, step.pushed.empty() && (is_cleared || step.clears()));
    });
  }

  Edges returns(Id state, Id top, Id letter) override {
    if (!has_returns_) return {};
    bool is_cleared = states_.write_row(state, state_);
    if (rules_->has_clear && !is_cleared && top == bottom_symbol) return {};
    top_.clear();
    if (!is_cleared && top != bottom_symbol) is_cleared = symbols_.write_row(top, top_);
    return moves({values_of(state_), values_of(top_)}, letter, true, returns_, [&](const RuleStep& step, Edge& edge) {
      edge.symbol = top;
      edge.target = states_.id_of(step.target, is_cleared);
    });
  }

  Id key_of(Id symbol) override { return rules_->pops_any_symbol ? 0 : symbols_.name_of(symbol); }

  std::span<const Id> pop_keys(Id state) override {
    keys_.clear();
    if (!has_returns_) return keys_;
    states_.write_row(state, state_);
    if (!rules_->owed_in(values_of(state_)).empty()) return keys_;
    for (const Rule& rule : rules_->from(states_.name_of(state))) {
      if (rule.action != StackAction::pop && rule.letter != else_letter) continue;
      if (rules_->pops_any_symbol) return Machine::pop_keys(state);
      if (rule.popped < bottom_symbol) keys_.push_back(rule.popped);
    }
    keys_.sort_and_deduplicate();
    return keys_;
  }

  /// As state_text and symbol_text, with the flag.
  [[nodiscard]] std::string state_name(Id state) const {
    Array<Value> row;
    const bool is_cleared = states_.write_row(state, row);
    return state_text(*rules_, values_of(row), rules_->words).append(is_cleared ? empty_mark : "");
  }
  [[nodiscard]] std::string symbol_name(Id symbol) const {
    Array<Value> row;
    const bool is_lowest = symbols_.write_row(symbol, row);
    return symbol_text(*rules_, values_of(row), rules_->words).append(is_lowest ? lowest_mark : "");
  }

  [[nodiscard]] Id state_count() const { return states_.size(); }

 protected:
  [[nodiscard]] const Rules& rules() const { return *rules_; }
  [[nodiscard]] const ListedLetters& letters() const { return *letters_; }

  /// Hears of a move that is an error, which the machine leaves out.
  virtual void meet_trouble(const RuleStep& step, Situation from) = 0;
  /// Hears how many moves each question had.
  virtual void count_moves(std::size_t count) { poll_limits(1 + count); }

 private:
  template <std::invocable<const RuleStep&, Edge&> Complete>
  Edges moves(Situation from, Id letter, bool are_returns, Array<Edge>& edges, Complete complete) {
    edges.clear();
    const auto is_wanted = [&](Id name) {
      return (name != silent_letter && rules_->letters[name].kind() == LetterKind::return_) == are_returns;
    };
    const auto add = [&](const RuleStep& step) {
      if (step.trouble != Trouble::no) [[unlikely]] {
        meet_trouble(step, from);
        return true;
      }
      edges.push_back({letter == any_letter ? letters_->id_of(step.letter) : letter, none, none});
      complete(step, edges.back());
      return true;
    };
    if (letter == any_letter) {
      lister_.each_move(from, is_wanted, add);
    } else if (letter == silent_letter || letter < letters_->alphabet().size()) {
      letters_->write_row(letter, letter_);
      if (is_wanted(Rules::name_in(values_of(letter_))))
        lister_.evaluator().each_move_on(values_of(letter_), from, add);
    }
    if (!rules_->is_deterministic && edges.size() > 1) edges.sort_and_deduplicate();
    count_moves(edges.size());
    return edges;
  }

  const Rules* rules_;
  const ListedLetters* letters_;
  MoveLister lister_;
  StateNumbers states_;
  RowNumbers symbols_;
  Array<Id> initial_;
  bool has_returns_ = false;

  Array<Value> state_;
  Array<Value> top_;
  Array<Value> letter_;
  Array<Edge> steps_;
  Array<Edge> returns_;
  Array<Id> keys_;
};

}  // namespace vconf::detail
