#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reading.hpp"
#include "vconf/io/write_model.hpp"

namespace {

using vconf::FileFormat;

vconf::Model<> converted(const vconf::Model<>& model, FileFormat format) {
  return vconf::parse_model(vconf::write_model(model, format), "converted");
}

/// A random model with only the moves that `keep` picks.
vconf::Model<> random_model_with(std::uint64_t seed, bool (*keep)(const vconf::Transition<>&)) {
  support::Random random(seed);
  const auto whole = support::random_model(random, {.kind = static_cast<vconf::ModelKind>(seed % 3)});
  // The letter i would be silent in a .aut file.
  const auto renamed = [](const std::string& letter) { return letter == "i" ? "j" : letter; };
  vconf::Model<> model(whole.kind());
  for (const auto& letter : whole.alphabet().letters()) {
    if (const auto direction = whole.alphabet().direction_of(letter)) model.add_letter(renamed(letter), *direction);
    model.add_letter(renamed(letter), support::kind_of(letter));
  }
  for (const auto& state : whole.initial_states()) model.add_initial(state);
  for (const auto& state : whole.states()) {
    if (whole.kind() == vconf::ModelKind::vpa && whole.is_final(state)) model.add_final(state);
  }
  for (auto move : whole.transitions()) {
    if (move.letter) move.letter = renamed(*move.letter);
    if (keep(move)) model.add(move);
  }
  return model;
}

/// Whether the model could be written. If so, it must have kept its words.
bool converts_faithfully(const vconf::Model<>& model, FileFormat format) {
  CAPTURE(vconf::write_model(model));
  try {
    const auto result = converted(model, format);
    REQUIRE(support::words_of(result, 4) == support::words_of(model, 4));
    if (format != FileFormat::aut && model.kind() != vconf::ModelKind::iovpts)
      REQUIRE(result.alphabet() == model.alphabet());
    return true;
  } catch (const vconf::ModelError&) {
    return false;
  }
}

bool any_move(const vconf::Transition<>& /*move*/) { return true; }
bool spares_bottom(const vconf::Transition<>& move) { return move.kind != vconf::MoveKind::return_ || move.symbol; }
bool spares_stack(const vconf::Transition<>& move) { return !move.symbol && move.kind != vconf::MoveKind::return_; }

}  // namespace

TEST_CASE("Every random model keeps its language as .nwa") {
  for (const auto seed : support::seeds(100))
    REQUIRE(converts_faithfully(random_model_with(seed, any_move), FileFormat::nwa));
}

TEST_CASE("Every random model that never pops bottom keeps its language as .ats") {
  for (const auto seed : support::seeds(100)) {
    REQUIRE(converts_faithfully(random_model_with(seed, spares_bottom), FileFormat::ats));
  }
}

TEST_CASE("Every random system with no stack and an initial state keeps its language as .aut") {
  for (const auto seed : support::seeds(300)) {
    const auto model = random_model_with(seed, spares_stack);
    const bool written = converts_faithfully(model, FileFormat::aut);
    if (model.kind() != vconf::ModelKind::vpa) REQUIRE(written == !model.initial_states().empty());
  }
}

TEST_CASE("Any other random model keeps its language or is refused") {
  const FileFormat format = GENERATE(FileFormat::ats, FileFormat::aut);
  const auto seeds = support::seeds(100);
  const auto written = std::count_if(seeds.begin(), seeds.end(), [&](std::uint64_t seed) {
    return converts_faithfully(random_model_with(seed, any_move), format);
  });
  CHECK(written > 0);
  CHECK(written < std::ssize(seeds));
}

TEST_CASE("Awkward names are kept, renamed if they are states, or refused") {
  const std::vector<std::string> pieces{"a", "<",   ">",  "(",  ")",   "{",        "}",      ",",    " ",
                                        "*", "@",   "\"", "\\", "\n",  "\x1B",     "é",      "?",    "!",
                                        "i", "tau", "//", "Q:", "nwa", "\xC2\xA0", "state1", "start"};
  const FileFormat format = GENERATE(FileFormat::ats, FileFormat::nwa, FileFormat::aut);
  std::size_t written = 0;
  for (const auto seed : support::seeds(250)) {
    support::Random random(seed);
    const auto name = [&] { return random.pick(pieces) + (random.one_in(2) ? random.pick(pieces) : ""); };
    const std::string first = name();
    const std::string letter = name();
    vconf::Model<> model(seed % 2 == 0 ? vconf::ModelKind::vpts : vconf::ModelKind::iovpts);
    model.add_letter(letter, vconf::Direction::output);
    model.add_initial(first);
    model.add_internal(first, letter, name());
    const auto words = support::words_of(model, 2);
    try {
      CAPTURE(vconf::write_model(model));
      const auto result = converted(model, format);
      REQUIRE(support::words_of(result, 2) == words);
      ++written;
    } catch (const vconf::ModelError& error) {
      REQUIRE_THAT(error.what(), support::mentions("the letter"));
    }
  }
  CHECK(written > 50);
}

TEST_CASE("A name with several roles is written once, and reads back in each") {
  const FileFormat format = GENERATE(FileFormat::ats, FileFormat::nwa);
  const auto model =
      vconf::parse_model("vpts\ncalls: a<\nreturns: >a\ninternals: a\ninitial: p\np -> p : a< push X", "m");
  CHECK(vconf::write_model(model, format).find('<') == std::string::npos);
  CHECK(converted(model, format).alphabet() == model.alphabet());
  CHECK(support::has_word(converted(model, format), "a< a<"));
}

TEST_CASE("Inputs and outputs survive .aut") {
  const std::string text = "des (0, 3, 2)\n(0, \"?a\", 1)\n(1, \"!a\", 0)\n(1, \"!b, c\", 0)\n";
  CHECK(vconf::write_model(vconf::parse_model(text, "m.aut"), FileFormat::aut) == text);
}

TEST_CASE("A writer that cannot keep the language gives the reason") {
  const auto [text, format, reason] = GENERATE(table<std::string, FileFormat, std::string>({
      {"vpts\ninitial: p\np -> p : r pop bottom", FileFormat::ats, "never returns on the empty stack, and 'r' does"},
      {"vpts\ninitial: p\np -> p : \"a b\"", FileFormat::nwa, "cannot spell the letter 'a b'"},
      {"vpts\ninitial: p\np -> p : c push X", FileFormat::aut, "it has no stack, and 'c' is a call"},
      {"vpa\ninitial: p\nfinal: q\np -> q : a", FileFormat::aut, "'p' is not final"},
      {"vpts\ninitial:", FileFormat::aut, "the language is empty"},
      {"vpts\ninitial: p\np -> p : i", FileFormat::aut, "'i' would be silent"},
      {"vpts\ninitial: p\np -> p : ?a", FileFormat::aut, "would lose its ? or !"},
      {"vpa", FileFormat::txt, "only read"},
  }));
  CHECK_THROWS_WITH(vconf::write_model(vconf::parse_model(text, "m.vpa"), format), support::mentions(reason));
}
