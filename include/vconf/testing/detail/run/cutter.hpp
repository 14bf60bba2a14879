#pragma once

// Delta debugging over a word with calls and returns. A try may cost the start of a process, so the cuts that are
// likeliest to save much come first.

#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/model/alphabet.hpp"

namespace vconf::detail::runner {

/// Some of the steps of a trace, each with what it was matched with there.
struct NestedSteps {
  Array<Id> ids;
  Array<bool> is_call;
  /// The place of each one's matching call or return, or else its own.
  Array<std::size_t> partners;

  NestedSteps(std::span<const Id> trace, FunctionRef<LetterKind, Id> kind_of, FunctionRef<bool, Id> is_kept) {
    constexpr std::size_t no_place = ~std::size_t{0};
    Array<std::size_t> pending;
    for (const Id step : trace) {
      const LetterKind kind = kind_of(step);
      const std::size_t place = is_kept(step) ? ids.size() : no_place;
      if (place != no_place) {
        ids.push_back(step);
        is_call.push_back(kind == LetterKind::call);
        partners.push_back(place);
      }
      if (kind == LetterKind::call) pending.push_back(place);
      if (kind != LetterKind::return_ || pending.empty()) continue;
      if (place != no_place && pending.back() != no_place) std::swap(partners[place], partners[pending.back()]);
      pending.pop_back();
    }
  }

  [[nodiscard]] std::size_t size() const { return ids.size(); }
};

class Cutter {
 public:
  /// `improves` tries a word. If that fails as it should, it replaces `steps` with no more than that word has.
  Cutter(const NestedSteps& steps, FunctionRef<bool, const Array<Id>&> improves, std::size_t max_tries)
      : steps_(&steps), improves_(improves), max_tries_(max_tries) {}

  [[nodiscard]] bool has_tries_left() const { return tried_.size() < max_tries_; }

  /// No word is tried twice.
  bool try_word(const Array<Id>& word) {
    const Id known = tried_.size();
    return has_tries_left() && tried_.intern(word) == known && improves_(word);
  }

  bool try_without(FunctionRef<bool, std::size_t> is_cut) {
    Array<Id> word;
    for (std::size_t at = 0; at < steps_->size(); ++at) {
      if (!is_cut(at)) word.push_back(steps_->ids[at]);
    }
    return word.size() < steps_->size() && try_word(word);
  }

  void cut_coarsely() {
    cut_the_past();
    for (std::size_t size = steps_->size() / 2; size > short_stretch; size /= 2) cut_stretches(size, size);
  }

  /// If the tries suffice, then in the end no one step can be cut, nor a call with its return.
  void cut_finely() {
    // Each kind of cut is tried only when the likelier ones have nothing left to do.
    while (cut_stretches(1, 1) || cut_a_single() || cut_a_short_stretch()) {
    }
  }

 private:
  /// Stretches up to this long are tried at every offset.
  static constexpr std::size_t short_stretch = 4;

  /// A fault that shows deep in the stack mostly needs the last few steps, and of all before them the pending calls.
  void cut_the_past() {
    for (std::size_t kept = 1; kept < steps_->size(); kept *= 2) {
      const std::size_t end = steps_->size() - kept;
      const auto is_pending = [&](std::size_t at) {
        return steps_->is_call[at] && (steps_->partners[at] == at || steps_->partners[at] >= end);
      };
      if (try_without([&](std::size_t at) { return at < end && !is_pending(at); })) return;
    }
  }

  /// A call and its return are cut together.
  bool cut_stretches(std::size_t size, std::size_t stride) {
    bool has_cut = false;
    for (std::size_t start = 0; start < steps_->size() && has_tries_left();) {
      const auto is_inside = [&](std::size_t at) { return at >= start && at < start + size; };
      if (try_without([&](std::size_t at) { return is_inside(at) || is_inside(steps_->partners[at]); })) {
        has_cut = true;
      } else {
        start += stride;
      }
    }
    return has_cut;
  }

  bool cut_a_single() {
    for (std::size_t single = 0; single < steps_->size() && has_tries_left(); ++single) {
      if (try_without([single](std::size_t at) { return at == single; })) return true;
    }
    return false;
  }

  bool cut_a_short_stretch() {
    for (std::size_t size = 2; size <= short_stretch; ++size) {
      if (cut_stretches(size, 1)) return true;
    }
    return false;
  }

  const NestedSteps* steps_;
  FunctionRef<bool, const Array<Id>&> improves_;
  std::size_t max_tries_;
  SequenceTable<Id> tried_;
};

/// Shortens a word for as long as it `still_fails`, which may itself cut the word that it is given.
inline void cut_word(Array<Id>& word, FunctionRef<LetterKind, Id> kind_of, FunctionRef<bool, Array<Id>&> still_fails,
                     std::size_t max_tries) {
  const auto all = [](Id /*step*/) { return true; };
  NestedSteps steps(word, kind_of, all);
  const auto improves = [&](Array<Id> shorter) {
    if (!still_fails(shorter)) return false;
    word = std::move(shorter);
    steps = {word, kind_of, all};
    return true;
  };
  Cutter cutter(steps, improves, max_tries);
  cutter.cut_coarsely();
  cutter.cut_finely();
}

}  // namespace vconf::detail::runner
