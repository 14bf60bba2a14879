#include "problem.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "models.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/compile_pattern.hpp"
#include "vconf/io/detail/patterns/pattern_rules.hpp"
#include "vconf/view/joint_alphabet.hpp"

namespace program {
namespace {

template <vconf::Automaton M>
void add_patterns(Session& session, const ProblemOptions& options, ProblemOf<M>& problem) {
  if (!options.desirable_pattern && !options.forbidden_pattern) return;
  const M absent{};
  const vconf::Alphabet<> alphabet =
      vconf::joint_alphabet(problem.impl, problem.spec, problem.desirable ? *problem.desirable : absent,
                            problem.forbidden ? *problem.forbidden : absent);
  const auto compile = [&](const std::string& pattern, const std::string& option) {
    vconf::Model<> model = vconf::detail::with_text_labels(
        vconf::detail::compile_named_pattern(pattern, option, alphabet, session.limits()));
    model.set_name(option);
    if (vconf::check_empty(model, session.check_options()))
      session.warn(vconf::Warning{.file = option, .cause = "it matches no word"});
    return M(std::move(model));
  };
  if (options.desirable_pattern) problem.desirable = compile(*options.desirable_pattern, "--desirable-pattern");
  if (options.forbidden_pattern) problem.forbidden = compile(*options.forbidden_pattern, "--forbidden-pattern");
  session.finish_reading();
}

std::vector<std::string> paths_in(const ProblemOptions& options) {
  std::vector<std::string> paths;
  for (const auto& path : {options.impl, std::optional(options.spec), options.desirable, options.forbidden}) {
    if (path) paths.push_back(*path);
  }
  return paths;
}

template <vconf::Automaton M>
ProblemOf<M> problem_of(const ProblemOptions& options, std::vector<M> models) {
  auto next = models.begin();
  ProblemOf<M> problem;
  if (options.impl) problem.impl = std::move(*next++);
  problem.spec = std::move(*next++);
  if (options.desirable) problem.desirable = std::move(*next++);
  if (options.forbidden) problem.forbidden = std::move(*next++);
  return problem;
}

}  // namespace

void add_spec_option(Command& command, ProblemOptions& options) {
  command.option("--spec", options.spec, "The specification").value_name("MODEL").required();
}

void add_impl_option(Command& command, ProblemOptions& options) {
  command.option("--impl", options.impl, "The implementation").value_name("MODEL").required();
}

void add_language_options(Command& command, ProblemOptions& options) {
  const auto add = [&](const std::string& name, auto& path, auto& pattern, const std::string& help) {
    const Option model = command.option(name, path, help).value_name("MODEL");
    command.option(name + "-pattern", pattern, "The same as a pattern, such as 'N x; N = a N? b'")
        .value_name("PATTERN")
        .excludes(model);
  };
  add("--desirable", options.desirable, options.desirable_pattern,
      "Words allowed only if the specification has them; by default, all");
  add("--forbidden", options.forbidden, options.forbidden_pattern,
      "Words not allowed although the specification has them");
}

LazyProblem load_lazy_problem(Session& session, const ProblemOptions& options, Values values) {
  const std::vector<vconf::LazyModel> models = load_lazy_models(session, paths_in(options));
  LazyProblem problem = problem_of(options, models);
  const auto is_small = [](const vconf::LazyModel& model) {
    return !model.rules() || vconf::detail::has_few_letters(*model.rules());
  };
  if (values == Values::listed || std::ranges::all_of(models, is_small)) {
    add_patterns(session, options, problem);
    return problem;
  }
  const auto compile = [&](const std::string& pattern, const std::string& option) {
    return vconf::detail::PatternRules(pattern, option).compile(models, session.limits());
  };
  if (options.desirable_pattern) problem.desirable = compile(*options.desirable_pattern, "--desirable-pattern");
  if (options.forbidden_pattern) problem.forbidden = compile(*options.forbidden_pattern, "--forbidden-pattern");
  return problem;
}

Problem load_problem(Session& session, const ProblemOptions& options) {
  Problem problem = problem_of(options, load_models(session, paths_in(options)));
  add_patterns(session, options, problem);
  return problem;
}

}  // namespace program
