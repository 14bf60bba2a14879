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
#include "vconf/detail/sequence_table.hpp"
#include "vconf/rules/detail/clear_marks.hpp"
#include "vconf/rules/detail/listed_letters.hpp"
#include "vconf/rules/detail/move_lister.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// Numbers states or symbols, each a row and a flag. A row that is only a name below `plain` has that name as its id,
/// so a model without values needs no hashing.
class RowNumbers {
 public:
  RowNumbers(Id plain, bool has_flags) : plain_(has_flags ? 0 : plain), has_flags_(has_flags) {}

  [[nodiscard]] Id size() const { return plain_ + rows_.size(); }

  Id id_of(Values row, bool flag) {
    if (row.size() == 1 && row[0] < plain_) return Rules::name_in(row);
    if (!has_flags_) return plain_ + rows_.intern(row);
    flagged_.clear();
    append_values(flagged_, row);
    flagged_.push_back(flag ? 1 : 0);
    return rows_.intern(flagged_);
  }

  /// Copies the row, and gives the flag.
  bool write_row(Id id, Array<Value>& row) const {
    row.clear();
    id < plain_ ? row.push_back(id) : append_values(row, rows_[id - plain_]);
    if (!has_flags_) return false;
    const bool flag = row.back() != 0;
    row.pop_back();
    return flag;
  }

  [[nodiscard]] Id name_of(Id id) const { return id < plain_ ? id : Rules::name_in(rows_[id - plain_]); }

 private:
  Id plain_;
  bool has_flags_;
  SequenceTable<Value> rows_;
  Array<Value> flagged_;
};

class RuleMachine : public Machine {
 public:
  /// Both must outlive it.
  RuleMachine(const Rules& rules, const ListedLetters& letters)
      : rules_(&rules),
        letters_(&letters),
        lister_(rules, Breadth::every_value),
        states_(rules.variables.empty() ? rules.places.size() : 0, rules.has_clear),
        symbols_(rules.symbol_names.size(), rules.has_clear) {
    for (const Id place : rules.initial) initial_.push_back(states_.id_of(values_of(rules.initial_state(place)), true));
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
  RowNumbers states_;
  RowNumbers symbols_;
  Array<Id> initial_;

  Array<Value> state_;
  Array<Value> top_;
  Array<Value> letter_;
  Array<Edge> steps_;
  Array<Edge> returns_;
  Array<Id> keys_;
};

}  // namespace vconf::detail
