#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "commands/commands.hpp"
#include "commands/compact.hpp"
#include "models.hpp"
#include "session.hpp"
#include "vconf/construct/complement.hpp"
#include "vconf/construct/complete.hpp"
#include "vconf/construct/concat.hpp"
#include "vconf/construct/contract.hpp"
#include "vconf/construct/determinize.hpp"
#include "vconf/construct/difference.hpp"
#include "vconf/construct/product.hpp"
#include "vconf/construct/reduce.hpp"
#include "vconf/construct/remove_epsilon.hpp"
#include "vconf/construct/reverse.hpp"
#include "vconf/construct/star.hpp"
#include "vconf/construct/trim.hpp"
#include "vconf/construct/unite.hpp"

namespace program {
namespace {

using Model = vconf::Model<>;

struct Operation {
  std::string_view name;
  std::string_view result;
  std::size_t operands;
  Exit (*run)(Session&, const std::vector<Model>&, const std::string& output);
};

template <auto construct>
constexpr Operation unary(std::string_view name, std::string_view result) {
  return {name, result, 1, [](Session& session, const std::vector<Model>& models, const std::string& output) {
            return deliver_model(session, output, construct(models[0], session.limits()));
          }};
}

template <auto construct>
constexpr Operation binary(std::string_view name, std::string_view result) {
  return {name, result, 2, [](Session& session, const std::vector<Model>& models, const std::string& output) {
            return deliver_model(session, output, construct(models[0], models[1], session.limits()));
          }};
}

constexpr std::array operations{
    binary<vconf::product<Model, Model>>("product", "the words of both A and B"),
    binary<vconf::unite<Model, Model>>("union", "the words of A or B"),
    binary<vconf::difference<Model, Model>>("difference", "the words of A that B lacks"),
    binary<vconf::concat<Model, Model>>("concat", "a word of A, then a word of B"),
    unary<vconf::star<Model>>("star", "any number of words of A in a row"),
    unary<vconf::reverse<Model>>("reverse", "the words of A backwards, with calls and returns swapped"),
    unary<vconf::complement<Model>>("complement", "the other words over the letters of A"),
    unary<vconf::remove_epsilon<Model>>("remove-epsilon", "A without silent moves"),
    unary<vconf::complete<Model>>("complete", "A with a sink, so that it never blocks"),
    unary<vconf::determinize<Model>>("determinize", "a deterministic automaton for A"),
    unary<vconf::contract<Model>>("contract", "A without the moves that no run takes"),
    unary<vconf::trim<Model>>("trim", "A without the moves that no accepting run takes"),
    unary<vconf::reduce<Model>>("reduce", "A trimmed, with states and stack symbols merged"),
};

struct BuildOptions {
  std::string operation;
  std::string first;
  std::optional<std::string> second;
  std::string output;
  bool compact = false;
};

Exit build(Session& session, const BuildOptions& options) {
  const Operation& operation = *std::ranges::find(operations, options.operation, &Operation::name);
  std::vector<std::string> paths{options.first};
  if (options.second) paths.push_back(*options.second);
  if (paths.size() != operation.operands) {
    throw vconf::Error(fmt::format("'{0}' takes {1}: vconf build {0} {2} -o OUT", operation.name,
                                   options.second ? "one model" : "two models", options.second ? "A" : "A B"));
  }
  const bool never_blocks = operation.name == "union" || operation.name == "complete" || operation.name == "complement";
  if (options.compact && !never_blocks) {
    throw vconf::Error(
        fmt::format("--compact is for complete, complement and union; '{}' adds no moves to a sink", operation.name));
  }
  if (options.compact) return build_compactly(session, operation.name, paths, options.output);
  const std::vector<Model> models = load_models(session, paths);
  if (never_blocks) advise_compact(session);
  return operation.run(session, models, options.output);
}

}  // namespace

void add_build(CommandLine& line) {
  std::vector<std::string> names;
  std::string help = "What to build:";
  for (const Operation& operation : operations) {
    names.emplace_back(operation.name);
    help += fmt::format("\n{:<16}{}", operation.name, operation.result);
  }
  const auto options = std::make_shared<BuildOptions>();
  Command command = line.add_command("build", "Make a model from one or two others",
                                     "vconf build union anbnx.vpa ax.vpa -o either.vpa");
  command.option("OP", options->operation, help).one_of(names).value_name("NAME").required();
  command.option("A", options->first, "A model").value_name("MODEL").required();
  command.option("B", options->second, "Another, if the operation takes two").value_name("MODEL");
  command.option("-o,--output", options->output, "Where to write it; - is standard output")
      .value_name("FILE")
      .required();
  command.flag("--compact", options->compact,
               "For complete, complement and union: write 'else' for the missing moves, in version 2 of .vpa");
  command.action([options](Session& session) { return build(session, *options); });
}

}  // namespace program
