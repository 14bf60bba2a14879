#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/search/limits.hpp"

namespace vconf {

/// What a line on a child's standard error means.
enum class StandardError : std::uint8_t {
  /// Nothing, but it is counted, and shown with a failure. On a terminal it is output.
  kept,
  /// It is output like any other.
  read,
  /// It fails the test, unless `hear` drops it.
  fail,
};

/// How a ChildSystem starts its program and talks to it.
struct ChildOptions {
  /// Looked at while waiting for the child.
  Limits limits{};
  /// No output for this long, from when the child has read all its input, is quiescence. With `prompt` or `lines`
  /// silence is known at once, and this is not used.
  std::chrono::duration<double> silence{0.05};
  /// A child hangs if it takes longer than this to read an input, or to give an output that is required.
  std::chrono::duration<double> response_timeout{5};

  /// Run it on a pseudo-terminal that does not echo, with TERM=dumb. Most programs flush each line there.
  bool terminal = false;
  StandardError standard_error = StandardError::kept;

  /// Given the last line so far, says where a prompt starts that runs to its end. Each answer then ends at a prompt,
  /// all before the first prompt is dropped, and no input is sent before the prompt for it has come.
  std::function<std::optional<std::size_t>(std::string_view)> prompt{};
  /// Or: every answer has this many lines, dropped ones aside. 0 if that is not known.
  std::size_t lines = 0;
  /// The output for a prompt with no line before it.
  std::optional<std::string> no_answer{};

  /// Lines to send at the start of each test. Their answers are dropped.
  std::vector<std::string> setup{};
  /// Lines to send between tests, before `setup`, in place of starting a new process. Their answers are dropped.
  std::vector<std::string> restart{};
  /// A program and its arguments, to run to its end before each test. It must succeed.
  std::vector<std::string> before{};

  /// The line for an input. By default, the input itself.
  std::function<std::string(const std::string&)> send{};
  /// The output for a line, or "" to drop it. By default, the line itself. The line comes without the spaces round it.
  /// With `terminal`, `prompt` or `hear`, terminal escapes are taken out of all that the child writes.
  std::function<std::string(std::string_view)> hear{};
  /// How long the answer to an input may take, in place of both `response_timeout` and `silence`.
  std::function<std::optional<std::chrono::duration<double>>(const std::string&)> timeout{};
  /// The status that the child must have once its input ends. Without it, only a signal there fails a test.
  std::optional<int> exit_status{};
};

}  // namespace vconf
