#include "vconf/search/accepts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "commands/commands.hpp"
#include "models.hpp"
#include "session.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/escape.hpp"

namespace program {
namespace {

void warn_of_unknown_letter(Session& session, const vconf::LazyModel& model, const vconf::Word<>& word) {
  const vconf::Alphabet<>& alphabet = model.alphabet();
  const auto unknown =
      std::ranges::find_if(word, [&](const std::string& letter) { return !alphabet.contains(letter); });
  if (unknown == word.end()) return;
  const std::string cause = fmt::format("the model has no letter {}{}", vconf::detail::in_quotes(*unknown),
                                        vconf::detail::did_you_mean(*unknown, alphabet.letters()));
  session.warn(vconf::Warning{.file = model.name(), .cause = cause});
}

}  // namespace

void add_accepts(CommandLine& line) {
  struct Options {
    std::string model;
    vconf::Word<> word;
  };
  const auto options = std::make_shared<Options>();
  Command command = line.add_command("accepts", "Whether a model has a word", "vconf accepts anbn.vpa a a b b");
  command.option("A", options->model, "A model").value_name("MODEL").required();
  command.option("LETTER", options->word, "The word; put -- before it if a letter starts with -");
  command.action([options](Session& session) {
    const std::vector<vconf::LazyModel> models = load_lazy_models(session, {options->model});
    warn_of_unknown_letter(session, models[0], options->word);
    const bool accepted = vconf::accepts(models[0], options->word, session.limits());
    session.answer(accepted ? "accepted" : "not accepted", {{"holds", accepted}});
    return accepted ? Exit::holds : Exit::fails;
  });
}

}  // namespace program
