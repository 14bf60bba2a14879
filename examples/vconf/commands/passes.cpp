#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "commands/commands.hpp"
#include "commands/vacuity.hpp"
#include "models.hpp"
#include "session.hpp"
#include "vconf/conformance/passes.hpp"

namespace program {

void add_passes(CommandLine& line) {
  struct Options {
    std::string impl;
    std::vector<std::string> suite;
  };
  const auto options = std::make_shared<Options>();
  Command command = line.add_command("passes", "Whether no trace of an implementation is in a complete test suite",
                                     "vconf passes --impl impl.vpa --suite suite.vpa");
  command.option("--impl", options->impl, "The implementation").value_name("MODEL").required();
  command.option("--suite", options->suite, "The suite; several stand for their union").value_name("MODEL").required();
  command.action([options](Session& session) {
    std::vector<std::string> paths = options->suite;
    paths.push_back(options->impl);
    std::vector<vconf::LazyModel> suite = load_lazy_models(session, paths);
    const vconf::LazyModel impl = std::move(suite.back());
    suite.pop_back();
    const vconf::Verdict<> verdict = vconf::passes(impl, suite, session.check_options());
    const auto is_empty = [&](const vconf::LazyModel& model) { return has_no_word(session, model); };
    std::optional<std::string> vacuity;
    if (verdict) vacuity = why_trivial(session, impl, "the implementation has");
    if (verdict && !vacuity && std::ranges::all_of(suite, is_empty)) vacuity = "the test suite has no word";
    const auto [holds, json] = Success("passes", vacuity);
    return session.answer_plainly(verdict, holds, "fails: the implementation has a word of the test suite", json);
  });
}

}  // namespace program
