#pragma once

// Matchers for Catch2 2.13 and 3. No other header includes this one.

#if __has_include(<catch2/matchers/catch_matchers.hpp>) && !defined(TWOBLUECUBES_SINGLE_INCLUDE_CATCH_HPP_INCLUDED)
#include <catch2/catch_tostring.hpp>
#include <catch2/matchers/catch_matchers.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <fmt/format.h>

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/conformance/check_conformance.hpp"
#include "vconf/conformance/ioco.hpp"
#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/explain.hpp"
#include "vconf/model/detail/name_or_role.hpp"

namespace vconf {
namespace detail {

struct MatchResult {
  bool holds;
  std::string explanation;
};

/// An unknown outcome throws, since `!matcher` would take false for an answer.
template <Automaton Impl, Automaton Spec>
MatchResult match_result(const ConformanceVerdict<Impl, Spec>& verdict, std::string_view fails) {
  if (verdict.limit) throw LimitReached(*verdict.limit, verdict.progress);
  if (verdict) return {true, ""};
  return {false, '\n' + outcome_text(verdict, "", fails) + replay_text(verdict)};
}

template <Automaton Spec, DesirableLanguage<LetterOf<Spec>> D, ForbiddenLanguage<LetterOf<Spec>> F>
struct ConformanceCheck {
  using letter_type = LetterOf<Spec>;
  static constexpr std::string_view relation = "conforms to";

  Spec spec;
  D desirable;
  F forbidden;
  CheckOptions options;

  template <AutomatonOver<letter_type> Impl>
  MatchResult operator()(const Impl& impl) const {
    const auto verdict = check_conformance(impl, spec, desirable, forbidden, options);
    return match_result(verdict, violation_text(verdict.violation.value_or(Violation::desirable)));
  }
};

template <Automaton Spec>
struct IocoCheck {
  using letter_type = LetterOf<Spec>;
  static constexpr std::string_view relation = "ioco-conforms to";

  Spec spec;
  std::optional<Quiescence<letter_type>> quiescence;
  CheckOptions options;

  template <AutomatonOver<letter_type> Impl>
  MatchResult operator()(const Impl& impl) const {
    return match_result(quiescence ? check_ioco(impl, spec, *quiescence, options) : check_ioco(impl, spec, options),
                        "does not conform: the implementation gives an output that the specification does not allow");
  }
};

template <class C>
concept MatcherCheck = requires(const C& check) {
  typename C::letter_type;
  check.spec;
};

/// Any automaton that a check can take. Catch2 2 matches one fixed type, and implementations convert to this one.
template <MatcherCheck Check>
class Subject {
 public:
  template <AutomatonOver<typename Check::letter_type> Impl>
  Subject(const Impl& impl) : submit_([&impl](const Check& check) { return check(impl); }) {}

  [[nodiscard]] MatchResult submit_to(const Check& check) const { return submit_(check); }

 private:
  std::function<MatchResult(const Check&)> submit_;
};

#ifdef TWOBLUECUBES_SINGLE_INCLUDE_CATCH_HPP_INCLUDED
namespace catch_matchers = Catch;
#else
namespace catch_matchers = Catch::Matchers;
#endif

/// It describes itself by its last verdict, which is how the witness gets into Catch2's report.
template <MatcherCheck Check>
class CheckMatcher final : public catch_matchers::MatcherBase<Subject<Check>> {
 public:
  explicit CheckMatcher(Check check) : check_(std::make_shared<const Check>(std::move(check))) {}

  bool match(const Subject<Check>& subject) const override {
    MatchResult result = subject.submit_to(*check_);
    explanation_ = std::move(result.explanation);
    return result.holds;
  }

  [[nodiscard]] std::string describe() const override {
    return fmt::format("{} {}{}", Check::relation, printable(name_or_role(check_->spec, "the specification")),
                       explanation_);
  }

  /// In place of the base's, which before Catch2 3.16 keeps the first description and so would give an old witness.
  [[nodiscard]] std::string toString() const { return describe(); }  // NOLINT(readability-identifier-naming)

 private:
  std::shared_ptr<const Check> check_;
  mutable std::string explanation_;
};

}  // namespace detail

/// For `REQUIRE_THAT(impl, ConformsTo(spec))`: check_conformance as a matcher that prints the explained witness. It
/// keeps a copy of its arguments, and throws LimitReached if the outcome is unknown.
template <Automaton Spec, DesirableLanguage<LetterOf<Spec>> D = EveryWord, ForbiddenLanguage<LetterOf<Spec>> F = NoWord>
auto ConformsTo(Spec spec, D desirable = {}, F forbidden = {}, CheckOptions options = {}) {
  return detail::CheckMatcher(detail::ConformanceCheck<Spec, D, F>{std::move(spec), std::move(desirable),
                                                                   std::move(forbidden), std::move(options)});
}

/// Likewise for check_ioco.
template <Automaton Spec>
auto IocoConformsTo(Spec spec, CheckOptions options = {}) {
  return detail::CheckMatcher(detail::IocoCheck<Spec>{std::move(spec), std::nullopt, std::move(options)});
}

template <Automaton Spec>
auto IocoConformsTo(Spec spec, Quiescence<LetterOf<Spec>> quiescence, CheckOptions options = {}) {
  return detail::CheckMatcher(detail::IocoCheck<Spec>{std::move(spec), std::move(quiescence), std::move(options)});
}

}  // namespace vconf

/// Catch2 prints the left side too: a model's name, or else its size.
template <vconf::StoredModel M>
struct Catch::StringMaker<M> {
  static std::string convert(const M& model) {
    if (!model.name().empty()) return vconf::detail::printable(model.name());
    return fmt::format("a model of {} and {}", vconf::detail::counted(model.states().size(), "state"),
                       vconf::detail::counted(model.transition_count(), "transition"));
  }
};
