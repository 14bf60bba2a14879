#pragma once

// Systems under test that run in process and never look at a clock.

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "support/reference.hpp"
#include "vconf/io/test_suite_file.hpp"

namespace support {

inline vconf::TestSteps<> steps(const std::string& text) {
  return vconf::parse_test_suite("testsuite\ntest t: " + text, "steps").tests.front().steps;
}

/// Answers each input at once, with the lines of a text. Each reset takes a fresh copy of the function, so the state
/// that it captures starts anew.
struct Answering {
  using Answer = std::function<std::string(const std::string&)>;

  Answer fresh;
  Answer answer{};
  std::deque<std::string> outputs{};
  /// The inputs after each reset.
  std::vector<Word> sessions{};

  void reset() {
    answer = fresh;
    outputs.clear();
    sessions.emplace_back();
  }
  void send(const std::string& input) {
    sessions.back().push_back(input);
    std::istringstream lines(answer(input));
    for (std::string line; std::getline(lines, line);) outputs.push_back(line);
  }
  std::optional<std::string> receive() {
    if (outputs.empty()) return vconf::silence;
    std::string output = std::move(outputs.front());
    outputs.pop_front();
    return output;
  }
};

/// What a store of savepoints may do wrong, to the savepoint that was opened inside a given number of others.
enum class StoreBug : std::uint8_t { none, forgets, takes_outer, release_restores, restores_only_x };

/// The values of x and y.
using StoreValues = std::pair<std::string, std::string>;

/// The values once the newest savepoint is rolled back or released, by a store that has the bug at this depth.
inline StoreValues after_closing(bool rolls_back, const StoreValues& now, const std::vector<StoreValues>& saved,
                                 StoreBug bug) {
  StoreValues restored = saved.at(saved.size() - (bug == StoreBug::takes_outer ? 2 : 1));
  if (bug == StoreBug::restores_only_x) restored.second = now.second;
  const bool restores = rolls_back ? bug != StoreBug::forgets : bug == StoreBug::release_restores;
  return restores ? restored : now;
}

/// `set` and `get` work on x, and `put` and `look` on y. `commit` closes every savepoint.
inline Answering store(StoreBug bug = StoreBug::none, std::size_t depth = 0) {
  return {[=, now = StoreValues("0", "0"),
           saved = std::vector<StoreValues>()](const std::string& input) mutable -> std::string {
    const Word words = word(input);
    const std::string& verb = words.at(0);
    if (verb == "get" || verb == "look") return "is " + (verb == "get" ? now.first : now.second);
    if (verb == "set" || verb == "put") (verb == "set" ? now.first : now.second) = words.at(1);
    if (verb == "savepoint") saved.push_back(now);
    if (verb == "commit") saved.clear();
    if (verb != "rollback" && verb != "release") return "ok";
    if (saved.empty()) return "error";
    now = after_closing(verb == "rollback", now, saved, saved.size() == depth + 1 ? bug : StoreBug::none);
    saved.pop_back();
    return "ok";
  }};
}

/// The inputs of a trace, for a specification whose outputs are `ok`, `error` and `is`.
inline Word store_inputs(const vconf::TestSteps<>& trace) {
  Word inputs;
  for (const auto& step : trace) {
    if (step && step != "ok" && step != "error" && !step->starts_with("is ")) inputs.push_back(*step);
  }
  return inputs;
}

}  // namespace support
