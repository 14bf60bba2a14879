#pragma once

#include <concepts>
#include <cstddef>
#include <exception>
#include <new>
#include <optional>
#include <string>

#include "vconf/detail/id.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf::detail {

/// A system under test, over ids. The specification's letters come first, then silence, then whatever else it gives.
class Port {
 public:
  Port() = default;
  Port(const Port&) = delete;
  Port(Port&&) = delete;
  Port& operator=(const Port&) = delete;
  Port& operator=(Port&&) = delete;
  virtual ~Port() = default;

  virtual void reset() = 0;
  virtual void send(Id input) = 0;
  /// `none` for no output.
  virtual Id receive(WaitMode wait) = 0;
  virtual std::string diagnostics() = 0;
  /// What a message calls a step.
  [[nodiscard]] virtual std::string text_of(Id step) const = 0;
};

template <Label Letter, SystemUnderTest<Letter> System>
class PortTo final : public Port {
 public:
  /// Both must outlive it.
  PortTo(System& system, const Alphabet<Letter>& alphabet) : system_(&system), alphabet_(&alphabet) {}

  void reset() override {
    catching([this] { system_->reset(); });
  }

  void send(Id input) override {
    catching([&] { system_->send(alphabet_->letters()[input]); });
  }

  Id receive(WaitMode wait) override {
    std::optional<Letter> output;
    if constexpr (ReceivesWithWait<System, Letter>) {
      catching([&] { output = system_->receive(wait); });
    } else {
      catching([&] { output = system_->receive(); });
    }
    if (!output) return none;
    const std::optional<Id> known = alphabet_->index_of(*output);
    return known ? *known : alphabet_->size() + 1 + strangers_.intern(*output);
  }

  std::string diagnostics() override {
    if constexpr (requires { std::string(system_->diagnostics()); }) {
      return std::string(system_->diagnostics());
    } else {
      return "";
    }
  }

  [[nodiscard]] std::string text_of(Id step) const override {
    const std::optional<Letter> letter = letter_of(step);
    if (!letter) return "silence";
    const std::string text = label_text(*letter);
    return "'" + (text.size() > longest_shown ? text.substr(0, longest_shown) + "..." : text) + "'";
  }

  /// Nothing for silence.
  [[nodiscard]] std::optional<Letter> letter_of(Id step) const {
    if (step == alphabet_->size()) return std::nullopt;
    return step < alphabet_->size() ? alphabet_->letters()[step] : strangers_[step - alphabet_->size() - 1];
  }

 private:
  static constexpr std::size_t longest_shown = 200;

  template <std::invocable Call>
  static void catching(Call call) {
    try {
      call();
    } catch (const Error&) {
      throw;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      throw SystemFailure(FailureKind::crash, std::string("threw an exception: ") + error.what());
    }
  }

  System* system_;
  const Alphabet<Letter>* alphabet_;
  Interner<Letter> strangers_;
};

}  // namespace vconf::detail
