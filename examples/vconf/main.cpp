#include <cstdio>
#include <exception>
#include <initializer_list>
#include <new>
#include <optional>

#include "command_line.hpp"
#include "commands/commands.hpp"
#include "session.hpp"
#include "system/output.hpp"
#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/parse_error.hpp"

namespace program {
namespace {

Exit run_within_limits(const Action& action, const CommonOptions& options) {
  Session session(options);
  try {
    return action(session);
  } catch (const vconf::LimitReached& reached) {
    return session.give_up(reached.limit(), reached.progress());
  } catch (const std::bad_alloc&) {
    return session.give_up(vconf::Limit::memory, {});
  }
}

Exit run_command_line(CommandLine& line, int argc, const char* const* argv) {
  try {
    for (const auto add : {add_check, add_suite, add_passes, add_ioco, add_comparisons, add_accepts, add_info,
                           add_build, add_monitor, add_generate, add_run, add_learn, add_convert, add_draw}) {
      add(line);
    }
    const std::optional<Action> action = line.parse(argc, argv);
    if (!action) return Exit::done;
    // At once, since the run may be killed.
    line.discard_reports();
    return run_within_limits(*action, line.common());
  } catch (const vconf::ParseError& error) {
    print_note(error.what());
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    print_note("vconf: " + vconf::detail::printable(error.what()));
  }
  return Exit::bad_input;
}

}  // namespace
}  // namespace program

int main(int argc, char** argv) {
  try {
    program::CommandLine line;
    const program::Exit status = program::run_command_line(line, argc, argv);
    if (status == program::Exit::bad_input) line.discard_reports();
    return static_cast<int>(status);
  } catch (...) {
    // Only running out of memory comes this far, so the message must not need any.
    static_cast<void>(std::fputs("vconf: unknown: the memory limit was reached\n", stderr));
    return static_cast<int>(program::Exit::unknown);
  }
}
