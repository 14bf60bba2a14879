#include "wiring/line_pattern.hpp"

#include <fmt/format.h>
#include <re2/re2.h>

#include <array>

#include "vconf/model/error.hpp"

namespace program {

LinePattern::LinePattern(const std::string& source) {
  RE2::Options options;
  options.set_log_errors(false);
  regex_ = std::make_shared<const RE2>(source, options);
  if (regex_->ok()) return;
  const bool looks_round = regex_->error_code() == RE2::ErrorBadPerlOp;
  throw vconf::Error(fmt::format("the pattern is not in RE2's syntax: {}{}", regex_->error(),
                                 looks_round ? "; RE2 has no lookahead or lookbehind" : ""));
}

LinePattern LinePattern::at_end(const std::string& source) {
  // By itself first, so that an error quotes only what the user wrote.
  static_cast<void>(LinePattern(source));
  return LinePattern("(?:" + source + ")\\z");
}

bool LinePattern::matches(std::string_view whole) const {
  return RE2::FullMatch({whole.data(), whole.size()}, *regex_);
}

std::optional<std::size_t> LinePattern::find(std::string_view text) const {
  re2::StringPiece match;
  if (!regex_->Match({text.data(), text.size()}, 0, text.size(), RE2::UNANCHORED, &match, 1)) return std::nullopt;
  return static_cast<std::size_t>(match.data() - text.data());
}

void LinePattern::check_replacement(const std::string& replacement) const {
  std::string error;
  if (regex_->CheckRewriteString(replacement, &error)) return;
  const int wanted = RE2::MaxSubmatch(replacement);
  const int groups = regex_->NumberOfCapturingGroups();
  if (wanted > groups) {
    throw vconf::Error(fmt::format(R"(the replacement has \{}, but the pattern has {} group{} in parentheses)", wanted,
                                   groups, groups == 1 ? "" : "s"));
  }
  throw vconf::Error(R"(a backslash in a replacement comes before a group's digit; write \\ for the backslash itself)");
}

std::optional<std::string> LinePattern::rewritten(std::string_view whole, const std::string& replacement) const {
  std::array<re2::StringPiece, 10> groups;
  // Matching is quickest when no group is wanted.
  const int wanted = replacement.find('\\') == std::string::npos ? 0 : RE2::MaxSubmatch(replacement) + 1;
  if (!regex_->Match({whole.data(), whole.size()}, 0, whole.size(), RE2::ANCHOR_BOTH, groups.data(), wanted)) {
    return std::nullopt;
  }
  std::string result;
  regex_->Rewrite(&result, replacement, groups.data(), wanted);
  return result;
}

}  // namespace program
