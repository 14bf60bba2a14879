#include <fmt/format.h>

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "commands/commands.hpp"
#include "models.hpp"
#include "session.hpp"
#include "vconf/search/is_deterministic.hpp"
#include "vconf/search/is_non_blocking.hpp"
#include "vconf/search/reachable_states.hpp"

namespace program {
namespace {

std::string_view kind_name(vconf::ModelKind kind) {
  if (kind == vconf::ModelKind::vpa) return "vpa";
  return kind == vconf::ModelKind::vpts ? "vpts" : "iovpts";
}

std::size_t silent_move_count(const vconf::Model<>& model) {
  std::size_t count = 0;
  for (const std::string& state : model.states()) {
    for (const auto& move : model.internal_moves(state)) count += move.letter ? 0U : 1U;
  }
  return count;
}

Exit describe(Session& session, const vconf::LazyModel& lazy) {
  const vconf::Model<> written_out = lazy.rules() ? lazy.written_out(session.limits()) : vconf::Model<>();
  const vconf::Model<>& model = lazy.rules() ? written_out : *lazy.stored();
  Json facts = {{"kind", kind_name(model.kind())},
                {"states", model.states().size()},
                {"transitions", model.transition_count()},
                {"silent_moves", silent_move_count(model)},
                {"letters", model.alphabet().size()},
                {"stack_symbols", model.stack_symbols().size()},
                {"reachable_states", vconf::reachable_states(model, session.limits()).size()},
                {"deterministic", vconf::is_deterministic(model, session.limits())},
                {"non_blocking", vconf::is_non_blocking(model)}};
  if (const auto& rules = lazy.rules()) {
    facts.update({{"written_states", rules->places.size()},
                  {"written_moves", rules->all.size()},
                  {"variables", rules->variables.size()}});
  }
  std::string text;
  for (const auto& fact : facts.items()) {
    const Json& value = fact.value();
    text += fmt::format("{}{}: {}", text.empty() ? "" : "\n", fact.key(),
                        value.is_string() ? value.get<std::string>() : value.dump());
  }
  session.answer(text, std::move(facts));
  return Exit::done;
}

}  // namespace

void add_info(CommandLine& line) {
  const auto path = std::make_shared<std::string>();
  Command command = line.add_command("info", "Print a model's size and properties", "vconf info drinks.vpa");
  command.option("A", *path, "A model").value_name("MODEL").required();
  command.action([path](Session& session) { return describe(session, load_lazy_models(session, {*path}).front()); });
}

}  // namespace program
