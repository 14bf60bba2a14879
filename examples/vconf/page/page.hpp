#pragma once

// What the pages of a check and of a run share: one self-contained file, with a verdict, facts, pictures and steps.

#include <string>
#include <string_view>
#include <vector>

#include "session.hpp"

namespace program {

struct Fact {
  std::string term;
  std::string value;
};

/// All of it is plain text, but for `classes`, `sections` and `script`.
struct Page {
  /// For page.css: `holds`, `fails` or `unknown`; `steps` if there are any; `run` for a run.
  std::string classes;
  /// The outcome, and then perhaps a colon or a comma and the reason.
  std::string summary;
  std::string explanation;
  std::vector<Fact> facts;
  std::string_view list_title;
  std::string sections;
  /// It starts the page, and reads `data`.
  std::string_view script;
  Json data;
};

std::string page_html(const Page& page);

/// The frame for a model's picture and stack. A script finds it by `id`.
std::string model_section(std::string_view id, std::string_view role, std::string_view name);

}  // namespace program
