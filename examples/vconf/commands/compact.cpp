#include "commands/compact.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <optional>

#include "models.hpp"
#include "vconf/conformance/detail/compact_suite.hpp"
#include "vconf/io/detail/formats/compact_writer.hpp"
#include "vconf/io/file_format.hpp"
#include "vconf/rules/detail/without_sink.hpp"
#include "vconf/view/joint_alphabet.hpp"

namespace program {
namespace {

using vconf::detail::CompactAutomaton;
using vconf::detail::Guard;

void require_compact_format(const std::string& path) {
  const vconf::FileFormat format = vconf::format_of(path).value_or(vconf::FileFormat::vpa);
  if (format == vconf::FileFormat::vpa) return;
  throw vconf::Error(fmt::format("--compact writes a .vpa file, since .{} has no 'else'; rename the output",
                                 vconf::detail::name_of(format)));
}

/// Writes out a model with data, but not its moves to a sink. True if it has become its complement for that.
bool store_without_sink(Session& session, vconf::LazyModel& model, bool may_complement) {
  if (!model.rules()) return false;
  const auto partial = vconf::detail::without_sink(*model.rules());
  const bool drops_sink = partial && (may_complement || !partial->is_complement);
  model = vconf::LazyModel((drops_sink ? vconf::LazyModel(partial->rules) : model).written_out(session.limits()));
  return drops_sink && partial->is_complement;
}

Exit deliver_compact(Session& session, const std::string& path, const vconf::Alphabet<>& alphabet,
                     vconf::detail::FunctionRef<CompactAutomaton, Guard&> build) {
  Json size;
  const std::string text = vconf::detail::guarded(session.limits(), [&](Guard& guard) {
    const CompactAutomaton automaton = build(guard);
    size = {{"states", automaton.graph.state_count()}, {"transitions", automaton.written_moves()}};
    return vconf::detail::CompactWriter(automaton, alphabet, guard).write();
  });
  return session.deliver(path, text, size);
}

}  // namespace

void advise_compact(Session& session) {
  session.set_advice(
      "Or try --compact: without it the result has a move for every state, return letter and stack symbol. Either way "
      "it is exponential at worst in a nondeterministic model that has to be determinized.");
}

Exit write_compact_suite(Session& session, const ProblemOptions& options, const std::string& output) {
  require_compact_format(output);
  LazyProblem problem = load_lazy_problem(session, options);
  session.refuse_to_overwrite_input(output);
  store_without_sink(session, problem.spec, false);
  if (problem.desirable) store_without_sink(session, *problem.desirable, false);
  if (problem.forbidden) store_without_sink(session, *problem.forbidden, false);
  vconf::detail::SharedAlphabet<std::string> shared;
  const auto faults = vconf::detail::join_fault_model(shared, problem.spec, problem.desirable, problem.forbidden);
  return deliver_compact(session, output, shared.alphabet(),
                         [&](Guard& guard) { return vconf::detail::compact_suite(faults, shared.kinds(), guard); });
}

Exit build_compactly(Session& session, std::string_view operation, const std::vector<std::string>& paths,
                     const std::string& output) {
  require_compact_format(output);
  std::vector<vconf::LazyModel> models = load_lazy_models(session, paths);
  const std::size_t letters = vconf::joint_alphabet(models.front(), models.back()).size();
  vconf::detail::SharedAlphabet<std::string> shared;
  std::vector<vconf::detail::CompactOperand> operands;
  for (vconf::LazyModel& model : models) {
    const bool is_complement = store_without_sink(session, model, model.alphabet().size() == letters);
    operands.push_back({shared.join(model, "a model"), is_complement});
  }
  return deliver_compact(session, output, shared.alphabet(), [&](Guard& guard) {
    if (operation == "union") return vconf::detail::compact_union(operands[0], operands[1], guard);
    const auto finals = operation == "complement" ? vconf::detail::Finals::flipped : vconf::detail::Finals::kept;
    return vconf::detail::compact_completion(operands[0], finals, guard);
  });
}

}  // namespace program
