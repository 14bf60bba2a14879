#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <mutex>
#include <utility>

#include "vconf/model/alphabet.hpp"
#include "vconf/model/error.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

template <Label Letter>
struct ViewParts {
  Alphabet<Letter> alphabet;
  Operand operand;
};

/// What all the copies of one view share. It is made again whenever a stored model under the view has changed, and any
/// number of threads may use it.
template <Label Letter>
class ViewState {
 public:
  /// `revision` must grow with each such change.
  ViewState(std::function<ViewParts<Letter>()> make, std::function<std::uint64_t()> revision)
      : make_(std::move(make)), revision_(std::move(revision)), made_at_(revision_()), parts_(make_()) {}

  [[nodiscard]] std::uint64_t revision() const { return revision_(); }

  const Alphabet<Letter>& alphabet() {
    const std::scoped_lock lock(mutex_);
    catch_up();
    return parts_.alphabet;
  }

  /// Linear in the alphabets. An implicit automaton does not count its changes, so its letters are looked at again.
  Operand operand() {
    ViewParts<Letter> now = make_();
    if (now.alphabet.letters() == alphabet().letters() && now.alphabet == alphabet()) return std::move(now.operand);
    throw ModelError("the alphabet of an implicit automaton has changed since a view of it was made");
  }

  /// Gives `ask(machine, alphabet)` for the one machine whose ids are the view's states and stack symbols.
  template <std::invocable<Machine&, const Alphabet<Letter>&> Ask>
  auto with_machine(Ask ask) {
    const std::scoped_lock lock(mutex_);
    catch_up();
    if (!machine_) machine_ = parts_.operand.open();
    return ask(*machine_, parts_.alphabet);
  }

 private:
  void catch_up() {
    const std::uint64_t now = revision_();
    if (now == made_at_) return;
    machine_.reset();
    parts_ = make_();
    made_at_ = now;
  }

  std::function<ViewParts<Letter>()> make_;
  std::function<std::uint64_t()> revision_;
  std::uint64_t made_at_;
  ViewParts<Letter> parts_;
  MachinePtr machine_;
  std::mutex mutex_;
};

}  // namespace vconf::detail
