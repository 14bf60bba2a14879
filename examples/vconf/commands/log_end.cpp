#include "commands/log_end.hpp"

#include <fmt/format.h>

#include <utility>

#include "vconf/io/explain.hpp"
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

LogEnd::LogEnd(const vconf::Model<>& spec) : spec_(&spec), tracker_(tracker_to_the_end(spec)) {}

void LogEnd::observe(std::string_view letter, std::size_t line) {
  const vconf::detail::Id id = spec_->alphabet().index_of(letter).value_or(vconf::detail::none);
  tracker_.take_or_get_lost(id);
  if (id == vconf::detail::none) return;
  const vconf::LetterKind kind = spec_->alphabet().kind_at(id);
  if (kind == vconf::LetterKind::call) pending_.push_back({id, line});
  if (kind == vconf::LetterKind::return_ && !pending_.empty()) pending_.pop_back();
}

std::optional<Unfinished> LogEnd::unfinished() {
  const vconf::Alphabet<>& alphabet = spec_->alphabet();
  vconf::Word<> allowed;
  vconf::Word<> outputs;
  bool may_be_silent = false;
  for (const vconf::detail::Id id : tracker_.allowed()) {
    may_be_silent = may_be_silent || id == alphabet.size();
    if (id == alphabet.size()) continue;
    allowed.push_back(alphabet.letters()[id]);
    if (alphabet.direction_at(id) == vconf::Direction::output) outputs.push_back(allowed.back());
  }
  if (spec_->kind() == vconf::ModelKind::iovpts && !outputs.empty() && !may_be_silent) {
    return Unfinished{"owed_output", "the log ends while an output is owed: " + vconf::detail::choices_text(outputs),
                      allowed};
  }
  if (!pending_.empty()) {
    return Unfinished{
        "pending_call",
        fmt::format("the log ends with {} pending; the last is {} on line {}",
                    vconf::detail::counted(pending_.size(), "call"),
                    vconf::detail::in_quotes(alphabet.letters()[pending_.back().letter]), pending_.back().line),
        allowed};
  }
  if (spec_->kind() != vconf::ModelKind::vpa || tracker_.accepts()) return std::nullopt;
  return Unfinished{"not_final", "the log ends where the specification is in no final state", allowed};
}

vconf::Model<> with_every_state_final(vconf::Model<> vpa) {
  for (std::size_t state = 0; state < vpa.states().size(); ++state) vpa.add_final(vpa.states()[state]);
  return vpa;
}

}  // namespace program
