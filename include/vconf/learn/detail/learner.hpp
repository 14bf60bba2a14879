#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "vconf/learn/detail/counterexample.hpp"
#include "vconf/learn/detail/growth.hpp"
#include "vconf/learn/detail/learned_model.hpp"
#include "vconf/learn/detail/tester.hpp"
#include "vconf/learn/learn_options.hpp"

namespace vconf::detail::learner {

struct KeepsGrowing : std::exception {};

/// Builds a hypothesis, tests it and corrects it, until one survives. What it has found stays whole when that is cut
/// short.
class Learner {
 public:
  /// See LearnOptions.
  struct Plan {
    bool has_budget;
    std::uint64_t seed;
    std::size_t depth, patience, max_states;
  };

  /// Is shown each hypothesis that explains all that was seen, and gives words of inputs to try it on.
  using Review = std::function<std::vector<Ids>(const PlainModel&)>;

  /// The references must outlive it.
  Learner(Subject& subject, const LearnLetters& letters, Guard& guard, Plan plan)
      : subject_(&subject), letters_(&letters), guard_(&guard), plan_(plan), dice_(plan.seed) {}

  /// Returns when the latest hypothesis has been tested enough. Throws KeepsGrowing, and what Subject::step() does.
  /// `review` may be empty.
  void run(const std::vector<Ids>& first_words, const Review& review) {
    Teacher& teacher = teacher_.emplace(*subject_, *letters_);
    for (const Ids& word : first_words) teacher.ask_inputs(word);
    Builder& builder = builder_.emplace(teacher, dice_, *guard_, [this] { watch_growth(); });
    Tester tester(teacher, builder, dice_, *guard_, plan_.depth);
    while (true) {
      builder.complete();
      whole_ = builder.hypothesis();
      std::optional<Ids> word = unexplained_word(teacher, builder.hypothesis(), *guard_);
      if (!word) word = challenge(teacher, builder, review);
      if (!word) word = test(teacher, tester);
      if (!word) return;
      progress_ = {};
      if (Ids sign = Blame(teacher, builder, *word).correct(); !sign.empty()) tester.add_sign(std::move(sign));
    }
  }

  /// All but what was spent.
  [[nodiscard]] LearnProgress progress() const {
    LearnProgress progress = progress_;
    progress.states = builder_ ? builder_->hypothesis().states.size() : 0;
    return progress;
  }

  [[nodiscard]] std::optional<PlainModel> last_whole_model() const {
    return whole_ && teacher_ ? std::optional(spelled_out(*whole_, *teacher_)) : std::nullopt;
  }

  /// Whether the latest hypothesis deserves to be called learned although the budget has cut its tests short.
  [[nodiscard]] bool has_stood_up() const {
    return progress_.tests > 0 && progress_.test_inputs >= move_count() && !has_no_end_;
  }

  /// Its `up` is `none` if nothing points to a pair.
  [[nodiscard]] Ladder likely_pair() const { return ladder_; }

 private:
  /// Lower ones are common in machines without a stack.
  static constexpr std::size_t telling_height = 3;
  /// A model with fewer states is learned in full, however high it counts.
  static constexpr std::size_t many_states = 128;
  static constexpr std::size_t least_moves_to_test = 100;

  [[nodiscard]] std::size_t move_count() const { return whole_ ? whole_->moves.size() : 0; }

  void watch_growth() {
    if (!builder_ || !teacher_) return;
    const std::size_t states = builder_->hypothesis().states.size();
    if (states >= next_look_) {
      next_look_ = states + (states / 4);
      climb(*teacher_, *builder_);
    }
    if (plan_.has_budget) return;
    if (states > plan_.max_states || (states >= many_states && has_no_end_)) throw KeepsGrowing();
  }

  /// Random tests seldom count high. This puts a word in the tree that counts higher than the hypothesis can.
  void climb(Teacher& teacher, Builder& builder) {
    const Ladder ladder = highest_ladder(builder.hypothesis(), *guard_);
    if (ladder.height < telling_height) return;
    has_no_end_ = counts_to(builder.hypothesis().states.size() + 1, ladder, teacher, builder);
    ladder_ = has_no_end_ ? ladder : Ladder{};
  }

  std::optional<Ids> challenge(Teacher& teacher, Builder& builder, const Review& review) {
    const Id asked = teacher.tree().size();
    if (review) {
      for (const Ids& word : review(spelled_out(builder.hypothesis(), teacher))) teacher.ask_inputs(word);
    }
    has_no_end_ = false;
    climb(teacher, builder);
    return teacher.tree().size() == asked ? std::nullopt : unexplained_word(teacher, builder.hypothesis(), *guard_);
  }

  std::optional<Ids> test(const Teacher& teacher, Tester& tester) {
    const std::uint64_t enough = std::uint64_t{plan_.patience} * std::max(move_count(), least_moves_to_test);
    tester.begin();
    // A specification may allow so few words that all have been asked.
    for (std::size_t idle = 0; idle < 10 * std::max(move_count(), least_moves_to_test);) {
      const Id asked = teacher.tree().size();
      if (std::optional<Ids> word = tester.test()) return word;
      idle = teacher.tree().size() == asked ? idle + 1 : 0;
      ++progress_.tests;
      progress_.test_inputs += teacher.tree().size() - asked;
      progress_.depth = tester.deepest();
      if (!plan_.has_budget && progress_.test_inputs >= enough) break;
    }
    return std::nullopt;
  }

  Subject* subject_;
  const LearnLetters* letters_;
  Guard* guard_;
  Plan plan_;
  Dice dice_;
  std::optional<Teacher> teacher_;
  std::optional<Builder> builder_;
  std::optional<Hypothesis> whole_;
  LearnProgress progress_;
  std::size_t next_look_ = 8;
  Ladder ladder_;
  bool has_no_end_ = false;
};

}  // namespace vconf::detail::learner
