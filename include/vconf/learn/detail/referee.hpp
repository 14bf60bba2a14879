#pragma once

#include "vconf/learn/detail/word_tree.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf::detail::learner {

/// A failure that lies in the whole trace, not in its last output.
class FaultyWord : public SystemFailure {
 public:
  using SystemFailure::SystemFailure;
};

/// Follows a trace, and says which inputs may be sent and which answers are faults. This one allows everything.
class Referee {
 public:
  Referee() = default;
  Referee(const Referee&) = delete;
  Referee(Referee&&) = delete;
  Referee& operator=(const Referee&) = delete;
  Referee& operator=(Referee&&) = delete;
  virtual ~Referee() = default;

  /// These four throw SystemFailure at a fault.
  virtual void reset() {}
  virtual void take_input(Id /*input*/) {}
  virtual void take_output(Id /*output*/) {}
  virtual void take_silence() {}

  virtual bool allows(Id /*input*/) { return true; }
  virtual bool requires_output() { return false; }
  /// Whether the system may exit now.
  virtual bool is_over() { return false; }
  /// The outputs that were allowed at the point of a fault, and `quiet_step` if silence was.
  virtual Ids allowed_answers() { return {}; }
};

}  // namespace vconf::detail::learner
