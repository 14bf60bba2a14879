#pragma once

#include "vconf/detail/array.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/length.hpp"
#include "vconf/search/detail/summary_search.hpp"

namespace vconf::detail {

/// A witness in compressed form. A shortest word may use one procedure's run many times and so have 2^n letters. Here
/// each such part is stored once, so n nodes are enough.
class Rope {
 public:
  Rope() = default;

  /// The shortest whole word that reaches an item of the search. It costs as much as that word has distinct parts.
  Rope(const SummarySearch& search, Id item)
      : Rope(search, item, search.context(search.item(item).context).first_call) {}

  /// Likewise, but `call` is the last pending call.
  Rope(const SummarySearch& search, Id item, Call call) {
    length_ = plus(search.item(item).length, call.caller == none ? 0 : plus(search.distance(call.caller), 1));
    Array<Id> originals;
    PairMap copies;
    const auto copy_of = [&](Id original) {
      while (original != none && search.item(original).letter == silent_letter) original = search.item(original).before;
      if (original == none || search.item(original).before == none) return none;
      Id& copy = copies.at(0, original);
      if (copy == none) {
        copy = next_id(originals.size());
        originals.push_back(original);
      }
      return copy;
    };
    parts_.push_back({copy_of(item), false});
    for (; call.caller != none; call = search.context(search.item(call.caller).context).first_call) {
      parts_.push_back({call.letter, true});
      parts_.push_back({copy_of(call.caller), false});
    }
    while (nodes_.size() < originals.size()) {
      const Item& original = search.item(originals[nodes_.size()]);
      nodes_.push_back({copy_of(original.before), original.letter, copy_of(original.inside), original.closing});
    }
  }

  /// Saturates at `max_length`.
  [[nodiscard]] Length length() const { return length_; }

 private:
  struct Node {
    Id before, letter, inside, closing;
  };
  /// A letter, or a node that stands for its word. Either may be `none`, for nothing.
  struct Part {
    Id id;
    bool is_letter;
  };

 public:
  /// Reads a rope from the start, in amortized constant time a letter. The rope must outlive it.
  class Reader {
   public:
    Reader() = default;
    explicit Reader(const Rope& rope) : rope_(&rope), unread_(rope.parts_) {}

    /// The next letter, or `none` at the end.
    Id next() {
      while (!unread_.empty()) {
        const Part part = unread_.back();
        unread_.pop_back();
        if (part.id == none) continue;
        if (part.is_letter) return part.id;
        const Node& node = rope_->nodes_[part.id];
        if (node.closing != none) {
          unread_.push_back({node.closing, true});
          unread_.push_back({node.inside, false});
        }
        unread_.push_back({node.letter, true});
        unread_.push_back({node.before, false});
      }
      return none;
    }

   private:
    const Rope* rope_ = nullptr;
    Array<Part> unread_;
  };

 private:
  Array<Node> nodes_;
  /// The word's parts, last first.
  Array<Part> parts_;
  Length length_ = 0;
};

inline void append_letters(const Rope& rope, Array<Id>& word) {
  Rope::Reader reader(rope);
  for (Id letter = reader.next(); letter != none; letter = reader.next()) word.push_back(letter);
}

}  // namespace vconf::detail
