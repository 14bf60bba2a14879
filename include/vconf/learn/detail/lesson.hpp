#pragma once

#include <fmt/format.h>

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "vconf/learn/detail/learner.hpp"
#include "vconf/learn/detail/mishap.hpp"
#include "vconf/learn/learn_options.hpp"
#include "vconf/learn/learn_result.hpp"
#include "vconf/testing/detail/run/lexicon.hpp"
#include "vconf/testing/detail/run/port.hpp"

namespace vconf::detail::learner {

/// One call of the learner: it turns letters into ids, and whatever ends the run into a result.
template <Label Letter>
class Lesson {
 public:
  /// The references must outlive it. The alphabet starts with `letters`.
  Lesson(runner::PortOver<Letter>& port, const Alphabet<Letter>& alphabet, LearnLetters letters, Referee& referee,
         const LearnOptions<Letter>& options)
      : options_(&options),
        limits_(options.limits),
        guard_(limits_),
        letters_(std::move(letters)),
        lexicon_(alphabet),
        link_(port, referee, guard_, options.budget),
        subject_(link_, guard_),
        learner_(subject_, letters_, guard_,
                 {options.budget.has_value(), options.seed, options.depth, options.patience, options.max_states}) {
    port.use(lexicon_);
    link_.on_exchange = [this](Id input, IdSpan outputs) { note_exchange(input, outputs); };
    if (!options.on_progress) return;
    limits_.on_progress = [this](const Progress& search) {
      if (options_->limits.on_progress) options_->limits.on_progress(search);
      options_->on_progress(progress());
    };
  }

  /// What a specification adds. Either may be empty, and each gives words whose inputs are to be asked.
  struct Advice {
    std::function<std::vector<Word<Letter>>()> first_words;
    std::function<std::vector<Word<Letter>>(const Iovpts<Letter>&)> review;
  };

  /// They also report the learner's progress.
  [[nodiscard]] const Limits& limits() const { return limits_; }

  [[nodiscard]] std::string text_of(Id letter) const { return label_text(lexicon_.letter_of(letter)); }

