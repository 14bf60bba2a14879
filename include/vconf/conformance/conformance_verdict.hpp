#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "vconf/model/run.hpp"
#include "vconf/search/accepts.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/find_run.hpp"
#include "vconf/search/verdict.hpp"

namespace vconf {

/// The clause of conformance that a word breaks.
enum class Violation : std::uint8_t {
  /// The witness is desirable, and the specification lacks it.
  desirable,
  /// The witness is forbidden, and the specification has it.
  forbidden,
};

/// What both models do on a witness.
template <Automaton Impl, Automaton Spec>
struct Replay {
  RunOf<Impl> impl_run;
  /// A run on as much of the witness as the specification can read. Nothing if it has no initial state.
  std::optional<RunOf<Spec>> spec_run{};
  /// How many letters that is. If it is fewer than all, the models part at the next one.
  std::size_t shared_length = 0;
  /// The letters that the specification could read next at that point, by any of its runs.
  Word<LetterOf<Spec>> allowed{};
};

template <Automaton Impl, Automaton Spec>
struct ConformanceVerdict : Verdict<LetterOf<Impl>> {
  /// Present exactly when the check fails.
  std::optional<Violation> violation{};
  /// Present when it fails, unless the witness is longer than `max_replay_length` or the replay met a limit.
  std::optional<Replay<Impl, Spec>> replay{};
};

namespace detail {

template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Spec>
std::optional<Replay<Impl, Spec>> replay(const Impl& impl, const Spec& spec, Word<LetterOf<Impl>> word, Guard& guard,
                                         RunEnd impl_end = RunEnd::in_final_state) {
  std::optional<RunOf<Impl>> impl_run = find_run(impl, word, impl_end, guard);
  if (!impl_run) return std::nullopt;
  Replay<Impl, Spec> result{std::move(*impl_run)};
  const Alphabet<LetterOf<Spec>>& alphabet = spec.alphabet();
  Tracker tracker(operand_of(spec).open(), kinds_of(alphabet));
  result.shared_length = take_all(tracker, alphabet, word, guard);
  for (const Id letter : tracker.allowed()) result.allowed.push_back(alphabet.letters()[letter]);
  word.erase(word.begin() + static_cast<std::ptrdiff_t>(result.shared_length), word.end());
  result.spec_run = find_run(spec, word, tracker.accepts() ? RunEnd::in_final_state : RunEnd::anywhere, guard);
  return result;
}

/// Gives a failed verdict its replay, if the options allow.
template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Spec>
void add_replay(ConformanceVerdict<Impl, Spec>& verdict, const Impl& impl, const Spec& spec,
                const CheckOptions& options) {
  if (!verdict.witness || verdict.witness->length() > options.max_replay_length) return;
  const Witness<LetterOf<Impl>>& witness = *verdict.witness;
  try {
    verdict.replay = guarded(options.limits, [&](Guard& guard) {
      return replay(impl, spec, witness.first(options.max_replay_length), guard);
    });
  } catch (const LimitReached&) {
    // The fault is real whether or not there is time to explain it.
    verdict.replay.reset();
  }
}

}  // namespace detail
}  // namespace vconf
