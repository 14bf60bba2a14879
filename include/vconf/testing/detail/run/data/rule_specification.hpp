#pragma once

// A model with data as the runner's specification. Its written moves are its rules.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/rules/lazy_model.hpp"
#include "vconf/testing/detail/run/cutter.hpp"
#include "vconf/testing/detail/run/data/move_sampler.hpp"
#include "vconf/testing/detail/run/data/rule_coverage.hpp"
#include "vconf/testing/detail/run/data/rule_lexicon.hpp"
#include "vconf/testing/detail/run/data/value_shrinker.hpp"
#include "vconf/testing/detail/run/positions.hpp"
#include "vconf/testing/detail/run/stored_specification.hpp"

namespace vconf::detail::runner {

/// States, symbols and letters are numbered as they are met.
class RuleSpecification final : public SpecificationOver<std::string> {
 public:
  /// Both must outlive it.
  RuleSpecification(const Rules& rules, const ValueHints& hints)
      : SpecificationOver(
            {next_id(rules.all.size()), !rules.symbols.empty(), rules.has_silent_moves, rules.has_values()}),
        rules_(&rules),
        lexicon_(rules),
        pool_(rules, hints, lexicon_.words()),
        sampler_(rules, pool_) {
    for (const Id place : rules.initial) initial_.push_back(states_.intern(rules.initial_state(place)));
  }

  std::span<const Id> initial() override { return initial_; }

  void add_moves_on(Id state, Id top, Id letter, Array<Move>& moves) override {
    if (is_error(state)) return;
    const Value silent = silent_letter;
    const Situation from = situation(state, top);
    sampler_.evaluator().each_move_on(letter == silent_letter ? Values{&silent, 1} : lexicon_.row_of(letter), from,
                                      [&](const RuleStep& step) { moves.push_back(move_of(step, letter, from)); });
  }

  void add_moves(Id state, Id top, Array<Move>& moves) override {
    if (is_error(state)) return;
    const Situation from = situation(state, top);
    sampler_.each_move(from, true, [&](const RuleStep& step) {
      moves.push_back(move_of(step, lexicon_.id_of_row(step.letter), from));
    });
  }

  Voice voice(Id state, Id top) override {
    if (is_error(state)) return {false, true};
    // Kept, so that no later draw gives another answer.
    const Id id = voiced_.intern(state, top);
    if (id < voices_.size()) return voices_[id];
    Voice found{false, true};
    sampler_.each_move(situation(state, top), false, [&](const RuleStep& step) {
      found = {found.may_speak || Rules::name_in(step.letter) != silent_letter, false};
    });
    voices_.push_back(found);
    return found;
  }

  [[nodiscard]] Role role_of(Id letter) const override { return lexicon_.role_of(letter); }
  [[nodiscard]] LetterKind kind_of(Id letter) const override { return lexicon_.shape_of(letter).kind(); }
  [[nodiscard]] std::string text_of(Id letter) const override { return lexicon_.letter_of(letter); }

  [[nodiscard]] std::string family_name(Id letter) const override {
    if (role_of(letter) == Role::stranger || !traits().has_values) return without_numbers(text_of(letter));
    return rules_->letter_names[Rules::name_in(lexicon_.row_of(letter))];
  }

  Lexicon<std::string>& lexicon() override { return lexicon_; }

  void draw_values(std::uint64_t seed, std::span<const Id> symbols) override {
    pool_.draw(seed);
    // The top comes with each situation. The symbol under it is the likeliest to be mistaken for it.
    if (symbols.size() > 1) pool_.hold(symbols_[symbols[1]]);
    if (symbols.size() > 2) pool_.hold(symbols_[symbols[2 + (seed % (symbols.size() - 2))]]);
  }

  [[nodiscard]] std::string remark_on(Id stranger) const override {
    const std::string text = text_of(stranger);
    const Id name = rules_->letter_names.find(text.substr(0, text.find(' ')));
    if (name == none || rules_->letters[name].types.empty()) return "";
    return fmt::format("; it has '{}'", signature_of(*rules_, name));
  }

  /// One letter of a name was the only one, and a small type has all its values tried.
  [[nodiscard]] bool may_stand_for_more(std::span<const Id> letters) const override {
    const auto name_of = [this](Id letter) { return lexicon_.row_of(letter)[0]; };
    return std::ranges::any_of(letters, [&](Id letter) {
      const std::vector<Id>& types = lexicon_.shape_of(letter).types;
      const bool is_small = types.size() == 1 && rules_->types[types[0]].last_index() < ValuePool::few;
      return !is_small && std::ranges::count(letters, name_of(letter), name_of) > 1;
    });
  }

