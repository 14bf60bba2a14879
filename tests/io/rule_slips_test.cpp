#include <string>

#include "support/catch.hpp"
#include "support/reading.hpp"

namespace {

std::string with_painting_move(const std::string& move) {
  return "version: 2\niovpts\nvar n: 0..3 = 0\ninputs: put(0..3) paint({red, green}) up\noutputs: ok no\ninitial: p\n"
         "p -> p : " +
         move + "\n";
}

}  // namespace

TEST_CASE("A valid version 2 move that is unlikely to mean what it seems draws a warning") {
  const auto [move, warning] = GENERATE(table<std::string, std::string>({
      {"paint(blue) / ok", "7:16: warning: 'blue' is a new name, so it takes any value; it is not one of {red, green}"},
      {"put(7) / ok", "7:14: warning: this value is outside 0..3, so the move never fires"},
      {"put(t) push t", "7:22: warning: this pushes a symbol called 't', not the value"},
      {"up push n", "as in 'push was(n)'"},
  }));
  CHECK_THAT(support::warnings_of(with_painting_move(move), "m.vpa"), support::mentions(warning));
}

TEST_CASE("A version 2 move that says what it means draws no warning") {
  const std::string move = GENERATE("paint(c) / ok", "paint(_) / ok", "paint(red) / ok", "put(3) / ok",
                                    "put(t) push t(t)", "up push \"n\"", "paint(colour) if colour == red");
  CHECK(support::warnings_of(with_painting_move(move), "m.vpa").empty());
}

TEST_CASE("A version 2 move in another notation is refused with the right one") {
  const auto [move, advice] = GENERATE(table<std::string, std::string>({
      {"up / ok;", "a line ends without ';'"},
      {"up / ok | no", "for a choice, write a move for each"},
      {"up / ok when n > 0", "a guard starts with 'if'"},
      {"up() / ok", "a name without values has none"},
  }));
  CHECK_THAT(support::refusal_of(with_painting_move(move), "m.vpa"), support::mentions(advice));
}
