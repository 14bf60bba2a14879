#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>

#include "vconf/detail/sequence_table.hpp"
#include "vconf/learn/detail/link.hpp"
#include "vconf/learn/detail/word_tree.hpp"

namespace vconf::detail::learner {

/// The system did not repeat the answer that is on record for a node.
struct Contradiction : std::exception {
  Contradiction(Id at, Id other) : node(at), answer(other) {}
  Id node, answer;
};

/// The system that is being learned, behind a record of all that it has answered. An *answer* is the outputs that an
/// input draws, or that a start does. The system is troubled only for a word that is not on record, and is restarted
/// only if it does not already stand on the way to it.
class Subject {
 public:
  static constexpr Id root = 0;

  /// The references must outlive it.
  Subject(Link& link, Guard& guard) : link_(&link), guard_(&guard) {}

  [[nodiscard]] const WordTree& record() const { return record_; }
  [[nodiscard]] IdSpan outputs(Id answer) const { return {answers_[answer].data(), answers_[answer].size()}; }
  [[nodiscard]] Referee& referee() const { return link_->referee(); }
  [[nodiscard]] bool is_recalled(Id node) const { return node < recalled_; }

  /// Puts an answer from an earlier run on record, and gives its node. A start has `none` for its node and input. The
  /// first answer to a word stands; after another, this gives `none`.
  Id recall(Id node, Id input, IdSpan heard) {
    const Id answer = answers_.intern(heard);
    Id next = successor(node, input);
    if (next == none) next = record_.add(node, input, answer);
    recalled_ = record_.size();
    return record_[next].answer == answer ? next : none;
  }

  /// The node after one more input, or the root if both are `none`. The referee is left there. Throws Contradiction,
  /// and what Link::exchange() does.
  Id step(Id node, Id input) {
    Id next = successor(node, input);
    if (next == none) {
      if (node != none && node != standing_) replay(node, 1);
      if (node != none && node != followed_) follow_to(node);
      standing_ = followed_ = none;
      standing_ = next = record_.add(node, input, answers_.intern(link_->exchange(input)));
    } else {
      follow_recalled(node, next);
    }
    return followed_ = next;
  }

  /// Really runs a word that is on record, if the budget has room for that and for `more` steps. Throws as step() does.
  void replay(Id node, std::size_t more = 0) {
    const Ids path = record_.path_to(node);
    link_->require_budget(path.size() + more);
    standing_ = followed_ = none;
    for (const Id each : path) {
      const Id known = record_[each].answer;
      const Id answer = answers_.intern(link_->exchange(record_[each].input, outputs(known).size()));
      if (answer != known) throw Contradiction(each, answer);
    }
    standing_ = followed_ = node;
  }

 private:
  [[nodiscard]] Id successor(Id node, Id input) const {
    if (node != none) return record_.child(node, input);
    return record_.size() == 0 ? none : root;
  }

  void follow(Id node) {
    guard_->tick();
    node == root ? referee().reset() : referee().take_input(record_[node].input);
    for (const Id output : outputs(record_[node].answer)) referee().take_output(output);
    referee().take_silence();
  }

  void follow_to(Id node) {
    for (const Id each : record_.path_to(node)) follow(each);
  }

  void follow_recalled(Id node, Id next) {
    try {
      if (node != followed_) follow_to(node);
      follow(next);
    } catch (const SystemFailure&) {
      // A fault counts only if the system shows it now.
      replay(next);
      throw;
    }
  }

  Link* link_;
  Guard* guard_;
  WordTree record_;
  SequenceTable<Id> answers_;
  Id recalled_ = 0;
  /// Where the system is, and where the referee is.
  Id standing_ = none;
  Id followed_ = none;
};

}  // namespace vconf::detail::learner
