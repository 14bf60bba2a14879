#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "vconf/detail/sequence_table.hpp"
#include "vconf/learn/detail/subject.hpp"
#include "vconf/learn/detail/word_tree.hpp"
#include "vconf/model/alphabet.hpp"

namespace vconf::detail::learner {

/// The letters that the learner's words are made of: the system's inputs, and then those outputs of a specification
/// that are calls or returns. Any other output has a higher id.
struct LearnLetters {
  Array<LetterKind> kinds;
  Id inputs = 0;

  [[nodiscard]] Id size() const { return static_cast<Id>(kinds.size()); }
  [[nodiscard]] bool is_call(Id letter) const { return kinds[letter] == LetterKind::call; }
  [[nodiscard]] bool is_return(Id letter) const { return kinds[letter] == LetterKind::return_; }
};

/// Answers the learner's questions, and keeps the tree of all that it has asked.
///
/// The learner sees a machine whose stack only its own letters move. So an output that is a call or a return ends an
/// answer, and becomes the only letter on *offer*: one that may come next. Otherwise the offer is the inputs that the
/// referee allows. An answer here is outputs together with an offer.
class Teacher {
 public:
  /// The node of every word that takes a letter which was not on offer, and also the number of its answer.
  static constexpr Id blocked = 0;
  static constexpr Id root = 1;

  /// The references must outlive it. It starts the system.
  Teacher(Subject& subject, const LearnLetters& letters) : subject_(&subject), letters_(&letters) {
    // Longer than any real offer, so that it equals none of them.
    offers_.intern(Array<bool>(letters.size() + 1, false));
    add(none, none, {}, none, 0);
    grow(none, none, subject.step(none, none));
  }

  [[nodiscard]] const WordTree& tree() const { return tree_; }
  [[nodiscard]] const LearnLetters& letters() const { return *letters_; }
  [[nodiscard]] Id answer_at(Id node) const { return tree_[node].answer; }
  [[nodiscard]] Id offer_at(Id node) const { return answers_[answer_at(node)].back(); }
  [[nodiscard]] IdSpan outputs(Id answer) const { return {answers_[answer].data(), answers_[answer].size() - 1}; }
  /// Whether a new word can go on from here without a restart.
  [[nodiscard]] bool stands_at(Id node) const { return node + 1 == tree_.size(); }

  /// The node after a word, or `none` if it has not been asked.
  [[nodiscard]] Id find(Id node, IdSpan word) const {
    for (std::size_t at = 0; at < word.size() && node != none; ++at) node = known_step(node, word[at]);
    return node;
  }

  /// These two ask the subject if they must, and throw what it does.
  Id step(Id node, Id letter) {
    const Id known = known_step(node, letter);
    return known != none ? known : grow(node, letter, subject_->step(records_[node], letter));
  }
  Id ask(Id node, IdSpan word) {
    for (const Id letter : word) node = step(node, letter);
    return node;
  }

  /// Like ask() from the root, for a word of inputs alone.
  void ask_inputs(IdSpan inputs) {
    Id node = root;
    for (const Id input : inputs) {
      while (node != blocked && records_[node] == none) node = tree_[node].first_child;
      node = step(node, input);
    }
  }

 private:
  [[nodiscard]] Id known_step(Id node, Id letter) const {
    const Id child = tree_.child(node, letter);
    return child != none || offers_[offer_at(node)][letter] ? child : blocked;
  }

  /// Adds the nodes of one answer of the subject, and gives the first.
  Id grow(Id node, Id letter, Id record) {
    const Id first = tree_.size();
    IdSpan rest = subject_->outputs(subject_->record()[record].answer);
    for (std::size_t at = 0; at < rest.size();) {
      const Id output = rest[at++];
      if (output < letters_->inputs || output >= letters_->size()) continue;
      node = add(node, letter, rest.first(at - 1), none, offer_of(output));
      letter = output;
      rest = rest.subspan(std::exchange(at, 0));
    }
    add(node, letter, rest, record, offer_of(none));
    return first;
  }

  Id offer_of(Id due_output) {
    offer_.resize(letters_->size());
    for (Id letter = 0; letter < letters_->size(); ++letter) {
      offer_[letter] =
          due_output != none ? letter == due_output : letter < letters_->inputs && subject_->referee().allows(letter);
    }
    return offers_.intern(offer_);
  }

  Id add(Id parent, Id letter, IdSpan heard, Id record, Id offer) {
    answer_.clear();
    answer_.append(heard);
    answer_.push_back(offer);
    records_.push_back(record);
    return tree_.add(parent, letter, answers_.intern(answer_));
  }

  Subject* subject_;
  const LearnLetters* letters_;
  WordTree tree_;
  /// Each node's place in the subject's record, or `none` where an output is due.
  Ids records_;
  SequenceTable<Id> answers_;
  SequenceTable<bool> offers_;
  Ids answer_;
  Array<bool> offer_;
};

}  // namespace vconf::detail::learner
