#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/io/detail/patterns/pattern.hpp"
#include "vconf/search/detail/guard.hpp"

namespace vconf::detail {

/// Finds a pattern's *scopes*: a call and a later return with only well-matched words between them, so that the two
/// always match. Only inside a scope may a rule recur, because there the stack can remember where in the pattern to go
/// on.
class ScopeFinder {
 public:
  ScopeFinder(Pattern& pattern, const Alphabet<>& alphabet, Guard& guard)
      : pattern_(&pattern), alphabet_(&alphabet), guard_(&guard) {}

  /// Linear in the pattern. Throws ParseError if a rule recurs outside every scope.
  void run() {
    // A rule that recurs is taken to be well-matched. If its body then is, so is the rule, by induction.
    effects_.assign(pattern_->terms.size(), well_matched);
    const std::vector<Id> recurring = walk([this](Id term) { effects_[term] = effect_of(term); });
    if (const std::vector<Id> outside = walk([](Id) {}); !outside.empty()) {
      refuse(outside.front(),
             "not between a call and its matching return; those two must stand in one sequence, with only "
             "well-matched words between them");
    }
    for (const Id use : recurring) {
      if (effects_[pattern_->terms[use].parts.front()] == well_matched) continue;
      refuse(use, "some of its words are not well-matched, so the return after it would not match the call before it");
    }
  }

 private:
  using Kind = Term::Kind;

  /// The returns and then the calls that a word leaves unmatched.
  struct Unmatched {
    std::int64_t returns, calls;
    bool operator==(const Unmatched&) const = default;
  };
  /// What all the words of a term leave unmatched, or nothing if they may differ.
  using Effect = std::optional<Unmatched>;

  static constexpr Unmatched well_matched{0, 0};
  static constexpr Unmatched one_call{0, 1};
  static constexpr Unmatched one_return{1, 0};

  [[noreturn]] void refuse(Id use, std::string_view reason) const {
    const Term& term = pattern_->terms[use];
    pattern_->text->fail(
        term.at, fmt::format("the rule {} recurs here, but {}", in_quotes(pattern_->rule_names[term.rule]), reason));
  }

  /// Calls `finish` on every term after its parts, and gives the uses of rules that close a cycle. It does not follow a
  /// scope into its middle part.
  template <std::invocable<Id> Finish>
  std::vector<Id> walk(Finish finish) {
    enum class Mark : std::uint8_t { unseen, open, finished };
    struct Place {
      Id term, next_part;
    };
    Array<Mark> marks(pattern_->terms.size(), Mark::unseen);
    Array<Place> path;
    std::vector<Id> cycles;
    const auto enter = [&](Id term) {
      if (marks[term] == Mark::open) cycles.push_back(path.back().term);
      if (marks[term] != Mark::unseen) return;
      marks[term] = Mark::open;
      path.push_back({term, 0});
    };
    // From last to first, so that a rule is entered at the top of its body and only the use of a rule closes a cycle.
    for (Id start = static_cast<Id>(parsed_count_); start-- > 0;) {
      for (enter(start); !path.empty(); guard_->tick()) {
        const auto [id, next_part] = path.back();
        const Term& term = pattern_->terms[id];
        if (term.kind != Kind::letters && next_part < term.parts.size()) {
          path.back().next_part += term.kind == Kind::scope ? 2 : 1;
          enter(term.parts[next_part]);
        } else {
          finish(id);
          marks[id] = Mark::finished;
          path.pop_back();
        }
      }
    }
    return cycles;
  }

  Effect effect_of(Id id) {
    const Term& term = pattern_->terms[id];
    if (term.kind == Kind::sequence) return fold_scopes(id);
    if (term.kind == Kind::letters) return effect_of_letters(term);
    const Effect first = effects_[term.parts.front()];
    if (term.kind != Kind::rule && term.kind != Kind::choice) return first == well_matched ? first : std::nullopt;
    return std::ranges::all_of(term.parts, [&](Id part) { return effects_[part] == first; }) ? first : std::nullopt;
  }

  [[nodiscard]] Effect effect_of_letters(const Term& term) const {
    const LetterKind kind = term.parts.empty() ? term.class_kind : alphabet_->kind_at(term.parts.front());
    if (std::ranges::any_of(term.parts, [&](Id letter) { return alphabet_->kind_at(letter) != kind; })) return {};
    if (kind == LetterKind::internal) return well_matched;
    return kind == LetterKind::call ? one_call : one_return;
  }

  /// Puts a scope in place of each matching call and return of a sequence, and gives the sequence's effect.
  Effect fold_scopes(Id sequence) {
    struct Pending {
      std::size_t place;
      std::int64_t height;
    };
    std::vector<Id> folded;
    std::vector<Pending> pending;
    std::int64_t height = 0;
    std::int64_t lowest = 0;
    bool is_known = true;
    for (const Id part : std::exchange(pattern_->terms[sequence].parts, {})) {
      const Effect effect = effects_[part];
      folded.push_back(part);
      if (!effect) {
        is_known = false;
        pending.clear();
        continue;
      }
      if (effect == one_return && !pending.empty() && pending.back().height == height) {
        fold_from(pending.back().place, folded);
      }
      height -= effect->returns;
      lowest = std::min(lowest, height);
      while (!pending.empty() && pending.back().height > height) pending.pop_back();
      height += effect->calls;
      if (effect == one_call) pending.push_back({folded.size() - 1, height});
    }
    pattern_->terms[sequence].parts = std::move(folded);
    // Rules can double these counts at every step.
    is_known = is_known && std::max(-lowest, height - lowest) <= std::int64_t{max_pattern_size};
    return is_known ? Effect({-lowest, height - lowest}) : std::nullopt;
  }

  void fold_from(std::size_t place, std::vector<Id>& parts) {
    const auto call = parts.begin() + static_cast<std::ptrdiff_t>(place);
    const char* const at = pattern_->terms[*call].at;
    const Id inside = pattern_->add({Kind::sequence, at, {call + 1, parts.end() - 1}});
    *call = pattern_->add({Kind::scope, at, {*call, inside, parts.back()}});
    parts.resize(place + 1);
  }

  Pattern* pattern_;
  const Alphabet<>* alphabet_;
  Guard* guard_;
  std::size_t parsed_count_ = pattern_->terms.size();
  std::vector<Effect> effects_;
};

}  // namespace vconf::detail
