#pragma once

// What came of one execution of one test, and what it takes for two failures to be the same fault.

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/testing/detail/run/port.hpp"
#include "vconf/testing/detail/run/specification.hpp"
#include "vconf/testing/run_report.hpp"

namespace vconf::detail::runner {

struct Trial {
  TestVerdict verdict = TestVerdict::pass;
  std::string reason;
  /// The steps as the tester saw them.
  Array<Id> trace;
  /// How much of the trace the specification follows, and those letters in an order that it allows.
  std::size_t legal_length = 0;
  Array<Id> word;
  bool has_sent = false;
  bool has_heard = false;
  TestRemarks remarks;

  std::optional<FailureKind> failure;
  /// The output at fault, and the input that the system was answering, where there are such.
  Id output = none;
  Id cause = none;
  /// Whether it failed while the tester waited for an output that was allowed.
  bool was_due = false;
  /// Whether it failed only once its input had ended.
  bool is_at_end = false;
  /// Whether the output at fault was no letter and the first that was heard. Then it may have had no cause at all.
  bool may_be_banner = false;
  Array<Id> allowed;
  bool may_allow_more = false;
  std::string diagnostics;
  std::vector<RawLine> transcript;

  void fail(const SystemFailure& how, Port& port) {
    verdict = TestVerdict::fail;
    failure = how.failure();
    reason = std::string("the system ") + how.what();
    diagnostics = port.diagnostics();
    transcript = port.transcript();
  }

  [[nodiscard]] std::span<const Id> legal_part() const { return {trace.data(), legal_length}; }

  /// What tells one crash from another. An exception's numbers are mostly indices and addresses.
  [[nodiscard]] std::string manner() const {
    if (failure != FailureKind::crash && failure != FailureKind::exit_status) return "";
    return reason.find(threw) == std::string::npos ? reason : without_numbers(reason);
  }
};

/// Whether `again` shows the fault that `first` did: the same kind of failure, with the same output, in answer to the
/// same input. Values may differ, since shrinking changes them.
inline bool is_same_fault(Specification& spec, const Trial& first, const Trial& again) {
  const auto is_like = [&](Id a, Id b) {
    if (a == b || a == none || b == none) return a == b;
    const bool may_differ = spec.traits().has_values || spec.role_of(a) == Role::stranger;
    return may_differ && spec.family_of(a) == spec.family_of(b);
  };
  return again.failure == first.failure && again.manner() == first.manner() && is_like(first.output, again.output) &&
         (first.cause == none || (first.may_be_banner && again.may_be_banner) || is_like(first.cause, again.cause));
}

/// Equal for the failures that a report counts as one fault. It holds no ids, so it can be compared across tests.
inline std::string fault_key(const Specification& spec, const Trial& trial) {
  const auto family = [&](Id letter) { return letter == none ? "" : spec.family_name(letter); };
  // Each forbidden word is a fault of its own.
  std::string word;
  if (trial.failure == FailureKind::forbidden_word) {
    for (const Id step : trial.trace) word += (step == quiet_step ? "" : spec.text_of(step)) + '\n';
  }
  return fmt::format("{}\n{}\n{}\n{}\n{}", static_cast<int>(trial.failure.value_or(FailureKind{})), trial.manner(),
                     family(trial.may_be_banner ? none : trial.cause), family(trial.output), word);
}

}  // namespace vconf::detail::runner
