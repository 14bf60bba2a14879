#pragma once

// `monitor --finished`: whether a log ends where the work that it tells of is done.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/model/model.hpp"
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

/// Follows a log through a specification. Its memory is that of a monitor, and a line number for each pending call.
class LogEnd {
 public:
  /// The specification must outlive it.
  explicit LogEnd(const vconf::Model<>& spec);

  void observe(std::string_view letter, std::size_t line);
  /// Nothing if the log may end here. A log that has left the specification owes no output.
  [[nodiscard]] std::optional<Unfinished> unfinished();

 private:
  struct Call {
    vconf::detail::Id letter;
    std::size_t line;
  };

  const vconf::Model<>* spec_;
  /// For an iovpts, the letter after the specification's own is silence.
  vconf::detail::Tracker tracker_;
  std::vector<Call> pending_;
};

/// The words that a VPA can read, whether or not they end in a final state.
vconf::Model<> with_every_state_final(vconf::Model<> vpa);

}  // namespace program
