#include "page/shown_spec.hpp"

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "page/excerpt.hpp"
#include "vconf/conformance/detail/ioco_search.hpp"
#include "vconf/io/draw.hpp"
#include "vconf/testing/detail/run/data/rule_specification.hpp"
#include "vconf/testing/detail/run/run_forest.hpp"

namespace program {
namespace {

class ShownStoredSpec final : public ShownSpec {
 public:
  explicit ShownStoredSpec(const vconf::Model<>& spec)
      : spec_(&spec),
        alphabet_(vconf::detail::with_delta(spec.alphabet(), name_for_silence(spec))),
        tracker_(vconf::detail::with_quiescence(spec, vconf::detail::operand_of(spec), alphabet_, alphabet_.size() - 1)
                     .open(),
                 vconf::detail::kinds_of(alphabet_)) {}

  void start_run() override {
    tracker_.reset();
    word_.clear();
  }

  bool take(const Step& step) override {
    const std::string letter = step.value_or(silence());
    if (!tracker_.take(alphabet_.index_of(letter).value_or(vconf::detail::none))) return false;
    word_.push_back(letter);
    return true;
  }

  std::optional<std::size_t> end_run() override {
    const vconf::Limits unlimited;
    vconf::detail::Guard guard(unlimited);
    std::optional<vconf::Run<>> run = vconf::detail::find_quiescent_run(*spec_, word_, silence(), guard);
    if (!run) return std::nullopt;
    runs_.push_back({std::move(*run), word_.size()});
    return runs_.size() - 1;
  }

  Json step_data(const Step& step) override { return letter_data(step.value_or(silence()), alphabet_); }
  Json model_data(const vconf::Coverage<>& coverage) override { return excerpt_of(*spec_, runs_, coverage.missed); }

 private:
  static std::string name_for_silence(const vconf::Model<>& spec) {
    std::string name = "silence";
    while (spec.alphabet().contains(name)) name += '\'';
    return name;
  }

  [[nodiscard]] const std::string& silence() const { return alphabet_.letters().back(); }

  const vconf::Model<>* spec_;
  vconf::Alphabet<> alphabet_;
  vconf::detail::Tracker tracker_;
  vconf::Word<> word_;
  std::vector<ShownRun> runs_;
};

/// The picture has the places and the rules. A run has the values too, and its owed outputs stay on their rule.
class ShownRules final : public ShownSpec {
  using Id = vconf::detail::Id;
  using Rule = vconf::detail::Rule;
  using Role = vconf::detail::runner::Role;

 public:
  explicit ShownRules(const vconf::detail::Rules& rules) : rules_(&rules) {}

  void start_run() override {
    position_ = positions_.start();
    forest_.emplace(spec_, guard_);
  }

  bool take(const Step& step) override {
    if (!step || !forest_) return false;
    const Id letter = spec_.lexicon().id_of(*step);
    const Id next = spec_.role_of(letter) == Role::stranger ? vconf::detail::none : positions_.after(position_, letter);
    if (next == vconf::detail::none) return false;
    position_ = next;
    forest_->read(letter);
    return true;
  }

  std::optional<std::size_t> end_run() override {
    if (!forest_) return std::nullopt;
    const auto steps = forest_->one_run();
    Json moves = Json::array();
    Json details = Json::array();
    for (const vconf::detail::runner::RunStep& step : steps) {
      const bool is_owed = step.number == vconf::detail::none;
      if (&step != steps.begin())
        moves.push_back(is_owed ? Json(moves.back()) : Json(add_rule(rules_->all[step.number])));
      const bool pushes = step.effect == vconf::detail::runner::Effect::push;
      details.push_back({vconf::detail::printable(spec_.state_name(step.state)), kind_of(step),
                         pushes ? vconf::detail::printable(spec_.symbol_name(step.top)) : ""});
    }
    runs_.push_back({{"start", add_place(spec_.place_of(steps[0].state))}, {"moves", moves}, {"details", details}});
    return runs_.size() - 1;
  }

