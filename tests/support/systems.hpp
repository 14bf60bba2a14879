#pragma once

// Models of systems to learn: deterministic, and with an answer to every input.

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "vconf/detail/dice.hpp"
#include "vconf/model/vpa.hpp"

namespace support {

struct SystemShape {
  std::size_t states = 4;
  std::size_t symbols = 2;
  std::size_t internals = 2;
  std::size_t calls = 1;
  std::size_t returns = 1;
  std::size_t outputs = 2;
  /// An input draws between these many outputs.
  std::size_t fewest_outputs = 1;
  std::size_t most_outputs = 1;
};

/// Its inputs are `i0`, `c0`, `r0` and so on, and its outputs `o0`, `o1`.
inline vconf::Iovpts<> random_system(std::uint64_t seed, const SystemShape& shape) {
  vconf::detail::Dice dice(seed);
  const auto name = [](const std::string& prefix, std::size_t number) { return prefix + std::to_string(number); };
  vconf::Iovpts<> model;
  const auto inputs = [&](const std::string& prefix, std::size_t count) {
    std::vector<std::string> letters;
    for (std::size_t number = 0; number < count; ++number) {
      model.add_letter(letters.emplace_back(name(prefix, number)), vconf::Direction::input);
    }
    return letters;
  };
  const auto internals = inputs("i", shape.internals);
  const auto calls = inputs("c", shape.calls);
  const auto returns = inputs("r", shape.returns);
  // A state from which some outputs lead to this one.
  const auto answer_before = [&](std::string target) {
    const std::size_t count = shape.fewest_outputs + dice.below(shape.most_outputs - shape.fewest_outputs + 1);
    for (std::size_t done = 0; done < count; ++done) {
      const std::string output = name("o", dice.below(shape.outputs));
      model.add_letter(output, vconf::Direction::output);
      model.add_internal(output + target, output, target);
      target.insert(0, output);
    }
    return target;
  };
  const auto answer = [&] { return answer_before(name("q", dice.below(shape.states))); };
  model.add_initial(shape.fewest_outputs == 0 ? answer_before("q0") : "q0");
  for (std::size_t number = 0; number < shape.states; ++number) {
    const std::string state = name("q", number);
    for (const std::string& input : internals) model.add_internal(state, input, answer());
    for (const std::string& input : calls) {
      const std::string symbol = name("z", dice.below(shape.symbols));
      model.add_call(state, input, symbol, answer());
    }
    for (const std::string& input : returns) {
      model.add_return(state, input, vconf::bottom, answer());
      for (std::size_t top = 0; top < shape.symbols; ++top) model.add_return(state, input, name("z", top), answer());
    }
  }
  return model;
}

/// One of so many numbers under nested savepoints.
inline vconf::Iovpts<> savepoints_system(std::size_t numbers) {
  vconf::Iovpts<> model;
  const auto declare = [&](const std::string& letter, vconf::Direction direction) {
    model.add_letter(letter, direction);
    return letter;
  };
  const auto input = [&](const std::string& letter) { return declare(letter, vconf::Direction::input); };
  const auto saying = [&](const std::string& output, const std::string& target) {
    model.add_internal(output + target, declare(output, vconf::Direction::output), target);
    return output + target;
  };
  const auto state = [](std::size_t number) { return " v" + std::to_string(number); };
  model.add_initial(state(0));
  for (std::size_t value = 0; value < numbers; ++value) {
    const std::string here = state(value);
    for (std::size_t other = 0; other < numbers; ++other) {
      model.add_internal(here, input("set " + std::to_string(other)), saying("ok", state(other)));
    }
    model.add_internal(here, input("get"), saying("is " + std::to_string(value), here));
    model.add_call(here, input("savepoint"), here, saying("ok", here));
    for (const std::string letter : {"rollback", "release"}) {
      model.add_return(here, input(letter), vconf::bottom, saying("error", here));
      for (std::size_t saved = 0; saved < numbers; ++saved) {
        model.add_return(here, letter, state(saved), saying("ok", letter == "rollback" ? state(saved) : here));
      }
    }
  }
  return model;
}

}  // namespace support
