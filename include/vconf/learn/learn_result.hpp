#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "vconf/conformance/conformance_verdict.hpp"
#include "vconf/learn/learn_options.hpp"
#include "vconf/model/vpa.hpp"
#include "vconf/testing/run_report.hpp"

namespace vconf {

enum class LearnOutcome : std::uint8_t {
  /// The model explains all that was seen, and has survived its tests. That is no proof that it is right.
  learned,
  /// The system crashed, hung or broke its specification.
  failed,
  /// The system gave two answers to one word.
  two_answers,
  /// The budget was spent before any model had been tested enough.
  out_of_budget,
  /// One of the Limits came first.
  limit,
  /// With no budget, the model outgrew `max_states`, or was seen to have no end.
  keeps_growing,
};

/// A word after which a system did not always say the same.
template <Label Letter = std::string>
struct TwoAnswers {
  /// The inputs and outputs since the start, up to and with the input in question. Empty if the start itself differs.
  Word<Letter> trace{};
  Word<Letter> first{};
  Word<Letter> second{};
  /// How often the word was asked again after that, and how many of those times each answer came.
  std::size_t asked_again = 0;
  std::size_t first_again = 0;
  std::size_t second_again = 0;
  /// Whether the first answer is from LearnOptions::earlier, so that the system may have changed since.
  bool first_is_earlier = false;
};

/// Two inputs that were given as internal, of which the second undoes the first as a return does a call.
template <Label Letter = std::string>
struct LikelyPair {
  Letter call;
  Letter return_;
};

template <Label Letter = std::string>
struct LearnResult {
  LearnOutcome outcome = LearnOutcome::limit;
  /// The last whole model, if there was one. Each input is followed by the outputs that it drew.
  std::optional<Iovpts<Letter>> model{};
  /// What was spent, and how hard that model was tested.
  LearnProgress progress{};
  /// Each of these three is present exactly with its outcome. A failure's trace has been shrunk and run again.
  std::optional<TestResult<Letter>> failure{};
  std::optional<TwoAnswers<Letter>> two_answers{};
  std::optional<Limit> limit{};
  /// Present if learning did not finish, and the model's growth points to a pair.
  std::optional<LikelyPair<Letter>> likely_pair{};

  /// True only if the model was learned.
  explicit operator bool() const { return outcome == LearnOutcome::learned; }
};

/// From learn_and_check().
template <StoredModel Spec>
struct LearnCheckResult : LearnResult<LetterOf<Spec>> {
  /// It holds if the outcome is `learned`. It fails if the failure's trace is a witness, which a crash or a silence is
  /// not. Otherwise it is unknown.
  ConformanceVerdict<Model<LetterOf<Spec>>, Spec> verdict{};
  /// If the verdict fails: the model of that one trace, in which its replay runs.
  std::optional<Iovpts<LetterOf<Spec>>> witness_model{};
};

}  // namespace vconf
