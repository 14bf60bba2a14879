#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "vconf/conformance/check_conformance.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/learn/detail/lesson.hpp"
#include "vconf/learn/detail/spec_referee.hpp"
#include "vconf/model/detail/name_or_role.hpp"
#include "vconf/testing/cover_transitions.hpp"

namespace vconf::detail::learner {

/// The model whose traces are the prefixes of one word. A letter that the alphabet lacks is an internal output.
template <Label Letter>
Iovpts<Letter> model_of_trace(const TestSteps<Letter>& trace, const Alphabet<Letter>& alphabet) {
  const auto state = [](std::size_t number) { return 's' + std::to_string(number); };
  Iovpts<Letter> model;
  model.add_initial(state(0));
  std::size_t at = 0;
  std::size_t depth = 0;
  for (const std::optional<Letter>& step : trace) {
    if (!step) break;
    model.add_letter(*step, alphabet.direction_of(*step).value_or(Direction::output));
    const LetterKind kind = alphabet.kind_of(*step).value_or(LetterKind::internal);
    if (kind == LetterKind::internal) {
      model.add_internal(state(at), *step, state(at + 1));
    } else if (kind == LetterKind::call) {
      model.add_call(state(at), *step, 'z' + std::to_string(depth++), state(at + 1));
    } else if (depth == 0) {
      model.add_return(state(at), *step, bottom, state(at + 1));
    } else {
      model.add_return(state(at), *step, 'z' + std::to_string(--depth), state(at + 1));
    }
    ++at;
  }
  return model;
}

/// Learns a system while it checks each hypothesis against S, D and F. A witness is asked like any other word, so the
/// referee stops the run if the system repeats it, and otherwise it is a counterexample.
template <StoredModel Spec, DesirableLanguage<LetterOf<Spec>> D, ForbiddenLanguage<LetterOf<Spec>> F>
class Examiner {
  using Letter = LetterOf<Spec>;
  using Words = std::vector<Word<Letter>>;

 public:
  /// The references must outlive it.
  Examiner(const Spec& spec, const D& desirable, const F& forbidden)
      : spec_(&spec), desirable_(&desirable), forbidden_(&forbidden) {
    const std::string name = name_or_role(spec, "the specification");
    if (spec.kind() != ModelKind::iovpts) {
      throw ModelError(name + " is not an iovpts, so it does not say which letters to send and which to expect");
    }
    if (Access::graph(spec).initial().empty()) throw ModelError(name + " has no initial state, so no test can start");
  }

  LearnCheckResult<Spec> run(runner::PortOver<Letter>& port, const LearnOptions<Letter>& options) {
    // Joined first, so that the shared ids are the learner's.
    const Iovpts<Letter> own = model_of_letters();
    shared_.join(own, "the specification");
    FaultModel faults = join_fault_model(shared_, *spec_, *desirable_, *forbidden_);
    const Alphabet<Letter>& alphabet = shared_.alphabet();
    faults.spec = with_quiescence(*spec_, std::move(faults.spec), alphabet, alphabet.size());
    Id inputs = 0;
    while (inputs < own.alphabet().size() && own.alphabet().direction_at(inputs) == Direction::input) ++inputs;

    const Lesson<Letter>* speaker = nullptr;
    SpecReferee referee(faults,
                        {inputs, shared_.kinds(), outputs_of(alphabet), [&](Id id) { return speaker->text_of(id); }},
                        options.quiescence);
    Lesson<Letter> lesson(port, alphabet, {kinds_of(own.alphabet()), inputs}, referee, options);
    speaker = &lesson;
    limits_ = &lesson.limits();
    LearnCheckResult<Spec> result{lesson.run(
        {[this] { return transition_cover(); }, [this](const Iovpts<Letter>& model) { return review(model); }})};
    conclude(result);
    return result;
  }

 private:
  static constexpr std::size_t longest_word = 100'000;

  /// It has the inputs, then the other letters that move the stack, and no moves.
  [[nodiscard]] Iovpts<Letter> model_of_letters() const {
    SharedAlphabet<Letter> shared;
    join_fault_model(shared, *spec_, *desirable_, *forbidden_);
    const Alphabet<Letter>& all = shared.alphabet();
    Iovpts<Letter> model;
    for (const Direction direction : {Direction::input, Direction::output}) {
      for (Id at = 0; at < all.size(); ++at) {
        const Letter& letter = all.letters()[at];
        if (spec_->alphabet().direction_of(letter).value_or(Direction::output) != direction) continue;
        if (direction == Direction::output && all.kind_at(at) == LetterKind::internal) continue;
        model.add_letter(letter, direction);
        model.add_letter(letter, all.kind_at(at));
      }
    }
    return model;
  }

  [[nodiscard]] Words transition_cover() const {
    const TransitionCover<Spec> cover = cover_transitions(*spec_, {.limits = *limits_});
    Words words;
    for (const TestCase<Letter>& test : cover.suite.tests) {
      words.emplace_back();
      for (const std::optional<Letter>& step : test.steps) {
        if (step) words.back().push_back(*step);
      }
    }
    return words;
  }

  Words review(const Model<Letter>& model) {
    const CheckOptions options{.limits = *limits_, .max_replay_length = 0};
    last_ = check_conformance(model, *spec_, *desirable_, *forbidden_, options);
    if (last_.limit) throw LimitReached(*last_.limit, last_.progress);
    if (last_.witness) return {last_.witness->first(longest_word)};
    // What the specification has and the hypothesis lacks is either a choice that the system has made, or untried.
    const Verdict<Letter> lack = check_inclusion(*spec_, model, options);
    if (lack.limit) throw LimitReached(*lack.limit, lack.progress);
    return lack.witness ? Words{lack.witness->first(longest_word)} : Words{};
  }

  void conclude(LearnCheckResult<Spec>& result) const {
    if (result.outcome == LearnOutcome::learned) {
      if (last_.witness) {
        throw Error(fmt::format("the learned model does not conform, but its witness of {} letters is too long to run",
                                last_.witness->length()));
      }
      result.verdict = last_;
    }
    result.verdict.limit = result.limit;
    if (!result.failure) return;
    Iovpts<Letter> model = model_of_trace(result.failure->trace, shared_.alphabet());
    const Model<Letter>& trace = model;
    auto verdict = check_conformance(trace, *spec_, *desirable_, *forbidden_);
    if (!verdict.witness) return;
    result.verdict = std::move(verdict);
    result.witness_model = std::move(model);
  }

  const Spec* spec_;
  const D* desirable_;
  const F* forbidden_;
  const Limits* limits_ = nullptr;
  SharedAlphabet<Letter> shared_;
  ConformanceVerdict<Model<Letter>, Spec> last_;
};

}  // namespace vconf::detail::learner
