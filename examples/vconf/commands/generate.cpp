#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "commands/commands.hpp"
#include "problem.hpp"
#include "session.hpp"
#include "system/output.hpp"
#include "vconf/io/formatters.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/io/test_suite_file.hpp"
#include "vconf/testing/cover_faults.hpp"
#include "vconf/testing/cover_mutants.hpp"
#include "vconf/testing/cover_transitions.hpp"
#include "vconf/testing/random_walks.hpp"

namespace program {
namespace {

struct GenerateArguments {
  ProblemOptions problem;
  std::string cover = "transitions";
  std::string output = "-";
  std::optional<std::uint64_t> count;
  std::optional<std::uint64_t> depth;
  std::optional<std::uint64_t> wander;
  std::optional<std::uint64_t> seed;
  std::uint64_t max_length = vconf::GenerateOptions{}.max_length;
};

/// A suite, and what there is to say of it beyond its size.
struct Generated {
  vconf::TestSuite<> suite;
  std::string text{};
  Json json = Json::object();
};

/// An option that did nothing would let a user believe in tests that were never made.
void refuse_idle_options(const GenerateArguments& arguments, const Problem& problem) {
  const auto refuse_if = [&](bool is_idle, std::string_view option, std::string_view covers) {
    if (is_idle) throw vconf::Error(fmt::format("{} is for --cover {}, not {}", option, covers, arguments.cover));
  };
  const bool walks = arguments.cover == "walks";
  const bool faults = arguments.cover == "faults";
  refuse_if(arguments.count && !walks && !faults, "--count", "faults and walks");
  refuse_if(arguments.depth && !walks && arguments.cover != "mutants", "--depth", "walks and mutants");
  refuse_if(arguments.wander && !walks, "--wander", "walks");
  refuse_if(arguments.seed && !walks, "--seed", "walks");
  refuse_if(problem.desirable && !faults, "a desirable language", "faults");
  refuse_if(problem.forbidden && !faults, "a forbidden language", "faults");
}

void list_untested(Generated& generated, const std::string& field, std::string_view heading,
                   const std::vector<vconf::Transition<>>& moves) {
  generated.json[field] = Json::array();
  if (!moves.empty()) generated.text += fmt::format("\n{}:", heading);
  for (const vconf::Transition<>& move : moves) {
    generated.json[field].push_back(fmt::format("{}", move));
    generated.text += fmt::format("\n  {}", move);
  }
}

Generated transition_tests(const vconf::Model<>& spec, const vconf::GenerateOptions& options) {
  auto cover = vconf::cover_transitions(spec, options);
  Generated generated{
      std::move(cover.suite),
      fmt::format("{} of {} covered", cover.covered, vconf::detail::counted(spec.transition_count(), "transition")),
      {{"transitions", spec.transition_count()}, {"covered", cover.covered}}};
  list_untested(generated, "unusable", "no run can take", cover.unusable);
  list_untested(generated, "too_long", "only a test longer than --max-length can take", cover.too_long);
  return generated;
}

Json counts_json(const vconf::MutantCounts& mutants) {
  return {{"mutants", mutants.total()},
          {"killed", mutants.killed},
          {"equivalent", mutants.equivalent},
          {"too_long", mutants.too_long}};
}

Generated with_counts(vconf::TestSuite<> suite, const vconf::MutantCounts& mutants) {
  std::string text = fmt::format("{}: {} killed, {} equivalent", vconf::detail::counted(mutants.total(), "mutant"),
                                 mutants.killed, mutants.equivalent);
  if (mutants.too_long > 0) text += fmt::format(", {} left alive by --max-length", mutants.too_long);
  return {std::move(suite), std::move(text), counts_json(mutants)};
}

Generated mutant_tests(const vconf::Model<>& spec, const vconf::GenerateOptions& options) {
  auto [suite, mutants] = vconf::cover_mutants(spec, options);
  return with_counts(std::move(suite), mutants);
}

Generated deep_mutant_tests(const vconf::Model<>& spec, std::uint64_t depth, const vconf::GenerateOptions& options) {
  auto cover = vconf::cover_mutants_to_depth(spec, depth, options);
  Generated generated = with_counts(std::move(cover.suite), cover.mutants);
  generated.json["depth"] = depth;
  std::vector<std::size_t> killed;
  std::vector<std::size_t> alive;
  for (const vconf::MutantCounts& counts : cover.by_depth) {
    generated.json["mutants_by_depth"].push_back(counts_json(counts));
    killed.push_back(counts.killed);
    alive.push_back(counts.too_long);
  }
  generated.text += "\nkilled by depth: " + vconf::detail::depths_text(killed);
  if (cover.mutants.too_long > 0) generated.text += "\nleft alive by depth: " + vconf::detail::depths_text(alive);
  if (cover.by_depth.size() <= depth) {
    generated.text += fmt::format("\nno run of the specification goes deeper than {}", cover.by_depth.size() - 1);
  }
  return generated;
}

Generated fault_tests(const Problem& problem, std::uint64_t count, const vconf::GenerateOptions& options) {
  Generated generated{vconf::cover_faults(problem.spec, count, problem.desirable, problem.forbidden, options)};
  if (generated.suite.tests.size() < count) generated.text = "there are no more faults within --max-length";
  return generated;
}

Generated walk_tests(const vconf::Model<>& spec, const GenerateArguments& arguments,
                     const vconf::GenerateOptions& options) {
  const vconf::RandomWalkOptions usual;
  const vconf::RandomWalkOptions walks{.seed = arguments.seed.value_or(usual.seed),
                                       .count = arguments.count.value_or(usual.count),
                                       .depth = arguments.depth.value_or(usual.depth),
                                       .wander = arguments.wander.value_or(usual.wander)};
  Generated generated{vconf::random_walks(spec, walks, options), "", {{"depth", walks.depth}, {"seed", walks.seed}}};
  generated.text = generated.suite.note;
  if (generated.suite.tests.size() < walks.count) generated.text += "; no other walk turned up";
  return generated;
}

Generated tests_for(const Problem& problem, const GenerateArguments& arguments, const vconf::GenerateOptions& options) {
  if (arguments.cover == "transitions") return transition_tests(problem.spec, options);
  if (arguments.cover == "mutants") {
    return arguments.depth ? deep_mutant_tests(problem.spec, *arguments.depth, options)
                           : mutant_tests(problem.spec, options);
  }
  if (arguments.cover == "walks") return walk_tests(problem.spec, arguments, options);
  return fault_tests(problem, arguments.count.value_or(vconf::RandomWalkOptions{}.count), options);
}

Exit generate(Session& session, const GenerateArguments& arguments) {
  if (arguments.output == "-" && session.options().json) {
    throw vconf::Error("--json and the suite both want standard output; name a file with -o");
  }
  const Problem problem = load_problem(session, arguments.problem);
  refuse_idle_options(arguments, problem);
  session.refuse_to_overwrite_input(arguments.output);
  const Generated generated = tests_for(problem, arguments, {session.limits(), arguments.max_length});
  std::uint64_t steps = 0;
  for (const vconf::TestCase<>& test : generated.suite.tests) steps += test.steps.size();
  const std::string summary =
      fmt::format("{}, {}{}{}", vconf::detail::counted(generated.suite.tests.size(), "test"),
                  vconf::detail::counted(steps, "step"), generated.text.empty() ? "" : "; ", generated.text);
  Json json = {{"cover", arguments.cover}, {"tests", generated.suite.tests.size()}, {"steps", steps}};
  json.update(generated.json);
  json["output"] = arguments.output;
  write_output(arguments.output, vconf::write_test_suite(generated.suite));
  if (arguments.output == "-") session.note(summary);
  session.answer(arguments.output == "-" ? "" : summary, std::move(json));
  return Exit::done;
}

}  // namespace

void add_generate(CommandLine& line) {
  const auto arguments = std::make_shared<GenerateArguments>();
  const vconf::RandomWalkOptions usual;
  const auto number = [](Command& command, const std::string& name, std::optional<std::uint64_t>& value,
                         std::string_view help, std::uint64_t by_default) {
    command.option(name, value, fmt::format("{}; by default, {}", help, by_default));
  };
  Command command = line.add_command("generate", "Write a finite test suite for a specification",
                                     "vconf generate --spec drinks.vpa --cover mutants -o drinks.tests");
  add_spec_option(command, arguments->problem);
  command.option("--cover", arguments->cover, "What the tests are for; by default, transitions")
      .one_of({"transitions", "mutants", "faults", "walks"});
  command.option("-o,--output", arguments->output, "Where to write it; by default, standard output").value_name("FILE");
  number(command, "-n,--count", arguments->count, "How many faults or walks", usual.count);
  command.option(
      "--depth", arguments->depth,
      fmt::format("For mutants: also expose each when it is wrong at only one stack depth up to this. For walks: "
                  "the depth that each reaches; by default, {}",
                  usual.depth));
  number(command, "--wander", arguments->wander, "Random moves of a walk between climbing and unwinding", usual.wander);
  number(command, "--seed", arguments->seed, "Picks the walks", usual.seed);
  command.option("--max-length", arguments->max_length, "The most steps in one test");
  add_language_options(command, arguments->problem);
  command.action([arguments](Session& session) { return generate(session, *arguments); });
}

}  // namespace program
