#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <functional>
#include <utility>
#include <vector>

#include "vconf/learn/detail/classes.hpp"
#include "vconf/learn/detail/hypothesis.hpp"
#include "vconf/learn/detail/likely_loops.hpp"

namespace vconf::detail::learner {

/// Makes the hypothesis from the teacher's answers. Each move has a word, and its target is the one class that this
/// word is not apart from; if there is none, the word founds a new class (after Vaandrager et al., 2022).
///
/// A state's likely loops are first asked in a row, as one word. If that ends in the same state, each is *assumed* to
/// be a loop, until a counterexample or a new class makes its own word worth asking.
class Builder {
 public:
  /// The references must outlive it. `on_growth` is called after each new state.
  Builder(Teacher& teacher, Dice& dice, Guard& guard, std::function<void()> on_growth)
      : teacher_(&teacher),
        dice_(&dice),
        guard_(&guard),
        on_growth_(std::move(on_growth)),
        separator_(teacher, guard),
        entry_words_(teacher, separator_, dice, Teacher::root, 0),
        model_{&teacher.letters(), teacher.answer_at(Teacher::root)} {
    Id returns = 0;
    for (Id letter = 0; letter < letters().size(); ++letter) {
      model_.return_ranks.push_back(letters().is_return(letter) ? returns++ : none);
    }
    add_entry(Teacher::root, none);
  }

  /// Every move has its answer and target only after complete().
  [[nodiscard]] const Hypothesis& hypothesis() const { return model_; }
  /// The word that stands for an entry, and the well-matched word that stands for a state within its entry.
  [[nodiscard]] IdSpan entry_word(Id entry) const { return entry == 0 ? IdSpan() : entry_words_.word(entry - 1); }
  [[nodiscard]] IdSpan state_word(Id state) const { return classes_of(state).word(model_.states[state].rank); }
  [[nodiscard]] Id entry_node(Id state) const { return classes_of(state).home(); }

  /// A word that two states of one entry are known to answer differently, if one is known in their first context.
  Ids word_between(Id first, Id second) {
    const auto node_of = [&](Id state) { return teacher_->find(entry_node(state), state_word(state)); };
    return separator_.are_apart(node_of(first), node_of(second), Separator::any_height) ? separator_.witness() : Ids();
  }

  /// A word from the start that ends with this move.
  [[nodiscard]] Ids word_through(Id move) const {
    Ids word(entry_word(model_.states[origin_of(move)].entry));
    word.append(local_word(move));
    return word;
  }

  /// Words that have told a move's target from the others that it might have had.
  [[nodiscard]] const std::vector<Ids>& signs_after(Id move) const {
    const Hypothesis::State& target = model_.states[model_.moves[move].target];
    return is_call(move) ? entry_words_.signs(target.entry - 1) : entries_[target.entry].words.signs(target.rank);
  }

  /// Asks until every move has just one target that it is not apart from.
  void complete() {
    for (Id move = next_unsettled(); move != none; move = next_unsettled()) {
      may_be_loop(move) ? settle_loops(likely_loops_of(model_.moves[move].source)) : settle(move);
    }
  }

  /// Whether the move's own word draws the answer that the hypothesis has for it. If not, that is put right.
  bool confirm_answer(Id move) {
    const Id node = teacher_->ask(Teacher::root, word_through(move));
    if (teacher_->answer_at(node) == model_.moves[move].answer) return true;
    settle(move);
    return false;
  }

  /// Takes in that the word of a move is apart from its target's, by `sign` in this context.
  void split(Id move, Id context, const Ids& sign) {
    if (!is_call(move)) classes_for(move).add_context(context);
    classes_for(move).add_sign(class_of_target(move), sign);
    settle(move);
    classes_for(move).add_sign(class_of_target(move), sign);
  }

 private:
  struct Entry {
    Classes words;
    Ids states{};
  };

  [[nodiscard]] const LearnLetters& letters() const { return teacher_->letters(); }
  [[nodiscard]] bool is_call(Id move) const { return letters().is_call(model_.moves[move].letter); }
  [[nodiscard]] const Classes& classes_of(Id state) const { return entries_[model_.states[state].entry].words; }
  Entry& entry_of(Id state) { return entries_[model_.states[state].entry]; }
  Classes& classes_for(Id move) { return is_call(move) ? entry_words_ : entry_of(origin_of(move)).words; }

  [[nodiscard]] Id class_of_target(Id move) const {
    const Hypothesis::State& target = model_.states[model_.moves[move].target];
    return is_call(move) ? target.entry - 1 : target.rank;
  }

