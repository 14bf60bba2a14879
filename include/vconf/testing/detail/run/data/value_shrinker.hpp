#pragma once

// Makes the values in a failing word simpler: a number nearer to 0, an enumeration's member an earlier one, and a text
// a single letter.

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>

#include "vconf/detail/array.hpp"
#include "vconf/testing/detail/run/data/rule_lexicon.hpp"
#include "vconf/testing/detail/run/data/turning_points.hpp"

namespace vconf::detail::runner {

class ValueShrinker {
 public:
  /// See Specification::simplify_values.
  ValueShrinker(RuleLexicon& lexicon, const Array<Id>& word, TryWord try_word)
      : lexicon_(&lexicon), word_(&word), try_word_(try_word) {}

  /// Goes through the word once, or until it has become shorter.
  bool shrink() {
    for (at_ = 0; at_ < word_->size() && !is_cut_; ++at_) {
      const Id letter = (*word_)[at_];
      if (!is_input(letter)) continue;
      for (index_ = 0; index_ < lexicon_->shape_of(letter).types.size() && !is_cut_; ++index_) {
        shrink_value(lexicon_->type_of(letter, index_));
      }
    }
    return has_changed_;
  }

 private:
  [[nodiscard]] bool is_input(Id step) const { return step != quiet_step && lexicon_->role_of(step) == Role::input; }
  [[nodiscard]] Value value() const { return lexicon_->row_of((*word_)[at_])[1 + index_]; }

  void shrink_value(const Type& type) {
    if (type.is_text()) return shrink_text();
    if (type.members.empty()) return approach(simplest_in(type.range), value(), type);
    approach(0, static_cast<Value>(type.index_of(value())), type);
  }

  /// Tries the simplest few, and then bisects. The two ends are places among an enumeration's members, or else values.
  void approach(Value simplest, Value failing, const Type& type) {
    constexpr std::size_t few = 3;
    const auto fails_with = [&](Value it) {
      return try_value(type.members.empty() ? it : type.members[static_cast<std::size_t>(it)]);
    };
    const Value step = failing > simplest ? 1 : -1;
    for (std::size_t tried = 1; simplest != failing && !fails_with(simplest); ++tried) {
      if (tried == few) return bisect(simplest, failing, fails_with);
      simplest += step;
    }
  }

  void bisect(Value passing, Value failing, FunctionRef<bool, Value> fails_with) const {
    for (Value half = std::midpoint(passing, failing); half != passing && !is_cut_;
         half = std::midpoint(passing, failing)) {
      (fails_with(half) ? failing : passing) = half;
    }
  }

  /// Beyond the first letter that the word does not use, all are alike.
  void shrink_text() {
    for (char letter = 'a'; letter <= 'z'; ++letter) {
      const Value simpler = lexicon_->words().intern(std::string(1, letter));
      if (simpler == value() || try_value(simpler) || !is_used(simpler)) return;
    }
  }

  [[nodiscard]] bool is_used(Value text) const {
    bool found = false;
    each_value([&](std::size_t /*at*/, std::size_t /*index*/, const Type& type, Value other) {
      found = found || (type.is_text() && other == text);
    });
    return found;
  }

  /// Visits the values of the inputs, each with its places in the word and in its letter.
  void each_value(FunctionRef<void, std::size_t, std::size_t, const Type&, Value> visit) const {
    for (std::size_t at = 0; at < word_->size(); ++at) {
      const Id letter = (*word_)[at];
      for (std::size_t index = 0; is_input(letter) && index < lexicon_->shape_of(letter).types.size(); ++index) {
        visit(at, index, lexicon_->type_of(letter, index), lexicon_->row_of(letter)[1 + index]);
      }
    }
  }

  /// A value that comes back, as a key or a tag does, has to change everywhere at once. So that is tried first.
  bool try_value(Value simpler) {
    const Value old = value();
    const ValueSort sort = lexicon_->type_of((*word_)[at_], index_).sort;
    Array<Id> everywhere = *word_;
    Array<Id> here = *word_;
    each_value([&](std::size_t at, std::size_t index, const Type& type, Value other) {
      if (type.sort == sort && other == old && type.contains(simpler)) put(everywhere[at], index, simpler);
    });
    put(here[at_], index_, simpler);
    return try_word(everywhere) || try_word(here);
  }

  bool try_word(const Array<Id>& word) {
    if (!try_word_(word)) return false;
    has_changed_ = true;
    const auto is_kept = [this](Id tried, Id now) { return is_input(tried) ? tried == now : !is_input(now); };
    is_cut_ = !std::ranges::equal(word, *word_, is_kept);
    return true;
  }

  void put(Id& letter, std::size_t index, Value simpler) const {
    Array<Value> row;
    append_values(row, lexicon_->row_of(letter));
    row[1 + index] = simpler;
    letter = lexicon_->id_of_row(values_of(row));
  }

  RuleLexicon* lexicon_;
  const Array<Id>* word_;
  TryWord try_word_;
  /// The value at hand: its letter's place in the word, and its own in that letter.
  std::size_t at_ = 0;
  std::size_t index_ = 0;
  bool has_changed_ = false;
  /// Whether a rerun has changed more than the values, so that the places in the word mean something else.
  bool is_cut_ = false;
};

}  // namespace vconf::detail::runner
