#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "vconf/detail/dice.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/learn/detail/separator.hpp"
#include "vconf/learn/detail/teacher.hpp"

namespace vconf::detail::learner {

/// The search for the class of one word.
struct Inquiry {
  Ids word;
  /// The classes that are not ruled out.
  Ids candidates{};
  /// What was asked after the word.
  std::vector<Ids> signs{};
  /// Whether the word has never been put in a class.
  bool is_new = false;

  [[nodiscard]] bool allows(Id number) const { return std::ranges::find(candidates, number) != candidates.end(); }
};

/// Classes of words that the system does not tell apart. A word is tried after each of some *contexts*, which are
/// nodes. Each class has a word of its own, and any two of those are apart in some context.
class Classes {
 public:
  /// The references must outlive it. `height` is as for a Separator.
  Classes(Teacher& teacher, Separator& separator, Dice& dice, Id home, Id height)
      : teacher_(&teacher), separator_(&separator), dice_(&dice), height_(height) {
    add_context(home);
  }

  [[nodiscard]] Id size() const { return static_cast<Id>(classes_.size()); }
  [[nodiscard]] IdSpan word(Id number) const { return classes_[number].word; }
  /// The first context.
  [[nodiscard]] Id home() const { return contexts_[0].node; }
  /// The latest words that have told this class from others.
  [[nodiscard]] const std::vector<Ids>& signs(Id number) const { return classes_[number].signs; }

  /// The word must be apart from all the classes.
  Id add(IdSpan word) {
    classes_.push_back({Ids(word), {}});
    separator_->think_again();
    return size() - 1;
  }

  void add_context(Id node) {
    const auto is_it = [&](const Context& context) { return context.node == node; };
    if (std::none_of(contexts_.begin(), contexts_.end(), is_it)) contexts_.push_back({node, {}});
  }

  void add_sign(Id number, const Ids& sign) {
    std::vector<Ids>& signs = classes_[number].signs;
    const auto is_it = [&](const Ids& old) { return std::equal(sign.begin(), sign.end(), old.begin(), old.end()); };
    if (sign.empty() || std::any_of(signs.begin(), signs.end(), is_it)) return;
    if (signs.size() == most_signs) signs.erase(signs.begin());
    signs.push_back(sign);
  }

  /// Drops the candidates that the word is known to be apart from. It asks nothing.
  void rule_out(Inquiry& inquiry) {
    for (Context& context : contexts_) rule_out(inquiry, context, teacher_->find(context.node, inquiry.word));
  }

  /// Likewise for a node, in the first context, that is taken to be in the same class as the word.
  void rule_out_by(Inquiry& inquiry, Id node) { rule_out(inquiry, contexts_[0], node); }

  /// Asks until at most one candidate is left, or until `hope` is ruled out if that is not `none`.
  void narrow(Inquiry& inquiry, Id hope = none) {
    rule_out(inquiry);
    if (inquiry.is_new && inquiry.candidates.size() == 1) ask_in(inquiry, contexts_[0]);
    while (inquiry.candidates.size() > 1 && (hope == none || inquiry.allows(hope))) {
      const std::size_t before = inquiry.candidates.size();
      if (Context* context = best_context(inquiry)) ask_in(inquiry, *context);
      if (inquiry.candidates.size() == before) ask_witness(inquiry);
    }
  }

 private:
  static constexpr std::size_t most_signs = 2;

  struct Class {
    Ids word;
    std::vector<Ids> signs;
  };
  struct Context {
    Id node;
    /// Where each class's word leads from there, once that is known.
    Ids ends;
  };

  Id end_of(Context& context, Id number) {
    Id& end = context.ends.grow_to(number, none);
    if (end == none) end = teacher_->find(context.node, word(number));
    return end;
  }

  Ids suspects(const Inquiry& inquiry, Context& context) {
    Ids nodes;
    for (const Id number : inquiry.candidates) {
      if (const Id end = end_of(context, number); end != none) nodes.push_back(end);
    }
    return nodes;
  }

  void rule_out(Inquiry& inquiry, Context& context, Id node) {
    if (node == none) return;
    Ids& candidates = inquiry.candidates;
    const auto is_apart = [&](Id number) { return separator_->are_apart(node, end_of(context, number), height_); };
    const Id* const last = std::remove_if(candidates.begin(), candidates.end(), is_apart);
    candidates.truncate(static_cast<std::size_t>(last - candidates.begin()));
  }

  /// Null if none promises anything.
  Context* best_context(const Inquiry& inquiry) {
    Context* best = nullptr;
    double most = 0;
    for (Context& context : contexts_) {
      const double gain = separator_->choose(suspects(inquiry, context), height_).gain;
      if (gain <= most) continue;
      most = gain;
      best = &context;
    }
    return best;
  }

  /// One run, in which each letter is chosen by the answers so far.
  void ask_in(Inquiry& inquiry, Context& context) {
    const Id start = teacher_->ask(context.node, inquiry.word);
    Ids alike = suspects(inquiry, context);
    Id node = start;
    Id height = height_;
    Ids sign;
    for (Id letter = none; (letter = separator_->choose(alike, height).letter) != none;) {
      sign.push_back(letter);
      node = teacher_->step(node, letter);
      height = separator_->height_after(height, letter);
      keep_alike(alike, letter, teacher_->answer_at(node));
    }
    // One letter more needs no restart, so it is the cheapest test there is of the candidate that is left.
    if (!alike.empty() && teacher_->stands_at(node)) {
      if (const Id letter = known_letter_after(alike[0], height); letter != none) teacher_->step(node, letter);
    }
    inquiry.signs.push_back(std::move(sign));
    rule_out(inquiry, context, start);
  }

  /// A letter whose answer after this node is known, or `none`. The node's letters take turns, in a random order.
  Id known_letter_after(Id node, Id height) {
    const WordTree& tree = teacher_->tree();
    Id letter = none;
    Id fewest = none;
    std::size_t ties = 0;
    for (Id child = tree[node].first_child; child != none; child = tree[child].sibling) {
      const Id found = turns_.find(node, tree[child].input);
      const Id turns = found == none ? 0 : found;
      if (turns > fewest || separator_->height_after(height, tree[child].input) == none) continue;
      ties = turns < std::exchange(fewest, turns) ? 1 : ties + 1;
      if (dice_->below(ties) == 0) letter = tree[child].input;
    }
    if (letter != none) turns_.at(node, letter) = fewest + 1;
    return letter;
  }

  void keep_alike(Ids& alike, Id letter, Id answer) const {
    std::size_t kept = 0;
    for (const Id node : alike) {
      const Id child = teacher_->tree().child(node, letter);
      if (child != none && teacher_->answer_at(child) == answer) alike[kept++] = child;
    }
    alike.truncate(kept);
  }

  /// Rules out at least one of two candidates.
  void ask_witness(Inquiry& inquiry) {
    for (Context& context : contexts_) {
      const Id first = end_of(context, inquiry.candidates[0]);
      if (!separator_->are_apart(first, end_of(context, inquiry.candidates.back()), height_)) continue;
      inquiry.signs.push_back(separator_->witness());
      const Id node = teacher_->ask(context.node, inquiry.word);
      teacher_->ask(node, inquiry.signs.back());
      return rule_out(inquiry, context, node);
    }
  }

  Teacher* teacher_;
  Separator* separator_;
  Dice* dice_;
  Id height_;
  std::vector<Class> classes_;
  std::vector<Context> contexts_;
  /// How often known_letter_after() has given each letter for each node.
  PairMap turns_;
};

}  // namespace vconf::detail::learner