  /// The state in whose entry the move's word starts: for a return, the caller.
  [[nodiscard]] Id origin_of(Id move) const {
    const Id call = model_.moves[move].call;
    return model_.moves[call == none ? move : call].source;
  }

  /// What follows the origin's word.
  [[nodiscard]] Ids tail_of(Id move) const {
    const Hypothesis::Move& it = model_.moves[move];
    Ids word;
    if (it.call != none) {
      word.push_back(model_.moves[it.call].letter);
      word.append(state_word(it.source));
    }
    word.push_back(it.letter);
    return word;
  }

  [[nodiscard]] Ids local_word(Id move) const {
    Ids word(state_word(origin_of(move)));
    word.append(tail_of(move));
    return word;
  }

  void add_entry(Id node, Id parent) {
    entries_.push_back({Classes(*teacher_, separator_, *dice_, node, Separator::any_height)});
    entries_.back().words.add({});
    add_state(static_cast<Id>(entries_.size() - 1), parent);
  }

  void add_state(Id entry, Id parent) {
    const Id state = next_id(model_.states.size());
    Ids& states = entries_[entry].states;
    model_.states.push_back({entry, static_cast<Id>(states.size()), next_id(model_.moves.size()), parent});
    states.push_back(state);
    for (Id letter = 0; letter < letters().size(); ++letter) {
      if (letters().is_call(letter)) calls_.push_back(next_id(model_.moves.size()));
      add_move({state, letter});
    }
  }

  void add_move(Hypothesis::Move move) {
    model_.moves.push_back(move);
    compared_.push_back(none);
    stand_ins_.push_back(none);
  }

  /// Pairs each call with the states of the entry that it goes to. False if all were paired already.
  bool add_returns() {
    const std::size_t before = model_.moves.size();
    for (const Id call : calls_) {
      if (model_.moves[call].target == none) continue;
      const Ids& states = entry_of(model_.moves[call].target).states;
      for (std::size_t at = states.size(); at > 0 && model_.first_returns.find(call, states[at - 1]) == none; --at) {
        guard_->tick();
        model_.first_returns.at(call, states[at - 1]) = next_id(model_.moves.size());
        for (Id letter = 0; letter < letters().size(); ++letter) {
          if (letters().is_return(letter)) add_move({states[at - 1], letter, call});
        }
      }
    }
    return model_.moves.size() > before;
  }

  Id next_unsettled() {
    while (true) {
      for (; fresh_ < model_.moves.size(); ++fresh_) {
        if (!is_settled(fresh_)) return fresh_;
      }
      for (; quiet_ < model_.moves.size(); ++quiet_, ++cursor_) {
        cursor_ %= static_cast<Id>(model_.moves.size());
        if (!is_settled(cursor_)) return cursor_;
      }
      if (!add_returns()) return none;
    }
  }

  Inquiry open_inquiry(Id move) {
    Classes& classes = classes_for(move);
    const Id compared = compared_[move];
    Inquiry inquiry{is_call(move) ? word_through(move) : local_word(move)};
    if (compared != none) inquiry.candidates.push_back(class_of_target(move));
    for (Id number = compared == none ? 0 : compared; number < classes.size(); ++number) {
      inquiry.candidates.push_back(number);
    }
    guard_->tick(1 + inquiry.candidates.size());
    classes.rule_out(inquiry);
    classes.rule_out_by(inquiry, stand_ins_[move]);
    return inquiry;
  }

  /// Whether nothing need be asked about a move.
  bool is_settled(Id move) {
    if (!model_.is_current(move)) return true;
    const Id compared = compared_[move];
    if (compared == none) return false;
    if (model_.moves[move].target == none || compared == classes_for(move).size()) return true;
    const Inquiry inquiry = open_inquiry(move);
    if (inquiry.candidates.size() != 1 || inquiry.candidates[0] != class_of_target(move)) return false;
    compared_[move] = classes_for(move).size();
    return true;
  }

  void settle(Id move) {
    if (std::exchange(stand_ins_[move], none) != none) compared_[move] = none;
    Classes& classes = classes_for(move);
    Inquiry inquiry = open_inquiry(move);
    const Id node = teacher_->ask(classes.home(), inquiry.word);
    model_.moves[move].answer = teacher_->answer_at(node);
    if (node == Teacher::blocked) {
      compared_[move] = 0;
      return;
    }
    inquiry.is_new = compared_[move] == none;
    classes.narrow(inquiry);
    conclude(move, inquiry);
  }

