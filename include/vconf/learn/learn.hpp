#pragma once

#include <cstdint>
#include <type_traits>

#include "vconf/learn/detail/lesson.hpp"
#include "vconf/learn/learn_options.hpp"
#include "vconf/learn/learn_result.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf {

/// Learns a model of a system by asking it. The inputs are the letters of `alphabet` that are not outputs, and their
/// kinds say which of them open and close a level of the system's stack. Its outputs need not be known.
///
/// The system must be deterministic, and must fall silent after each input. The model is a hypothesis: it explains all
/// that was seen, and the result says how hard it was tested. Beside the system's own time an input takes a few
/// microseconds, and memory is linear in the inputs sent. Throws ModelError if there is no input, or if the system
/// gives one as an output.
template <Label Letter, SystemUnderTest<Letter> System>
LearnResult<Letter> learn(System&& system, const Alphabet<Letter>& alphabet,
                          const std::type_identity_t<LearnOptions<Letter>>& options = {}) {
  Alphabet<Letter> inputs;
  for (std::uint32_t at = 0; at < alphabet.size(); ++at) {
    if (alphabet.direction_at(at) != Direction::output) inputs.add(alphabet.letters()[at], alphabet.kind_at(at));
  }
  if (inputs.size() == 0) throw ModelError("there are no inputs to send");
  detail::runner::PortTo<Letter, std::remove_reference_t<System>> port(system);
  detail::learner::Referee referee;
  return detail::learner::Lesson<Letter>(port, inputs, {detail::kinds_of(inputs), inputs.size()}, referee, options)
      .run({});
}

}  // namespace vconf