  [[nodiscard]] bool is_error(Id state) const override { return states_[state][0] == error_place; }

  void throw_error(Id state, std::span<const Id> word, Guard& guard) override {
    constexpr std::size_t most_tries = 10'000;
    constexpr std::size_t most_shown = 40;
    Array<Id> letters(word);
    Positions positions(*this, guard);
    const auto still_fails = [&](Array<Id>& shorter) { return leads_to_error(positions, shorter, state); };
    cut_word(letters, [this](Id letter) { return kind_of(letter); }, still_fails, most_tries);
    std::string text = letters.empty() ? " none" : "";
    for (std::size_t at = 0; at < std::min(letters.size(), most_shown); ++at) {
      text += (at == 0 ? " " : ", ") + text_of(letters[at]);
    }
    throw EvaluationError(rules_->name, line_of(state),
                          fmt::format("{}; letters that get there:{}{}", lexicon_.words()[states_[state][2]], text,
                                      letters.size() > most_shown ? fmt::format(", ... ({})", letters.size()) : ""));
  }

  bool simplify_values(const Array<Id>& word, TryWord try_word) override {
    return ValueShrinker(lexicon_, word, try_word).shrink();
  }

  /// With their values, as in `ready(value=3)`.
  std::string state_name(Id state) { return state_text(*rules_, states_[state], lexicon_.words()); }
  std::string symbol_name(Id symbol) { return symbol_text(*rules_, symbols_[symbol], lexicon_.words()); }
  [[nodiscard]] Id place_of(Id state) const { return Rules::name_in(states_[state]); }

 private:
  /// The row of an error is this, its line, and its cause as a word.
  static constexpr Value error_place = -1;

  [[nodiscard]] std::size_t line_of(Id error) const { return static_cast<std::size_t>(states_[error][1]); }

  /// If the word meets an error on the same line, it is cut there and `error` becomes that one.
  bool leads_to_error(Positions& positions, Array<Id>& word, Id& error) const {
    Id position = positions.start();
    for (std::size_t at = 0; at < word.size() && (position = positions.after(position, word[at])) != none; ++at) {
      Id found = none;
      positions.for_each(position, [&](Id state, Id /*stack*/) {
        if (is_error(state) && line_of(state) == line_of(error)) found = state;
      });
      if (found == none) continue;
      error = found;
      word.truncate(at + 1);
      return true;
    }
    return false;
  }

  /// A copy, which outlasts the numbering of further rows.
  Situation situation(Id state, Id top) {
    state_.clear();
    top_.clear();
    append_values(state_, states_[state]);
    if (top != bottom_symbol) append_values(top_, symbols_[top]);
    return {values_of(state_), values_of(top_)};
  }

  Move move_of(const RuleStep& step, Id letter, Situation from) {
    Move move{letter,
              none,
              Effect::keep,
              none,
              step.rule == nullptr ? none : rules_->id_of(*step.rule),
              step.rule != nullptr && step.rule->letter == else_letter};
    if (step.rule != nullptr && step.trouble != Trouble::no) {
      const Value cause = lexicon_.words().intern(trouble_text(*rules_, step, from, lexicon_.words()));
      move.target = states_.intern(std::array<Value, 3>{error_place, step.rule->line, cause});
      return move;
    }
    move.target = states_.intern(step.target);
    if (!step.pushed.empty()) {
      move.effect = Effect::push;
      move.symbol = symbols_.intern(step.pushed);
    } else if (step.clears()) {
      move.effect = Effect::clear;
    } else if (letter != silent_letter && kind_of(letter) == LetterKind::return_) {
      move.effect = Effect::pop;
    }
    return move;
  }

  const Rules* rules_;
  RuleLexicon lexicon_;
  ValuePool pool_;
  MoveSampler sampler_;
  SequenceTable<Value> states_, symbols_;
  Array<Id> initial_;
  /// Pairs of a state and a top, and the voice of each.
  PairTable voiced_;
  Array<Voice> voices_;
  Array<Value> state_, top_;
};

/// The model must outlive the result.
template <std::same_as<LazyModel> Spec>
ModelToRunOf<Spec> model_to_run(const Spec& spec) {
  if (spec.stored() != nullptr) return model_to_run(*spec.stored());
  const Rules& rules = *spec.rules();
  return {rules.name, rules.kind == ModelKind::iovpts, !rules.initial.empty(),
          [&rules, hints = ValueHints(rules)] { return std::make_unique<RuleSpecification>(rules, hints); },
          [&rules](const std::vector<bool>& is_taken, Coverage<>& coverage) {
            describe_coverage(rules, is_taken, coverage);
          }};
}

}  // namespace vconf::detail::runner
