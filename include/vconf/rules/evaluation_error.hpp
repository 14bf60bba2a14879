#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/model/error.hpp"
#include "vconf/search/witness.hpp"

namespace vconf {

/// A move of a model with data assigns a value outside its variable's type, divides by zero or overflows. what() is
/// `file:line: cause`, and then how the move was reached.
class EvaluationError : public ModelError {
 public:
  EvaluationError(std::string_view file, std::size_t line, std::string_view cause,
                  std::optional<Witness<>> witness = std::nullopt)
      : ModelError(fmt::format("{}:{}: {}", file, line, cause)), line_(line), witness_(std::move(witness)) {}

  /// The move's line in the model's file.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// A shortest word that ends with that move. There is none from a monitor or a test run, whose own letters led there.
  [[nodiscard]] const std::optional<Witness<>>& witness() const { return witness_; }

 private:
  std::size_t line_;
  std::optional<Witness<>> witness_;
};

}  // namespace vconf
