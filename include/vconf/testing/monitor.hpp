#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "vconf/conformance/conformance_verdict.hpp"
#include "vconf/conformance/detail/fault_model.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/testing/detail/follow/letter_index.hpp"

namespace vconf {

/// The first point at which the events that a monitor was given form a word of the complete test suite.
template <Label Letter = std::string>
struct MonitorFault {
  Violation violation = Violation::desirable;
  /// How many events that word has. The last is `event`; there is none if the empty word is itself a fault.
  std::uint64_t length = 0;
  std::optional<Letter> event{};
  /// How many of the events the specification could read.
  std::uint64_t shared_length = 0;
  /// What the specification could have read in place of the last event, without a fault.
  Word<Letter> allowed{};
};

/// Takes events one at a time and finds the first fault: events so far that are desirable and not a word of the
/// specification, or forbidden and one of its words. By default, the first event that the specification does not allow.
///
/// With deterministic stored models an event takes constant time, and memory is the models' size plus the nesting
/// depth. Otherwise an event takes at most cubic time in the states, and what is cached is dropped as it grows.
template <Label Letter = std::string>
class Monitor {
  using Key = typename detail::LetterIndex<Letter>::Key;

 public:
  /// Linear in the models. It keeps what it needs of stored ones; any other automaton must outlive it. Throws
  /// ModelError if a letter has two kinds.
  template <AutomatonOver<Letter> Spec, DesirableLanguage<Letter> D = EveryWord, ForbiddenLanguage<Letter> F = NoWord>
  explicit Monitor(const Spec& spec, const D& desirable = {}, const F& forbidden = {})
      : letters_(joined_alphabet(spec, desirable, forbidden)),
        spec_(detail::stream_tracker(spec, alphabet())),
        desirable_(tracker_of(desirable)),
        forbidden_(tracker_of(forbidden)) {
    if constexpr (StoredModel<Spec>) is_move_enough_ = spec.kind() != ModelKind::vpa && !desirable_ && !forbidden_;
    reset();
  }

  /// False from the first fault on, after which events are ignored. No model can read a letter outside alphabet().
  [[gnu::always_inline]] bool observe(Key event) {
    const detail::Id letter = letters_.find(event);
    if (letter < quick_letters_ && spec_.take(letter)) [[likely]] {
      ++length_;
      return true;
    }
    return judge(letter, event);
  }

  /// Nothing so long as there has been none.
  [[nodiscard]] const std::optional<MonitorFault<Letter>>& fault() const { return fault_; }
  /// The events taken since the start, up to and including a fault.
  [[nodiscard]] std::uint64_t length() const { return length_; }
  /// The letters of all its models.
  [[nodiscard]] const Alphabet<Letter>& alphabet() const { return letters_.alphabet(); }

  /// What the specification could read next without a fault; after a fault, nothing. It costs an event for each letter.
  [[nodiscard]] Word<Letter> allowed() {
    Word<Letter> letters;
    for (detail::Id letter = 0; !fault_ && letter < alphabet().size(); ++letter) {
      if (spec_.can_take(letter) && !violation_after(letter)) letters.push_back(alphabet().letters()[letter]);
    }
    return letters;
  }

  /// Starts again from the empty word.
  void reset() {
    spec_.reset();
    if (desirable_) desirable_->reset();
    if (forbidden_) forbidden_->reset();
    length_ = shared_length_ = 0;
    fault_.reset();
    if (const auto violation = violation_if([](const detail::Tracker& language) { return language.accepts(); })) {
      fault_ = MonitorFault<Letter>{*violation};
    }
    quick_letters_ = is_move_enough_ && !fault_ ? alphabet().size() : 0;
  }

 private:
  template <AutomatonOver<Letter> Spec, DesirableLanguage<Letter> D, ForbiddenLanguage<Letter> F>
  static Alphabet<Letter> joined_alphabet(const Spec& spec, const D& desirable, const F& forbidden) {
    detail::SharedAlphabet<Letter> shared;
    detail::join_fault_model(shared, spec, desirable, forbidden);
    return shared.alphabet();
  }

  /// Nothing for a language left at its default.
  template <class L>
    requires DesirableLanguage<L, Letter> || ForbiddenLanguage<L, Letter>
  [[nodiscard]] std::optional<detail::Tracker> tracker_of(const L& language) const {
    if constexpr (Automaton<L>) {
      return detail::stream_tracker(language, alphabet());
    } else if constexpr (detail::MaybeAutomatonOver<L, Letter>) {
      if (language) return detail::stream_tracker(*language, alphabet());
    }
    return std::nullopt;
  }

  /// T = (D - S) ∪ (F ∩ S), for the word of which `has` says whether a language has it.
  template <std::predicate<detail::Tracker&> Has>
  std::optional<Violation> violation_if(Has has) {
    if (has(spec_)) return forbidden_ && has(*forbidden_) ? std::optional(Violation::forbidden) : std::nullopt;
    return !desirable_ || has(*desirable_) ? std::optional(Violation::desirable) : std::nullopt;
  }

  std::optional<Violation> violation_after(detail::Id letter) {
    return violation_if([letter](detail::Tracker& language) { return language.accepts_after(letter); });
  }

  [[gnu::noinline]] bool judge(detail::Id letter, Key event) {
    if (fault_) return false;
    const std::optional<Violation> violation = violation_after(letter);
    Word<Letter> instead = violation ? allowed() : Word<Letter>{};
    if (!spec_.is_lost()) shared_length_ = length_;
    ++length_;
    spec_.take_or_get_lost(letter);
    if (desirable_) desirable_->take_or_get_lost(letter);
    if (forbidden_) forbidden_->take_or_get_lost(letter);
    if (!violation) return true;
    fault_ = {*violation, length_, Letter(event), spec_.is_lost() ? shared_length_ : length_, std::move(instead)};
    quick_letters_ = 0;
    return false;
  }

  detail::LetterIndex<Letter> letters_;
  detail::Tracker spec_;
  std::optional<detail::Tracker> desirable_;
  std::optional<detail::Tracker> forbidden_;
  /// Whether any move of the specification is free of fault. Then letters below `quick_letters_` need no other test.
  bool is_move_enough_ = false;
  detail::Id quick_letters_ = 0;
  std::uint64_t length_ = 0;
  std::uint64_t shared_length_ = 0;
  std::optional<MonitorFault<Letter>> fault_;
};

template <Automaton Spec, DesirableLanguage<LetterOf<Spec>> D = EveryWord, ForbiddenLanguage<LetterOf<Spec>> F = NoWord>
Monitor(const Spec&, const D& = {}, const F& = {}) -> Monitor<LetterOf<Spec>>;

}  // namespace vconf
