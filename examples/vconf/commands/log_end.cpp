#include "commands/log_end.hpp"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "vconf/io/explain.hpp"
#include "vconf/rules/detail/next_letters.hpp"
#include "vconf/view/detail/quiescent.hpp"

namespace program {
namespace {

vconf::detail::Tracker tracker_to_the_end(const vconf::Model<>& spec) {
  namespace detail = vconf::detail;
  const vconf::Alphabet<>& alphabet = spec.alphabet();
  if (spec.kind() != vconf::ModelKind::iovpts) return detail::stream_tracker(spec, alphabet);
  detail::Kinds kinds = detail::kinds_of(alphabet);
  kinds.push_back(vconf::LetterKind::internal);
  return {detail::with_quiescence(spec, detail::operand_of(spec), alphabet, alphabet.size()).open(), std::move(kinds),
          detail::Tracker::stream_budget};
}

}  // namespace

LogEnd::LogEnd(vconf::LazyModel spec)
    : spec_(std::move(spec)),
      tracker_(spec_.rules() ? tracker_to_the_end(vconf::Model<>()) : tracker_to_the_end(*spec_.stored())) {
  if (spec_.rules()) with_data_.emplace(spec_.rules());
}

void LogEnd::observe(std::string_view letter, std::size_t line) {
  const std::optional<vconf::LetterKind> kind = with_data_ ? take_with_data(*with_data_, letter) : take_listed(letter);
  if (kind == vconf::LetterKind::call) pending_.push_back({std::string(letter), line});
  if (kind == vconf::LetterKind::return_ && !pending_.empty()) pending_.pop_back();
  // After `clear`, no call is pending.
  if (with_data_ && !has_left_ && with_data_->depth() == 0) pending_.clear();
}

std::optional<vconf::LetterKind> LogEnd::take_listed(std::string_view letter) {
  const vconf::Alphabet<>& alphabet = spec_.alphabet();
  const std::optional<vconf::detail::Id> id = alphabet.index_of(letter);
  tracker_.take_or_get_lost(id.value_or(vconf::detail::none));
  return id ? std::optional(alphabet.kind_at(*id)) : std::nullopt;
}

std::optional<vconf::LetterKind> LogEnd::take_with_data(vconf::detail::RuleTracker& tracker, std::string_view letter) {
  has_left_ = has_left_ || !tracker.take(letter);
  const vconf::detail::LetterShape* const shape = tracker.shape_of(letter);
  return shape != nullptr ? std::optional(shape->kind()) : std::nullopt;
}

LogEnd::Prospects LogEnd::listed_prospects() {
  const vconf::Alphabet<>& alphabet = spec_.alphabet();
  Prospects next{.accepts = tracker_.accepts()};
  for (const vconf::detail::Id id : tracker_.allowed()) {
    next.may_be_silent = next.may_be_silent || id == alphabet.size();
    if (id == alphabet.size()) continue;
    next.allowed.push_back(alphabet.letters()[id]);
    if (alphabet.direction_at(id) == vconf::Direction::output) next.outputs.push_back(next.allowed.back());
  }
  return next;
}

LogEnd::Prospects LogEnd::prospects_with_data(vconf::detail::RuleTracker& tracker) const {
  if (has_left_) return {};
  const vconf::detail::Rules& rules = tracker.rules();
  const bool has_directions = rules.kind == vconf::ModelKind::iovpts;
  const auto is_output = [&](const std::string& letter) {
    const vconf::detail::LetterShape* const shape = tracker.shape_of(letter);
    return !has_directions || (shape != nullptr && shape->role.direction == vconf::Direction::output);
  };
  Prospects next{.allowed = vconf::detail::next_letters(tracker),
                 .outputs = vconf::detail::next_letters(tracker, is_output),
                 .accepts = tracker.accepts()};
  for (vconf::detail::Id head = 0; head < tracker.count(); ++head) {
    const vconf::detail::Situation here = tracker.situation(head);
    const bool is_silent = has_directions ? tracker.is_quiescent(head) : rules.owed_in(here.state).empty();
    next.may_be_silent = next.may_be_silent || is_silent;
    next.may_have_empty_stack = next.may_have_empty_stack || here.top.empty();
  }
  return next;
}

std::optional<Unfinished> LogEnd::unfinished() {
  const Prospects next = with_data_ ? prospects_with_data(*with_data_) : listed_prospects();
  if ((with_data_ || spec_.kind() == vconf::ModelKind::iovpts) && !next.outputs.empty() && !next.may_be_silent) {
    return Unfinished{"owed_output",
                      "the log ends while an output is owed: " + vconf::detail::choices_text(next.outputs),
                      next.allowed};
  }
  if (!pending_.empty() && !next.may_have_empty_stack) {
    return Unfinished{"pending_call",
                      fmt::format("the log ends with {} pending; the last is {} on line {}",
                                  vconf::detail::counted(pending_.size(), "call"),
                                  vconf::detail::in_quotes(pending_.back().letter), pending_.back().line),
                      next.allowed};
  }
  if (spec_.kind() != vconf::ModelKind::vpa || next.accepts) return std::nullopt;
  return Unfinished{"not_final", "the log ends where the specification is in no final state", next.allowed};
}

vconf::LazyModel with_every_state_final(const vconf::LazyModel& vpa) {
  if (vpa.rules()) {
    auto rules = std::make_shared<vconf::detail::Rules>(*vpa.rules());
    rules->kind = vconf::ModelKind::vpts;
    return vconf::LazyModel(std::move(rules));
  }
  vconf::Model<> model = *vpa.stored();
  for (std::size_t state = 0; state < model.states().size(); ++state) model.add_final(model.states()[state]);
  return vconf::LazyModel(std::move(model));
}

}  // namespace program
