#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>

#include "vconf/detail/sequence_table.hpp"
#include "vconf/learn/detail/teacher.hpp"
#include "vconf/search/detail/guard.hpp"

namespace vconf::detail::learner {

/// Finds, in what has been asked already, the words that tell nodes apart. Two nodes are *apart* if some word is known
/// to draw different answers after them (Vaandrager, Garhewal, Rot and Wißmann, 2022).
///
/// A `height` is how many calls from before the word it may return from.
class Separator {
 public:
  static constexpr Id any_height = none / 2;

  struct Choice {
    Id letter = none;
    /// How many of the nodes the letter and the best ones after it are expected to rule out.
    double gain = 0;
  };

  /// The references must outlive it.
  Separator(const Teacher& teacher, Guard& guard) : teacher_(&teacher), guard_(&guard) {}

  /// `none` if the letter would return too far.
  [[nodiscard]] Id height_after(Id height, Id letter) const {
    if (teacher_->letters().is_call(letter)) return height + 1;
    return teacher_->letters().is_return(letter) ? height - 1 : height;
  }

  /// A node that is `none` is apart from nothing. It is quicker with the less explored node first.
  bool are_apart(Id a, Id b, Id height) {
    if (a == none || b == none) return false;
    const WordTree& tree = teacher_->tree();
    pairs_.clear();
    pairs_.push_back({a, b, height});
    if (teacher_->offer_at(a) != teacher_->offer_at(b)) return true;
    for (std::size_t at = 0; at < pairs_.size(); ++at) {
      guard_->tick();
      const Pair pair = pairs_[at];
      for (Id child = tree[pair.a].first_child; child != none; child = tree[child].sibling) {
        const Id twin = tree.child(pair.b, tree[child].input);
        const Id next_height = height_after(pair.height, tree[child].input);
        if (twin == none || next_height == none) continue;
        pairs_.push_back({child, twin, next_height});
        if (tree[child].answer != tree[twin].answer) return true;
      }
    }
    return false;
  }

  /// A shortest word that shows what are_apart() has just found.
  [[nodiscard]] Ids witness() const {
    const WordTree& tree = teacher_->tree();
    Ids word;
    for (Id node = pairs_.back().a; node != pairs_[0].a; node = tree[node].parent) word.push_back(tree[node].input);
    std::reverse(word.begin(), word.end());
    return word;
  }

  /// The best letter with which to find out which of these nodes another one is like. It looks as far ahead as a fixed
  /// amount of work allows, so it may find no gain where there is one.
  Choice choose(const Ids& nodes, Id height) {
    if (nodes.size() < 2) return {};
    Ids key = nodes;
    key.push_back(height);
    const Id number = questions_.intern(key);
    if (number < choices_.size()) return choices_[number];
    Choice best;
    work_ = 0;
    looks_further_ = true;
    for (Id steps = 1; steps <= most_steps && looks_further_ && work_ < most_work; ++steps) {
      looks_further_ = false;
      options_.clear();
      for (const Id node : nodes) options_.push_back({none, none, node});
      best = best_of(0, nodes.size(), height, steps);
    }
    guard_->tick(work_);
    choices_.push_back(best);
    return best;
  }

  /// Choices are remembered until this is called.
  void think_again() {
    questions_ = {};
    choices_.clear();
  }

 private:
  static constexpr Id most_steps = 8;
  static constexpr std::size_t most_work = 1000;
  /// What is ruled out one letter later is worth this much.
  static constexpr double discount = 0.9;

  struct Pair {
    Id a, b, height;
  };
  struct Option {
    Id letter, answer, node;
    friend auto operator<=>(const Option&, const Option&) = default;
  };

  /// For the nodes of the options from `first` to `last`.
  Choice best_of(std::size_t first, std::size_t last, Id height, Id steps) {
    if (last - first < 2) return {};
    if (steps == 0) {
      looks_further_ = true;
      return {};
    }
    const WordTree& tree = teacher_->tree();
    const std::size_t begin = options_.size();
    for (std::size_t at = first; at < last; ++at) {
      for (Id child = tree[options_[at].node].first_child; child != none; child = tree[child].sibling) {
        if (height_after(height, tree[child].input) == none) continue;
        options_.push_back({tree[child].input, tree[child].answer, child});
      }
    }
    const std::size_t end = options_.size();
    work_ += end - begin;
    std::sort(options_.begin() + begin, options_.end());
    Choice best;
    for (std::size_t from = begin, to = begin; from < end; from = to) {
      const Id letter = options_[from].letter;
      while (to < end && options_[to].letter == letter) ++to;
      const double gain = gain_of(from, to, height_after(height, letter), steps - 1);
      if (gain > best.gain) best = {letter, gain};
    }
    options_.truncate(begin);
    return best;
  }

  /// For options that have one letter. Each node is taken to be as likely as any other.
  double gain_of(std::size_t first, std::size_t last, Id height, Id steps) {
    const auto all = static_cast<double>(last - first);
    double gain = 0;
    for (std::size_t from = first, to = first; from < last; from = to) {
      while (to < last && options_[to].answer == options_[from].answer) ++to;
      const auto alike = static_cast<double>(to - from);
      gain += alike / all * (all - alike + (discount * best_of(from, to, height, steps).gain));
    }
    return gain;
  }

  const Teacher* teacher_;
  Guard* guard_;
  Array<Pair> pairs_;
  Array<Option> options_;
  std::size_t work_ = 0;
  bool looks_further_ = false;
  SequenceTable<Id> questions_;
  Array<Choice> choices_;
};

}  // namespace vconf::detail::learner
