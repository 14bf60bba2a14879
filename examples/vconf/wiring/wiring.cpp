#include "wiring/wiring.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/text.hpp"
#include "vconf/io/parse_error.hpp"
#include "vconf/testing/detail/process/line_text.hpp"
#include "wiring/line_pattern.hpp"

namespace program {
namespace {

using vconf::detail::in_quotes;

struct Rewrite {
  LinePattern pattern;
  std::string replacement;
  /// Only a pattern that asks for a blank line gets one. Otherwise `.*` would make a letter of each.
  bool takes_blank = false;
};

/// By the first rule that matches. What matches none stands as it is.
std::string rewrite(std::string_view text, const std::vector<Rewrite>& rules) {
  for (const Rewrite& rule : rules) {
    if (text.empty() && !rule.takes_blank) continue;
    if (std::optional<std::string> result = rule.pattern.rewritten(text, rule.replacement)) return std::move(*result);
  }
  return std::string(text);
}

/// RE2's `.` matches no byte that is not UTF-8, so each of those is read as Latin-1.
std::string as_utf8(std::string_view line) {
  std::string text;
  while (!line.empty()) {
    const auto [value, size] = vconf::detail::first_code_point(line);
    vconf::detail::append_utf8(value, text);
    line.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

class WiringReader {
 public:
  explicit WiringReader(const std::string& path)
      : text_(vconf::detail::open_input(path).get(), vconf::detail::input_name(path)), table_(parse()) {}

  Wiring read() {
    refuse_unknown_keys();
    Wiring wiring{.command = command("command"), .child = {}};
    vconf::ChildOptions& child = wiring.child;
    read_streams(child);
    read_framing(child);
    child.setup = lines_to_send("setup", child.terminal);
    child.restart = lines_to_send("restart", child.terminal);
    child.before = command("before");
    read_rewrites(child);
    read_timeouts(child);
    if (const toml::node* status = find("exit_status")) child.exit_status = whole_number(*status, 0, 255);
    return wiring;
  }

 private:
  static constexpr std::array<std::string_view, 14> keys{"command",   "terminal", "stderr",   "prompt",     "lines",
                                                         "no_answer", "setup",    "restart",  "before",     "ignore",
                                                         "send",      "hear",     "timeouts", "exit_status"};

  [[noreturn]] void fail(const toml::source_region& where, const std::string& cause) const {
    const auto lines = static_cast<std::size_t>(std::ranges::count(text_.view(), '\n'));
    const std::size_t line = std::clamp<std::size_t>(where.begin.line, 1, lines);
    throw vconf::ParseError(text_.name(), line, where.begin.column, cause, text_.line(line));
  }

  [[nodiscard]] toml::table parse() const {
    try {
      return toml::parse(text_.view());
    } catch (const toml::parse_error& error) {
      const std::string_view cause = error.description();
      const bool is_escape = cause.find("escape sequence") != std::string_view::npos;
      fail(error.source(), fmt::format("this is not TOML: {}{}", cause,
                                       is_escape ? "; in 'single quotes' a backslash stands for itself" : ""));
    }
  }

  void refuse_unknown_keys() const {
    for (const auto& [key, value] : table_) {
      if (std::ranges::find(keys, key.str()) != keys.end()) continue;
      const std::string hint = vconf::detail::did_you_mean(key.str(), keys);
      fail(key.source(), fmt::format("a wiring has no key {}{}", in_quotes(key.str()),
                                     hint.empty() ? fmt::format("; its keys are {}", fmt::join(keys, ", ")) : hint));
    }
  }

  /// Null if the file lacks the key. Errors are about this key until the next is looked for.
  const toml::node* find(std::string_view key) {
    key_ = key;
    return table_.get(key);
  }

  [[noreturn]] void expected(const toml::node& node, std::string_view what) const {
    fail(node.source(), fmt::format("'{}' takes {}", key_, what));
  }

  [[nodiscard]] const std::string& string(const toml::node& node, std::string_view what) const {
    if (!node.is_string()) expected(node, what);
    return node.as_string()->get();
  }

  [[nodiscard]] int whole_number(const toml::node& node, int least, int most) const {
    const std::int64_t number = node.value_exact<std::int64_t>().value_or(least - 1);
    if (number < least || number > most) expected(node, fmt::format("a whole number from {} to {}", least, most));
    return static_cast<int>(number);
  }

  /// Gives the error of `work` the place of `node`.
  template <std::invocable Work>
  [[nodiscard]] auto at(const toml::node& node, Work work) const {
    try {
      return work();
    } catch (const vconf::Error& error) {
      fail(node.source(), error.what());
    }
  }

  [[nodiscard]] LinePattern pattern(const toml::node& node, std::string_view what) const {
    const std::string& source = string(node, what);
    return at(node, [&] { return LinePattern(source); });
  }

  /// Empty if the file lacks the key.
  const toml::array& list(std::string_view key, std::string_view what) {
    const toml::node* node = find(key);
    if (node != nullptr && !node->is_array()) expected(*node, what);
    return node != nullptr ? *node->as_array() : empty_list_;
  }

  [[nodiscard]] const toml::array& pair(const toml::node& node, std::string_view what) const {
    if (!node.is_array() || node.as_array()->size() != 2) expected(node, what);
    return *node.as_array();
  }

  std::vector<std::string> command(std::string_view key) {
    constexpr std::string_view what = R"(a list of a program and its arguments, such as ["sh", "-c", "rm -f *.db"])";
    std::vector<std::string> words;
    for (const toml::node& word : list(key, what)) {
      words.push_back(string(word, what));
      if (words.back().find('\0') != std::string::npos) fail(word.source(), "an argument cannot hold a zero byte");
    }
    if (const toml::node* node = find(key); node != nullptr && words.empty()) expected(*node, what);
    return words;
  }

  void refuse_control_characters(const toml::node& node, std::string_view line, bool is_for_a_terminal) const {
    if (!vconf::detail::has_control_character(line, is_for_a_terminal)) return;
    fail(node.source(), "what is sent must be one line, with no line break or control character");
  }

  std::vector<std::string> lines_to_send(std::string_view key, bool is_for_a_terminal) {
    constexpr std::string_view what = R"(a list of lines, such as ["BEGIN;"])";
    std::vector<std::string> lines;
    for (const toml::node& line : list(key, what)) {
      lines.push_back(string(line, what));
      refuse_control_characters(line, lines.back(), is_for_a_terminal);
    }
    return lines;
  }

  void read_streams(vconf::ChildOptions& child) {
    if (const toml::node* node = find("terminal")) {
      if (!node->is_boolean()) expected(*node, "true or false");
      child.terminal = node->value_or(false);
    }
    if (const toml::node* node = find("stderr")) {
      constexpr std::string_view what = R"("read" or "fail")";
      const std::string& mode = string(*node, what);
      if (mode != "read" && mode != "fail") expected(*node, what);
      child.standard_error = mode == "read" ? vconf::StandardError::read : vconf::StandardError::fail;
    }
  }

  void read_framing(vconf::ChildOptions& child) {
    if (const toml::node* node = find("prompt")) {
      const std::string& source = string(*node, "a pattern, such as '> '");
      const LinePattern prompt = at(*node, [&] { return LinePattern::at_end(source); });
      if (prompt.matches("")) fail(node->source(), "this prompt matches the empty text, so it would be seen anywhere");
      child.prompt = [prompt](std::string_view line) { return prompt.find(line); };
    }
    if (const toml::node* node = find("lines")) {
      if (child.prompt) fail(node->source(), "an answer ends either at the 'prompt' or after its 'lines'; drop one");
      child.lines = static_cast<std::size_t>(whole_number(*node, 1, 1'000'000));
    }
    if (const toml::node* node = find("no_answer")) {
      constexpr std::string_view what = R"(a letter, such as "ok")";
      if (string(*node, what).empty()) expected(*node, what);
      if (!child.prompt)
        fail(node->source(), "'no_answer' is for a prompt with no line before it, so it needs 'prompt'");
      child.no_answer = string(*node, what);
    }
  }

  /// `check` sees each replacement and its place.
  template <std::invocable<const toml::node&, const std::string&> Check>
  void append_rewrites(std::string_view key, std::vector<Rewrite>& rules, Check check) {
    constexpr std::string_view what =
        R"(a list of pairs of a pattern and its replacement, such as [['n=(\d+)', '\1']])";
    for (const toml::node& node : list(key, what)) {
      const toml::array& both = pair(node, what);
      const std::string& source = string(both[0], what);
      Rewrite rule{pattern(both[0], what), string(both[1], what), source.empty() || source == "^$"};
      at(both[1], [&] { rule.pattern.check_replacement(rule.replacement); });
      check(both[1], rule.replacement);
      rules.push_back(std::move(rule));
    }
  }

  void read_rewrites(vconf::ChildOptions& child) {
    std::vector<Rewrite> sent;
    append_rewrites("send", sent, [&](const toml::node& node, const std::string& line) {
      refuse_control_characters(node, line, child.terminal);
    });
    if (!sent.empty()) child.send = [sent](const std::string& input) { return rewrite(input, sent); };

    constexpr std::string_view what = "a list of patterns, such as ['DEBUG .*']";
    std::vector<Rewrite> heard;
    for (const toml::node& node : list("ignore", what)) heard.push_back({pattern(node, what), ""});
    append_rewrites("hear", heard, [](const toml::node&, const std::string&) {});
    child.hear = [heard](std::string_view line) {
      return vconf::detail::is_utf8(line) ? rewrite(line, heard) : rewrite(as_utf8(line), heard);
    };
  }

  void read_timeouts(vconf::ChildOptions& child) {
    using RealSeconds = std::chrono::duration<double>;
    constexpr std::string_view what = "a list of pairs of a pattern and seconds above 0, such as [['backup', 30]]";
    constexpr double longest = 1e9;
    std::vector<std::pair<LinePattern, RealSeconds>> timeouts;
    for (const toml::node& node : list("timeouts", what)) {
      const toml::array& both = pair(node, what);
      const double seconds = both[1].is_number() ? both[1].value_or(0.0) : 0;
      const bool is_in_range = seconds > 0 && seconds <= longest;
      if (!is_in_range) expected(both[1], what);
      timeouts.emplace_back(pattern(both[0], what), seconds);
    }
    if (timeouts.empty()) return;
    child.timeout = [timeouts](const std::string& input) -> std::optional<Seconds> {
      for (const auto& [inputs, seconds] : timeouts) {
        if (inputs.matches(input)) return seconds;
      }
      return std::nullopt;
    };
  }

  vconf::detail::Text text_;
  toml::table table_;
  toml::array empty_list_;
  std::string_view key_;
};

}  // namespace

Wiring read_wiring(const std::string& path) { return WiringReader(path).read(); }

}  // namespace program