  LearnResult<Letter> run(const Advice& advice) {
    try {
      guard_.run([&] { attend(advice); });
    } catch (const LimitReached& reached) {
      result_.outcome = LearnOutcome::limit;
      result_.limit = reached.limit();
    }
    // The model is wanted even after a limit.
    if (const std::optional<PlainModel> plain = learner_.last_whole_model()) {
      result_.model = reduced_model(*plain, letters_, lexicon_, {});
    }
    result_.progress = progress();
    if (const Ladder pair = learner_.likely_pair(); pair.up != none && !result_) {
      result_.likely_pair = LikelyPair<Letter>{lexicon_.letter_of(pair.up), lexicon_.letter_of(pair.down)};
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] LearnProgress progress() const {
    LearnProgress progress = learner_.progress();
    progress.inputs_sent = link_.inputs_sent();
    progress.starts = link_.starts();
    return progress;
  }

  void attend(const Advice& advice) {
    try {
      recall();
      result_.outcome = study(advice);
      link_.finish(true);
    } catch (const SystemFailure& failure) {
      report(failure);
    } catch (const Contradiction& contradiction) {
      report(contradiction);
    }
  }

  LearnOutcome study(const Advice& advice) {
    Learner::Review review;
    if (advice.review || options_->on_model) {
      review = [&](const PlainModel& plain) {
        if (options_->on_model) options_->on_model(reduced_model(plain, letters_, lexicon_, limits_), progress());
        return advice.review ? inputs_of(advice.review(named_model(plain, letters_, lexicon_))) : std::vector<Ids>();
      };
    }
    try {
      learner_.run(advice.first_words ? inputs_of(advice.first_words()) : std::vector<Ids>(), review);
    } catch (const OutOfBudget&) {
      if (!learner_.has_stood_up()) return LearnOutcome::out_of_budget;
    } catch (const KeepsGrowing&) {
      return LearnOutcome::keeps_growing;
    }
    return LearnOutcome::learned;
  }

  /// It passes over the rest of a run that has an unknown input, or that contradicts an earlier one.
  void recall() {
    Id node = none;
    Ids outputs;
    for (const Exchange<Letter>& exchange : options_->earlier) {
      guard_.tick();
      const Id input = exchange.input ? lexicon_.id_of(*exchange.input) : none;
      outputs.clear();
      bool fits = input == none || (node != none && input < letters_.inputs);
      for (const Letter& output : exchange.outputs) {
        outputs.push_back(lexicon_.id_of(output));
        fits = fits && outputs.back() >= letters_.inputs;
      }
      node = fits ? subject_.recall(input == none ? none : node, input, outputs) : none;
    }
  }

  void note_exchange(Id input, IdSpan outputs) {
    for (const Id output : outputs) {
      if (output >= letters_.inputs) continue;
      throw ModelError(fmt::format(
          "the system gave '{}', which is one of its inputs; an output needs a name of its own", text_of(output)));
    }
    if (!options_->on_exchange) return;
    options_->on_exchange({input == none ? std::nullopt : std::optional(lexicon_.letter_of(input)), word_of(outputs)});
  }

  void report(const SystemFailure& failure) {
    const auto start = std::chrono::steady_clock::now();
    const std::size_t length = link_.trace().size();
    MishapShrinker shrinker(link_, Mishap(link_, failure));
    bool is_cut_short = false;
    try {
      shrinker.shrink(letters_.kinds, options_->max_shrink_runs);
    } catch (const OutOfBudget&) {
      is_cut_short = true;
    } catch (const LimitReached&) {
      is_cut_short = true;
    }
    const Mishap& best = shrinker.best();
    TestResult<Letter> test{"learned", TestVerdict::fail, length, best.reason, steps_of(best.trace), best.kind};
    test.allowed = steps_of(best.allowed);
    test.diagnostics = best.diagnostics;
    test.transcript = best.transcript;
    test.flaky = shrinker.is_flaky();
    test.replay = replay_of(test, best);
    if (is_cut_short) test.remarks.warning = "may fail on a shorter trace: shrinking was cut short";
    test.time = std::chrono::steady_clock::now() - start;
    result_.outcome = LearnOutcome::failed;
    result_.failure = std::move(test);
  }

  /// A test that leads to the failure again, and can pass once the system is mended.
  [[nodiscard]] static TestCase<Letter> replay_of(const TestResult<Letter>& test, const Mishap& mishap) {
    TestCase<Letter> replay{test.name, test.trace, mishap.is_word ? TestKind::never : TestKind::steer, test.reason};
    const bool ends_with_fault = mishap.kind == FailureKind::wrong_output ||
                                 mishap.kind == FailureKind::unknown_output ||
                                 mishap.kind == FailureKind::missing_output;
    if (ends_with_fault && !mishap.is_word && !replay.steps.empty()) replay.steps.pop_back();
    return replay;
  }

  void report(const Contradiction& contradiction) {
    const WordTree& record = subject_.record();
    TwoAnswers<Letter> both{{},
                            word_of(subject_.outputs(record[contradiction.node].answer)),
                            word_of(subject_.outputs(contradiction.answer))};
    Ids trace;
    for (const Id node : record.path_to(contradiction.node)) {
      if (node != Subject::root) trace.push_back(record[node].input);
      if (node != contradiction.node) trace.append(subject_.outputs(record[node].answer));
    }
    both.trace = word_of(trace);
    const Tally tally = ask_again(subject_, contradiction);
    both.asked_again = tally.asked;
    both.first_again = tally.first;
    both.second_again = tally.second;
    both.first_is_earlier = subject_.is_recalled(contradiction.node);
    result_.outcome = LearnOutcome::two_answers;
    result_.two_answers = std::move(both);
  }

  [[nodiscard]] Word<Letter> word_of(IdSpan ids) const {
    Word<Letter> word;
    for (const Id id : ids) word.push_back(lexicon_.letter_of(id));
    return word;
  }

  [[nodiscard]] TestSteps<Letter> steps_of(IdSpan ids) const {
    TestSteps<Letter> steps;
    for (const Id id : ids) steps.push_back(id == runner::quiet_step ? silence : std::optional(lexicon_.letter_of(id)));
    return steps;
  }

  std::vector<Ids> inputs_of(const std::vector<Word<Letter>>& words) {
    std::vector<Ids> result(words.size());
    for (std::size_t at = 0; at < words.size(); ++at) {
      for (const Letter& letter : words[at]) {
        if (const Id id = lexicon_.id_of(letter); id < letters_.inputs) result[at].push_back(id);
      }
    }
    return result;
  }

  const LearnOptions<Letter>* options_;
  Limits limits_;
  Guard guard_;
  LearnLetters letters_;
  runner::AlphabetLexicon<Letter> lexicon_;
  Link link_;
  Subject subject_;
  Learner learner_;
  LearnResult<Letter> result_;
};

}  // namespace vconf::detail::learner
