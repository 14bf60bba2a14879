#pragma once

// Lays out the table under a failed check, which shows each letter of the witness beside both models' states and
// stacks.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "vconf/conformance/conformance_verdict.hpp"
#include "vconf/io/detail/rules/shown_configuration.hpp"
#include "vconf/io/detail/text/utf8.hpp"
#include "vconf/io/formatters.hpp"
#include "vconf/model/run.hpp"

namespace vconf::detail {

/// Steps through a run a letter at a time.
template <Label Letter, Label State, Label Stack>
class RunCursor {
 public:
  explicit RunCursor(const Run<Letter, State, Stack>& run) : run_(&run), now_{run.start} {}

  /// Takes the silent moves that come next. True if there were any.
  bool skip_silent() {
    const std::size_t before = next_;
    while (!at_end() && !upcoming().letter) advance();
    return next_ != before;
  }

  [[nodiscard]] bool at_end() const { return next_ == run_->moves.size(); }
  [[nodiscard]] const Transition<Letter, State, Stack>& upcoming() const { return run_->moves[next_]; }
  void advance() { now_.take(run_->moves[next_++]); }
  [[nodiscard]] std::size_t depth() const { return now_.stack.size(); }
  [[nodiscard]] std::string text() const { return shown_configuration(now_, symbols_shown); }

 private:
  static constexpr std::size_t symbols_shown = 4;

  const Run<Letter, State, Stack>* run_;
  Configuration<State, Stack> now_;
  std::size_t next_ = 0;
};

/// The step, the letter, the implementation and the specification.
using StepRow = std::array<std::string, 4>;

inline std::string aligned(const std::vector<StepRow>& rows) {
  std::array<std::size_t, 4> widths{};
  for (const StepRow& row : rows) {
    for (std::size_t at = 0; at < row.size(); ++at)
      widths.at(at) = std::max(widths.at(at), count_code_points(row.at(at)));
  }
  std::string text;
  for (const StepRow& row : rows) {
    text += std::string(2 + widths[0] - row[0].size(), ' ');
    for (std::size_t at = 0; at < row.size(); ++at) {
      text += row.at(at) + std::string(at == 0 ? 2 : 3 + widths.at(at) - count_code_points(row.at(at)), ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

inline std::string indented(const std::string& letter, std::size_t depth) {
  constexpr std::size_t deepest = 12;
  return std::string(2 * std::min(depth, deepest), ' ') + letter +
         (depth > deepest ? fmt::format(" (depth {})", depth) : "");
}

/// A long witness shows its start, the steps round the parting, and its end.
inline bool is_step_shown(std::size_t step, std::size_t parting, std::size_t length) {
  constexpr std::size_t whole = 60;
  constexpr std::size_t reach = 12;
  return length <= whole || step <= reach || step + reach > length || (step + reach > parting && step <= parting + 2);
}

template <Automaton Impl, Automaton Spec>
std::string step_table(const Replay<Impl, Spec>& replay, std::size_t length) {
  RunCursor impl(replay.impl_run);
  using SpecCursor = RunCursor<LetterOf<Spec>, StateOf<Spec>, StackOf<Spec>>;
  std::unique_ptr<SpecCursor> spec = replay.spec_run ? std::make_unique<SpecCursor>(*replay.spec_run) : nullptr;
  const auto spec_text = [&](const std::string& once_gone) { return spec ? spec->text() : once_gone; };
  std::vector<StepRow> rows{{"step", "witness", "implementation", "specification"},
                            {"0", "", impl.text(), spec_text("has no initial state")}};
  const auto is_shown = [&](std::size_t step) { return is_step_shown(step, replay.shared_length + 1, length); };
  for (std::size_t step = 1;; ++step) {
    const bool spec_moved = spec && spec->skip_silent();
    if ((impl.skip_silent() || spec_moved) && is_shown(step - 1)) {
      rows.push_back({"", indented("(silent)", impl.depth()), impl.text(), spec_text("")});
    }
    if (impl.at_end()) return aligned(rows);
    const std::optional<LetterOf<Impl>>& letter = impl.upcoming().letter;
    const std::size_t depth_before = impl.depth();
    impl.advance();
    const bool parts_here = spec && spec->at_end();
    if (parts_here) spec.reset();
    if (spec) spec->advance();
    if (is_shown(step) && letter) {
      const std::string name = name_of_label(*letter);
      rows.push_back({fmt::to_string(step), indented(name, std::min(depth_before, impl.depth())), impl.text(),
                      spec_text(parts_here ? "cannot do " + name : "")});
    } else if (is_shown(step - 1)) {
      rows.push_back({"...", "", "", ""});
    }
  }
}

/// "a, b or c", with a long list cut short.
template <Label Letter>
std::string choices_text(const Word<Letter>& letters) {
  constexpr std::size_t most = 30;
  std::string text = letters.empty() ? "nothing" : "";
  for (std::size_t at = 0; at < std::min(letters.size(), most); ++at) {
    if (at > 0) text += at + 1 == letters.size() ? " or " : ", ";
    text += name_of_label<Letter>(letters[at]);
  }
  return letters.size() > most ? fmt::format("{} or {} more", text, letters.size() - most) : text;
}

/// A sentence on where the models part, on a word of `length` letters.
template <Automaton Impl, Automaton Spec>
std::string parting_text(const Replay<Impl, Spec>& replay, std::size_t length, std::optional<Violation> violation) {
  if (!replay.spec_run) return "The specification has no initial state, so it has no word at all.";
  if (replay.shared_length < length) {
    return fmt::format("At step {} the specification allows {}.", replay.shared_length + 1,
                       choices_text(replay.allowed));
  }
  if (violation == Violation::forbidden) return "Both models have this word, and it is forbidden.";
  return fmt::format("The specification reads this word but does not accept it. Next it allows {}.",
                     choices_text(replay.allowed));
}

/// What follows a failed verdict's first lines: the steps, and the point where the models part.
template <Automaton Impl, Automaton Spec>
std::string replay_text(const ConformanceVerdict<Impl, Spec>& verdict) {
  if (!verdict.witness || !verdict.replay) return "";
  const auto length = static_cast<std::size_t>(verdict.witness->length());
  return "\n\n" + step_table(*verdict.replay, length) + "\n" + parting_text(*verdict.replay, length, verdict.violation);
}

}  // namespace vconf::detail
