#pragma once

// fmt formatters for words, moves, runs and verdicts. Names are spelled as in a .vpa file, so the text is safe to print
// on a terminal.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

#include "vconf/conformance/conformance_verdict.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/detail/formats/vpa_name.hpp"
#include "vconf/model/run.hpp"
#include "vconf/search/verdict.hpp"

namespace vconf {
namespace detail {

template <Label T>
std::string name_of_label(const T& label) {
  if constexpr (Printable<T>) return vpa_name(label_text(label));
  return label_text(label);
}

/// "1 letter", "2 letters".
inline std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{}{} {}{}", count == max_length ? "at least " : "", count, noun, count == 1 ? "" : "s");
}

template <class Context>
concept FormatContext = requires(Context& context) { context.out(); };

/// The base of a formatter that writes `text_of(value)` and takes no format specification.
template <std::destructible T, std::string (*text_of)(const T&)>
struct TextFormatter {
  static constexpr auto parse(fmt::format_parse_context& context) { return context.begin(); }
  /// fmt::to_string has a context of its own, and finds no formatter in one that takes only fmt::format_context.
  template <FormatContext Context>
  static auto format(const T& value, Context& context) {
    // fmt::format_to would compile all of fmt's number formatting into the user's program.
    auto out = context.out();
    for (const char byte : text_of(value)) *out++ = byte;
    return out;
  }
};

}  // namespace detail

/// The letters with spaces between them, or `ε` for the empty word. Linear.
template <Label Letter>
std::string word_text(const Word<Letter>& word) {
  std::string text;
  for (const Letter& letter : word) text += (text.empty() ? "" : " ") + detail::name_of_label(letter);
  return word.empty() ? "\xCE\xB5" : text;
}

namespace detail {

inline constexpr std::size_t letters_shown = 200;

template <Label Letter>
std::string witness_text(const Witness<Letter>& witness, std::size_t count) {
  if (witness.length() <= count) return word_text(witness.first(count));
  return count == 0 ? "..." : word_text(witness.first(count)) + " ...";
}

template <Label Letter>
std::string witness_text(const Witness<Letter>& witness) {
  return witness_text(witness, letters_shown);
}

template <Label Letter, Label State, Label Stack>
std::string transition_text(const Transition<Letter, State, Stack>& move) {
  std::string text = fmt::format("{} -> {} : {}", name_of_label(move.source), name_of_label(move.target),
                                 move.letter ? name_of_label(*move.letter) : "tau");
  if (move.kind == MoveKind::call || move.kind == MoveKind::return_) {
    text += move.kind == MoveKind::call ? " push " : " pop ";
    text += move.symbol ? name_of_label(*move.symbol) : "bottom";
  }
  return text;
}

/// The state, and at most `height` symbols from the top of the stack.
template <Label State, Label Stack>
std::string configuration_text(const Configuration<State, Stack>& configuration, std::size_t height) {
  const std::size_t size = configuration.stack.size();
  const std::size_t hidden = size > height ? size - height : 0;
  std::string stack = hidden > 0 ? fmt::format("({} more)", hidden) : "";
  for (std::size_t at = hidden; at < size; ++at) {
    stack += (stack.empty() ? "" : " ") + name_of_label<Stack>(configuration.stack[at]);
  }
  return fmt::format("{} [{}]", name_of_label(configuration.state), stack);
}

template <Label State, Label Stack>
std::string configuration_text(const Configuration<State, Stack>& configuration) {
  return configuration_text(configuration, configuration.stack.size());
}

template <Label Letter, Label State, Label Stack>
std::string run_text(const Run<Letter, State, Stack>& run) {
  std::string text = "start in " + name_of_label(run.start);
  for (const auto& move : run.moves) text += '\n' + transition_text(move);
  return text;
}

inline std::string limit_report(Limit limit, const Progress& progress) {
  std::string text = fmt::format("unknown: {} after {}", limit_text(limit), counted(progress.items, "item"));
  if (progress.depth > 0)
    text += fmt::format("; there is no witness shorter than {}", counted(progress.depth, "letter"));
  return text;
}

/// `holds` or `fails` as the outcome says, and then at most `count` letters of the witness.
template <Label Letter>
std::string outcome_text(const Verdict<Letter>& verdict, std::string_view holds, std::string_view fails,
                         std::size_t count = letters_shown) {
  if (verdict.witness) {
    return fmt::format("{}\nshortest witness, {}: {}", fails, counted(verdict.witness->length(), "letter"),
                       witness_text(*verdict.witness, count));
  }
  if (verdict.limit) return limit_report(*verdict.limit, verdict.progress);
  return std::string(verdict ? holds : "unknown");
}

template <Label Letter>
std::string verdict_text(const Verdict<Letter>& verdict) {
  return outcome_text(verdict, "holds", "fails");
}

template <Label Letter>
std::string equivalence_text(const EquivalenceVerdict<Letter>& verdict) {
  return outcome_text(verdict, "equal",
                      verdict.side == WitnessSide::first ? "not equal: only the first model has the witness"
                                                         : "not equal: only the second model has the witness");
}

inline std::string_view violation_text(Violation violation) {
  return violation == Violation::desirable
             ? "does not conform: the implementation has a desirable word that the specification lacks"
             : "does not conform: the implementation has a forbidden word of the specification";
}

template <Automaton Impl, Automaton Spec>
std::string conformance_text(const ConformanceVerdict<Impl, Spec>& verdict) {
  return outcome_text(verdict, "conforms", violation_text(verdict.violation.value_or(Violation::desirable)));
}

}  // namespace detail
}  // namespace vconf

/// A witness is a range, but may be too long for fmt's own formatter of ranges. This one stops at 200 letters.
template <vconf::Label Letter>
struct fmt::is_range<vconf::Witness<Letter>, char> : std::false_type {};
template <vconf::Label Letter>
struct fmt::formatter<vconf::Witness<Letter>>
    : vconf::detail::TextFormatter<vconf::Witness<Letter>, vconf::detail::witness_text> {};

template <vconf::Label Letter, vconf::Label State, vconf::Label Stack>
struct fmt::formatter<vconf::Transition<Letter, State, Stack>>
    : vconf::detail::TextFormatter<vconf::Transition<Letter, State, Stack>, vconf::detail::transition_text> {};

template <vconf::Label State, vconf::Label Stack>
struct fmt::formatter<vconf::Configuration<State, Stack>>
    : vconf::detail::TextFormatter<vconf::Configuration<State, Stack>, vconf::detail::configuration_text> {};

template <vconf::Label Letter, vconf::Label State, vconf::Label Stack>
struct fmt::formatter<vconf::Run<Letter, State, Stack>>
    : vconf::detail::TextFormatter<vconf::Run<Letter, State, Stack>, vconf::detail::run_text> {};

template <vconf::Label Letter>
struct fmt::formatter<vconf::Verdict<Letter>>
    : vconf::detail::TextFormatter<vconf::Verdict<Letter>, vconf::detail::verdict_text> {};

template <vconf::Label Letter>
struct fmt::formatter<vconf::EquivalenceVerdict<Letter>>
    : vconf::detail::TextFormatter<vconf::EquivalenceVerdict<Letter>, vconf::detail::equivalence_text> {};

template <vconf::Automaton Impl, vconf::Automaton Spec>
struct fmt::formatter<vconf::ConformanceVerdict<Impl, Spec>>
    : vconf::detail::TextFormatter<vconf::ConformanceVerdict<Impl, Spec>, vconf::detail::conformance_text> {};
