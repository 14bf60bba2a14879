#pragma once

// The patterns of a wiring file. RE2 does the work, and is slow to compile, so it stays behind this header.

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace re2 {
class RE2;
}

namespace program {

/// A regular expression in RE2's syntax. Matching is linear in the text, and any thread may do it.
class LinePattern {
 public:
  /// Throws vconf::Error with the cause.
  explicit LinePattern(const std::string& source);

  /// The same, for finding the end of a text.
  static LinePattern at_end(const std::string& source);

  [[nodiscard]] bool matches(std::string_view whole) const;
  /// Where the leftmost match starts.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view text) const;

  /// Throws vconf::Error with the cause unless rewritten() can take this.
  void check_replacement(const std::string& replacement) const;
  /// If the pattern matches all of `whole`: the replacement, with `\1` to `\9` as the groups and `\0` as everything.
  [[nodiscard]] std::optional<std::string> rewritten(std::string_view whole, const std::string& replacement) const;

 private:
  std::shared_ptr<const re2::RE2> regex_;
};

}  // namespace program