  Json step_data(const Step& step) override {
    vconf::Alphabet<> alphabet;
    const Id letter = step ? spec_.lexicon().id_of(*step) : vconf::detail::none;
    if (step && spec_.role_of(letter) != Role::stranger) {
      alphabet.add(*step, spec_.kind_of(letter));
      alphabet.add(*step, spec_.role_of(letter) == Role::input ? vconf::Direction::input : vconf::Direction::output);
    }
    return letter_data(step.value_or("silence"), alphabet);
  }

  Json model_data(const vconf::Coverage<>& coverage) override {
    constexpr std::size_t most_places = 16;
    constexpr std::size_t most_moves = 80;
    const bool is_whole = rules_->places.size() <= most_places && rules_->all.size() <= most_moves;
    for (const Id place : rules_->initial) add_place(place);
    for (Id place = 0; is_whole && place < rules_->places.size(); ++place) add_place(place);
    for (Id at = 0, count = places_.size(); at < count; ++at) {
      const auto leaving = rules_->from(places_[at]);
      for (std::size_t rank = 0; rank < std::min(leaving.size(), most_moves); ++rank) add_rule(leaving[rank]);
    }
    std::set<std::size_t> missed_lines;
    for (const vconf::WrittenMove& move : coverage.missed_as_written) missed_lines.insert(move.line);
    Json missed = Json::array();
    for (Id at = 0; at < rule_ids_.size(); ++at) {
      if (missed_lines.contains(rules_->all[rule_ids_[at]].line)) missed.push_back(at);
    }
    return {{"stateCount", rules_->places.size()},
            {"moveCount", rules_->all.size()},
            {"whole", is_whole},
            {"states", states_},
            {"moves", moves_},
            {"runs", runs_},
            {"missed", missed}};
  }

 private:
  /// The scripts' number for it, in which a `clear` follows the four of MoveKind.
  [[nodiscard]] int kind_of(const vconf::detail::runner::RunStep& step) const {
    using vconf::detail::runner::Effect;
    constexpr int clear = 4;
    if (step.effect == Effect::clear) return clear;
    vconf::MoveKind kind = step.effect == Effect::push ? vconf::MoveKind::call : vconf::MoveKind::return_;
    if (step.effect == Effect::keep) {
      const bool is_silent =
          step.number != vconf::detail::none && rules_->all[step.number].letter == vconf::detail::silent_letter;
      kind = is_silent ? vconf::MoveKind::silent : vconf::MoveKind::internal;
    }
    return static_cast<int>(kind);
  }

  Id add_place(Id place) {
    const Id number = places_.intern(place);
    if (number < states_.size()) return number;
    const bool is_initial = std::ranges::find(rules_->initial, place) != rules_->initial.end();
    states_.push_back(
        {vconf::detail::drawn_name(rules_->places[place]), is_initial, false, rules_->from(place).size()});
    return number;
  }

  Id add_rule(const Rule& rule) {
    const Id number = rule_ids_.intern(rules_->id_of(rule));
    if (number < moves_.size()) return number;
    moves_.push_back({add_place(rule.source), add_place(rule.target), rule.kind(),
                      vconf::detail::printable(rules_->label_of(rule)), ""});
    return number;
  }

  const vconf::detail::Rules* rules_;
  vconf::Limits unlimited_;
  vconf::detail::Guard guard_{unlimited_};
  vconf::detail::runner::ValueHints hints_{*rules_};
  vconf::detail::runner::RuleSpecification spec_{*rules_, hints_};
  vconf::detail::runner::Positions positions_{spec_, guard_};
  Id position_ = vconf::detail::none;
  std::optional<vconf::detail::runner::RunForest> forest_;

  vconf::detail::Interner<Id> places_, rule_ids_;
  Json states_ = Json::array();
  Json moves_ = Json::array();
  Json runs_ = Json::array();
};

}  // namespace

std::unique_ptr<ShownSpec> show_spec(const vconf::LazyModel& spec) {
  if (spec.stored() != nullptr) return std::make_unique<ShownStoredSpec>(*spec.stored());
  return std::make_unique<ShownRules>(*spec.rules());
}

}  // namespace program
