#include <memory>
#include <string>
#include <vector>

#include "commands/commands.hpp"
#include "models.hpp"

namespace program {
namespace {

struct ConvertOptions {
  std::string model;
  std::string output;
  std::string format;
};

Exit convert(Session& session, const ConvertOptions& options) {
  const vconf::FileFormat format = vconf::detail::format_named(options.format)
                                       .value_or(vconf::format_of(options.output).value_or(vconf::FileFormat::vpa));
  const std::vector<vconf::Model<>> models = load_models(session, {options.model});
  const vconf::Model<>& model = models.front();
  const std::string text = vconf::write_model(model, format);
  if (model.kind() == vconf::ModelKind::iovpts &&
      (format == vconf::FileFormat::ats || format == vconf::FileFormat::nwa)) {
    const std::string cause = "the language is kept, but this format does not tell inputs from outputs";
    session.warn(vconf::Warning{.file = options.output, .cause = cause});
  }
  return session.deliver(options.output, text, {{"format", vconf::detail::name_of(format)}});
}

}  // namespace

void add_convert(CommandLine& line) {
  const auto options = std::make_shared<ConvertOptions>();
  Command command = line.add_command("convert", "Write a model in another format, with the same language",
                                     "vconf convert script.ats:Abstraction3 -o abstraction.vpa");
  command.option("model", options->model, "The model, in any format; - is standard input")
      .value_name("MODEL")
      .required();
  command.option("-o,--output", options->output, "Where to write it; - is standard output")
      .value_name("FILE")
      .required();
  command.option("--to", options->format, "The format to write; by default, that of FILE's extension, or else vpa")
      .one_of({"vpa", "ats", "nwa", "aut", "dot"});
  command.action([options](Session& session) { return convert(session, *options); });
}

}  // namespace program
