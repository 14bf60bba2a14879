#pragma once

// One target for each parser. Whatever the bytes, it must refuse them with a printable vconf::Error, or give something
// that survives being written and read again.

#include <cstdint>
#include <cstdio>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/compile_pattern.hpp"
#include "vconf/io/detail/formats/log_reader.hpp"
#include "vconf/io/draw.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/test_suite_file.hpp"
#include "vconf/io/write_model.hpp"
#include "vconf/rules/detail/next_letters.hpp"
#include "vconf/search/detail/tracker.hpp"

namespace fuzz {

inline void require(bool holds, const std::string& what) {
  if (!holds) throw std::logic_error(what);
}

inline void require_printable(std::string message) {
  std::erase(message, '\n');
  require(vconf::detail::printable(message) == message, "a message is not safe to print");
}

/// What `work` gives, unless it refuses.
template <class Work>
auto unless_refused(Work work) -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const vconf::ParseError& error) {
    require_printable(error.what());
  } catch (const vconf::Error& error) {
    require(*error.what() != '\0', "a refusal gives no reason");
  }
  return std::nullopt;
}

inline void convert(const vconf::Model<>& model, vconf::FileFormat format) {
  const auto text = unless_refused([&] { return vconf::write_model(model, format); });
  if (!text) return;
  const auto again = vconf::parse_model(*text, "written", {.format = format});
  const auto verdict = vconf::check_equivalence(model, again, {.limits = {.max_memory = 200'000}});
  require(verdict.outcome != vconf::Outcome::fails, "writing changed the language:\n" + *text);
}

inline vconf::LazyModel lazy_model(std::string_view bytes, const vconf::ReadOptions& options) {
  return vconf::detail::lazy_model_of(vconf::detail::parse_model_file(bytes, "input", options));
}

/// Nothing if it has an error or is large, which would only slow the fuzzer down.
inline std::optional<vconf::Model<>> written_out(const vconf::LazyModel& lazy) {
  for (vconf::detail::Id name = 0; lazy.rules() && name < lazy.rules()->letters.size(); ++name) {
    if (vconf::detail::letters_named(*lazy.rules(), name) > 100) return std::nullopt;
  }
  if (!lazy.rules()) return lazy.written_out();
  return unless_refused([&] { return vconf::detail::write_out_within(*lazy.rules(), 5000); }).value_or(std::nullopt);
}

inline void model(std::string_view bytes, std::optional<vconf::FileFormat> format) {
  const vconf::ReadOptions options{format, [](const vconf::Warning& warning) { require_printable(warning.text()); }};
  const auto lazy = unless_refused([&] { return lazy_model(bytes, options); });
  const std::optional<vconf::Model<>> read = lazy ? written_out(*lazy) : std::nullopt;
  if (!read) return;
  require(vconf::parse_model(vconf::write_model(*read), "written.vpa") == *read, "the model does not read back");
  if (read->transition_count() > 30) return;
  require(vconf::parse_model(vconf::draw_dot(*read), "drawn.dot") == *read, "the picture does not read back");
  for (const auto other :
       {vconf::FileFormat::ats, vconf::FileFormat::nwa, vconf::FileFormat::aut, vconf::FileFormat::dot}) {
    convert(*read, other);
  }
}

/// Walks through a model with data, on letters that the bytes choose. The tracker must take each letter that it
/// offered, and so must the written-out model.
inline void rules(std::string_view bytes) {
  const auto lazy = unless_refused([&] { return lazy_model(bytes, {.format = vconf::FileFormat::vpa}); });
  if (!lazy || !lazy->rules()) return;
  require(!vconf::draw_dot(*lazy).empty(), "there is no picture");
  const vconf::detail::Rules& read = *lazy->rules();
  // Silent moves may count to a million, which takes too long here.
  const std::optional<vconf::Model<>> flat = written_out(*lazy);
  if (!flat && read.has_silent_moves) return;
  std::optional<vconf::detail::Tracker> twin;
  if (flat) twin.emplace(vconf::detail::stream_tracker(*flat, flat->alphabet()));
  try {
    vconf::detail::RuleTracker tracker(lazy->rules());
    std::uint64_t dice = vconf::detail::hash_bytes(bytes.data(), bytes.size());
    for (int step = 0; step < 8 && tracker.count() < 20; ++step) {
      const vconf::Word<> letters = vconf::detail::next_letters(tracker);
      require(!twin || twin->accepts() == tracker.accepts(), "the written-out model accepts otherwise");
      if (letters.empty()) return;
      dice = vconf::detail::mix(dice + 1);
      const std::string& letter = letters[dice % letters.size()];
      const bool is_taken = tracker.take(letter);
      if (letter.find(" _") != std::string::npos) return;
      require(is_taken, "a letter that was offered is refused: " + letter);
      if (!flat || !twin) continue;
      const vconf::detail::Id id = flat->alphabet().index_of(letter).value_or(vconf::detail::none);
      require(twin->take(id), "the written-out model lacks " + letter);
    }
  } catch (const vconf::EvaluationError& error) {
    require(!flat, std::string("writing out missed an error: ") + error.what());
  }
}

inline vconf::Alphabet<> alphabet() {
  return vconf::Alphabet<>({{"a", "open"}, {"b", "x", "close"}, {"i", "two words"}},
                           {{"a", "open", "b", "close"}, {"x", "i", "two words"}});
}

inline void pattern(std::string_view bytes) {
  const vconf::Limits limits{.max_memory = 2'000'000};
  const auto vpa = unless_refused([&] { return vconf::compile_pattern(bytes, alphabet(), limits); });
  if (vpa) require(vpa->alphabet() == alphabet(), "the pattern changed the alphabet");
}

inline void suite(std::string_view bytes) {
  const auto read = unless_refused([&] { return vconf::parse_test_suite(bytes, "input"); });
  if (read)
    require(vconf::parse_test_suite(write_test_suite(*read), "written") == *read, "the suite does not read back");
}

inline void log(std::string_view bytes) {
  if (bytes.empty()) return;
  std::string copy(bytes);
  const vconf::detail::InputFile file(fmemopen(copy.data(), copy.size(), "rb"));
  const vconf::Alphabet<> letters = alphabet();
  vconf::detail::LogReader reader(file.get(), "input", [&](std::string_view text) { return letters.contains(text); });
  while (unless_refused([&] { return reader.next().has_value(); }).value_or(false)) {
    require(reader.line_number() <= bytes.size(), "more lines than bytes");
    require_printable(reader.remark("a remark").text());
  }
}

using Target = std::function<void(std::string_view)>;

inline std::map<std::string, Target> targets() {
  std::map<std::string, Target> all{{"pattern", pattern}, {"suite", suite}, {"log", log}, {"rules", rules}};
  all["guess"] = [](std::string_view bytes) { model(bytes, std::nullopt); };
  for (const std::string_view name : vconf::detail::format_names) {
    all[std::string(name)] = [name](std::string_view bytes) { model(bytes, vconf::detail::format_named(name)); };
  }
  return all;
}

}  // namespace fuzz
