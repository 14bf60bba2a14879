#pragma once

// `monitor --finished`: whether a log ends where the work that it tells of is done.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/rules/detail/rule_tracker.hpp"
#include "vconf/rules/lazy_model.hpp"
#include "vconf/search/detail/tracker.hpp"

namespace program {

/// What a log leaves undone.
struct Unfinished {
  /// For --json: "owed_output", "pending_call" or "not_final".
  std::string_view kind;
  std::string cause;
  /// What the specification could read next.
  vconf::Word<> allowed;
};

/// Follows a log through a specification. Its memory is that of a monitor, and a letter and a line number for each
/// pending call.
class LogEnd {
 public:
  explicit LogEnd(vconf::LazyModel spec);

  void observe(std::string_view letter, std::size_t line);
  /// Nothing if the log may end here. A log that has left the specification owes no output.
  [[nodiscard]] std::optional<Unfinished> unfinished();

 private:
  struct Call {
    std::string letter;
    std::size_t line;
  };

  /// What the specification could do next.
  struct Prospects {
    vconf::Word<> allowed{};
    vconf::Word<> outputs{};
    bool may_be_silent = false;
    bool may_have_empty_stack = false;
    bool accepts = false;
  };

  /// Each gives the kind of the letter, or nothing if the specification lacks it.
  std::optional<vconf::LetterKind> take_listed(std::string_view letter);
  std::optional<vconf::LetterKind> take_with_data(vconf::detail::RuleTracker& tracker, std::string_view letter);
  Prospects listed_prospects();
  Prospects prospects_with_data(vconf::detail::RuleTracker& tracker) const;

  vconf::LazyModel spec_;
  /// For an iovpts, the letter after the specification's own is silence. It reads nothing if that has data.
  vconf::detail::Tracker tracker_;
  /// Only for a specification with data.
  std::optional<vconf::detail::RuleTracker> with_data_;
  bool has_left_ = false;
  std::vector<Call> pending_;
};

/// The words that a VPA can read, whether or not they end in a final state.
vconf::LazyModel with_every_state_final(const vconf::LazyModel& vpa);

}  // namespace program
