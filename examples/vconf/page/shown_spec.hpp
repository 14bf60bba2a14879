#pragma once

// The specification on the page of a run: its picture, and its run on the letters of each test.

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "session.hpp"
#include "vconf/rules/lazy_model.hpp"
#include "vconf/testing/run_report.hpp"

namespace program {

class ShownSpec {
 public:
  /// Nothing is silence.
  using Step = std::optional<std::string>;

  ShownSpec() = default;
  ShownSpec(const ShownSpec&) = delete;
  ShownSpec(ShownSpec&&) = delete;
  ShownSpec& operator=(const ShownSpec&) = delete;
  ShownSpec& operator=(ShownSpec&&) = delete;
  virtual ~ShownSpec() = default;

  virtual void start_run() = 0;
  /// Whether the run gains a move. If not, it stays where it was.
  virtual bool take(const Step& step) = 0;
  /// Gives the run's place in model_data(), if there is one.
  virtual std::optional<std::size_t> end_run() = 0;

  /// A `Letter` and a `Model` of types.d.ts.
  virtual Json step_data(const Step& step) = 0;
  virtual Json model_data(const vconf::Coverage<>& coverage) = 0;
};

/// A model with data is drawn with its moves as they were written. The model must outlive the result.
std::unique_ptr<ShownSpec> show_spec(const vconf::LazyModel& spec);

}  // namespace program
