#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/conformance/conformance_verdict.hpp"
#include "vconf/conformance/languages.hpp"
#include "vconf/rules/detail/next_letters.hpp"
#include "vconf/testing/detail/follow/follower.hpp"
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
///
/// The values of a LazyModel are never listed, so its types may be of any size. An event may then throw
/// EvaluationError.
template <Label Letter = std::string>
class Monitor {
  using Key = typename detail::LetterIndex<Letter>::Key;

 public:
  /// Linear in the models. It keeps what it needs of stored and lazy ones; any other automaton must outlive it. Throws
  /// ModelError if a letter has two kinds.
  template <AutomatonOver<Letter> Spec, DesirableLanguage<Letter> D = EveryWord, ForbiddenLanguage<Letter> F = NoWord>
  explicit Monitor(const Spec& spec, const D& desirable = {}, const F& forbidden = {})
      : letters_(joined_alphabet(spec, desirable, forbidden)),
        spec_(spec, alphabet()),
        desirable_(follower_of(desirable)),
        forbidden_(follower_of(forbidden)) {
    if constexpr (detail::FileModel<Spec>)
      is_move_enough_ = spec.kind() != ModelKind::vpa && !desirable_ && !forbidden_;
    reset();
  }

  /// False from the first fault on, after which events are ignored. No model can read an event that knows() denies.
  [[gnu::always_inline]] bool observe(Key event) {
    const detail::Id letter = letters_.find(event);
    if (letter < quick_letters_ && spec_.listed().take(letter)) [[likely]] {
      ++length_;
      return true;
    }
    return judge(letter, event);
  }

  /// Nothing so long as there has been none.
  [[nodiscard]] const std::optional<MonitorFault<Letter>>& fault() const { return fault_; }
  /// The events taken since the start, up to and including a fault.
  [[nodiscard]] std::uint64_t length() const { return length_; }
  /// The letters of all its models, but for those that carry values.
  [[nodiscard]] const Alphabet<Letter>& alphabet() const { return letters_.alphabet(); }

  /// Whether the event is a letter of any of its models.
  [[nodiscard]] bool knows(Key event) const {
    const auto has = [&](const detail::Follower& model) {
      return model.with_data() != nullptr && model.with_data()->shape_of(text_of(event)) != nullptr;
    };
    return letters_.find(event) != detail::none || has(spec_) || (desirable_ && has(*desirable_)) ||
           (forbidden_ && has(*forbidden_));
  }

  /// What the specification could read next without a fault; after a fault, nothing. It costs an event for each letter.
  /// Where a type is too wide to list, `_` stands for many values.
  [[nodiscard]] Word<Letter> allowed() {
    Word<Letter> letters;
    if (fault_ || spec_.is_lost()) return letters;
    const auto is_free = [this](const Letter& letter) { return is_move_enough_ || !leads_to_trouble(letter); };
    if constexpr (is_text) {
      if (spec_.with_data() != nullptr) return detail::next_letters(*spec_.with_data(), is_free);
    }
    for (detail::Id id = 0; id < alphabet().size(); ++id) {
      const Letter& letter = alphabet().letters()[id];
      if (spec_.listed().can_take(id) && is_free(letter)) letters.push_back(letter);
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
    if (const auto violation = violation_if([](const detail::Follower& language) { return language.accepts(); })) {
      fault_ = MonitorFault<Letter>{*violation};
    }
    quick_letters_ = is_move_enough_ && !fault_ && spec_.with_data() == nullptr ? alphabet().size() : 0;
  }

 private:
  static constexpr bool is_text = std::same_as<Letter, std::string>;

  /// Only a model with data reads it, and the letters of such a model are text.
  static std::string_view text_of([[maybe_unused]] Key event) {
    if constexpr (is_text) return event;
    return {};
  }

  template <AutomatonOver<Letter> Spec, DesirableLanguage<Letter> D, ForbiddenLanguage<Letter> F>
  static Alphabet<Letter> joined_alphabet(const Spec& spec, const D& desirable, const F& forbidden) {
    detail::SharedAlphabet<Letter> shared;
    const auto join = [&shared](const auto& language, std::string_view role) {
      if_given(language, [&](const auto& model) { detail::join_without_listing(shared, model, role); });
    };
    join(spec, "the specification");
    join(desirable, "the desirable language");
    join(forbidden, "the forbidden language");
    return shared.alphabet();
  }

  /// Calls `use(automaton)` unless the language is left at its default.
  template <class L, class Use>
    requires DesirableLanguage<L, Letter> || ForbiddenLanguage<L, Letter>
  static void if_given([[maybe_unused]] const L& language, [[maybe_unused]] Use use) {
    if constexpr (Automaton<L>) {
      use(language);
    } else if constexpr (detail::MaybeAutomatonOver<L, Letter>) {
      if (language) use(*language);
    }
  }

  template <class L>
    requires DesirableLanguage<L, Letter> || ForbiddenLanguage<L, Letter>
  [[nodiscard]] std::optional<detail::Follower> follower_of(const L& language) const {
    std::optional<detail::Follower> follower;
    if_given(language, [&](const auto& model) { follower.emplace(model, alphabet()); });
    return follower;
  }

  /// T = (D - S) ∪ (F ∩ S), for the word of which `has` says whether a language has it.
  template <std::predicate<detail::Follower&> Has>
  std::optional<Violation> violation_if(Has has) {
    if (has(spec_)) return forbidden_ && has(*forbidden_) ? std::optional(Violation::forbidden) : std::nullopt;
    return !desirable_ || has(*desirable_) ? std::optional(Violation::desirable) : std::nullopt;
  }

  std::optional<Violation> violation_after(detail::Event event) {
    return violation_if([event](detail::Follower& language) { return language.accepts_after(event); });
  }

  bool leads_to_trouble(Key event) {
    try {
      return violation_after({letters_.find(event), text_of(event)}).has_value();
    } catch (const EvaluationError&) {
      // The events that were given did not go there, so they are not to be blamed.
      return true;
    }
  }

  [[gnu::noinline]] bool judge(detail::Id id, Key event) {
    if (fault_) return false;
    if (is_move_enough_ && spec_.with_data() != nullptr && spec_.with_data()->take(text_of(event))) {
      ++length_;
      return true;
    }
    const detail::Event letter{id, text_of(event)};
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
  detail::Follower spec_;
  std::optional<detail::Follower> desirable_;
  std::optional<detail::Follower> forbidden_;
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