  bool may_be_loop(Id move) {
    const Hypothesis::Move& it = model_.moves[move];
    if (letters().kinds[it.letter] != LetterKind::internal) return false;
    if (compared_[move] != none ? it.target != it.source : !is_likely_loop(model_, it)) return false;
    if (teacher_->find(entry_node(it.source), local_word(move)) == Teacher::blocked) return false;
    const Inquiry inquiry = open_inquiry(move);
    return inquiry.candidates.size() > 1 && inquiry.allows(model_.states[it.source].rank);
  }

  Ids likely_loops_of(Id state) {
    Ids loops;
    for (Id letter = 0; letter < letters().size(); ++letter) {
      const Id move = model_.move_of(state, none, letter);
      if (!is_settled(move) && may_be_loop(move)) loops.push_back(move);
    }
    return loops;
  }

  /// Settles at least one of some moves of one state. It recurses on halves.
  void settle_loops(IdSpan moves) {
    if (moves.size() == 1) return settle(moves[0]);
    if (assume_loops(moves) || std::ranges::any_of(moves, [this](Id move) { return is_settled(move); })) return;
    settle_loops(moves.first(moves.size() / 2));
    settle_loops(moves.subspan(moves.size() / 2));
  }

  /// Asks all the moves in one run, and gives false if that shows that one of them is no loop.
  bool assume_loops(IdSpan moves) {
    const Id state = model_.moves[moves[0]].source;
    const Id rank = model_.states[state].rank;
    Classes& classes = classes_for(moves[0]);
    Inquiry inquiry{Ids(state_word(state))};
    const Id start = teacher_->ask(classes.home(), inquiry.word);
    Id node = start;
    const auto take = [&](Id move) {
      inquiry.word.push_back(model_.moves[move].letter);
      node = teacher_->step(node, inquiry.word.back());
      return teacher_->answer_at(node);
    };
    Ids answers;
    for (const Id move : moves) {
      answers.push_back(take(move));
      const Id own = teacher_->find(start, IdSpan(inquiry.word).last(1));
      if (node == Teacher::blocked || (own != none && teacher_->answer_at(own) != answers.back())) return false;
      inquiry.candidates.append(open_inquiry(move).candidates);
    }
    // A move that changes the state often gives another answer the second time.
    const bool is_new = std::ranges::any_of(moves, [this](Id move) { return compared_[move] == none; });
    for (std::size_t at = 0; is_new && at < moves.size(); ++at) {
      if (take(moves[at]) == answers[at]) continue;
      settle(moves[at]);
      return false;
    }
    inquiry.candidates.sort_and_deduplicate();
    classes.narrow(inquiry, rank);
    if (!inquiry.allows(rank)) return false;
    for (const Ids& sign : inquiry.signs) classes.add_sign(rank, sign);
    for (std::size_t at = 0; at < moves.size(); ++at) {
      model_.moves[moves[at]].answer = answers[at];
      model_.moves[moves[at]].target = state;
      compared_[moves[at]] = classes.size();
      stand_ins_[moves[at]] = node;
    }
    return true;
  }

  void conclude(Id move, const Inquiry& inquiry) {
    Classes& classes = classes_for(move);
    const bool grows = inquiry.candidates.empty();
    const Id number = grows ? classes.add(inquiry.word) : inquiry.candidates[0];
    for (const Ids& sign : inquiry.signs) classes.add_sign(number, sign);
    compared_[move] = classes.size();
    const Id entry = is_call(move) ? number + 1 : model_.states[origin_of(move)].entry;
    const Id parent = model_.moves[move].target != none ? model_.moves[move].target : origin_of(move);
    if (grows)
      is_call(move) ? add_entry(teacher_->find(Teacher::root, inquiry.word), parent) : add_state(entry, parent);
    const Id target = entries_[entry].states[is_call(move) ? 0 : number];
    const bool turns = std::exchange(model_.moves[move].target, target) != target && is_call(move);
    if (grows || turns) quiet_ = 0;
    if (grows) on_growth_();
  }

  Teacher* teacher_;
  Dice* dice_;
  Guard* guard_;
  std::function<void()> on_growth_;
  Separator separator_;
  /// The words of all entries but the first.
  Classes entry_words_;
  std::deque<Entry> entries_;
  Hypothesis model_;
  /// For each move, how many classes there were when it was last settled, or `none` if it never was.
  Ids compared_;
  /// For a move that is assumed to be a loop, the end of the run that stands in for its own word. Otherwise `none`.
  Ids stand_ins_;
  Ids calls_;
  /// The first move that was never settled. The others are looked at in a circle, until all in a row are quiet.
  Id fresh_ = 0;
  Id cursor_ = 0;
  Id quiet_ = 0;
};

}  // namespace vconf::detail::learner
