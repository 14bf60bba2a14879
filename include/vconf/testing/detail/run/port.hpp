#pragma once

// A system under test behind virtual functions and over ids, so that the runner is compiled once.

#include <concepts>
#include <cstddef>
#include <exception>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/detail/id.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/testing/detail/run/lexicon.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf::detail::runner {

/// How the text of a crash starts if it was an exception.
inline constexpr std::string_view threw = "threw an exception: ";

/// See SystemUnderTest. What a system lacks is filled in.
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
  virtual TestRemarks finish(bool is_last) = 0;

  /// Whether its outputs take time.
  [[nodiscard]] virtual bool has_delays() const = 0;
  virtual bool is_idle() = 0;
  virtual std::size_t unread_inputs() = 0;

  virtual std::string diagnostics() = 0;
  virtual std::vector<RawLine> transcript() = 0;
};

template <Label Letter>
class PortOver : public Port {
 public:
  /// Whose ids it speaks from now on.
  void use(Lexicon<Letter>& lexicon) { lexicon_ = &lexicon; }

 protected:
  Lexicon<Letter>& lexicon() { return *lexicon_; }

 private:
  Lexicon<Letter>* lexicon_ = nullptr;
};

template <Label Letter, SystemUnderTest<Letter> System>
class PortTo final : public PortOver<Letter> {
 public:
  /// The system must outlive it.
  explicit PortTo(System& system) : system_(&system) {}

  void reset() override {
    catching([this] { system_->reset(); });
  }

  void send(Id input) override {
    catching([&] { system_->send(this->lexicon().letter_of(input)); });
  }

  Id receive(WaitMode wait) override {
    std::optional<Letter> output;
    if constexpr (ReceivesWithWait<System, Letter>) {
      catching([&] { output = system_->receive(wait); });
    } else {
      catching([&] { output = system_->receive(); });
    }
    return output ? this->lexicon().id_of(*output) : none;
  }

  TestRemarks finish(bool is_last) override {
    TestRemarks remarks;
    if constexpr (requires {
                    { system_->finish(is_last) } -> std::same_as<TestRemarks>;
                  }) {
      catching([&] { remarks = system_->finish(is_last); });
    }
    return remarks;
  }

  [[nodiscard]] bool has_delays() const override { return ReceivesWithWait<System, Letter>; }

  bool is_idle() override {
    if constexpr (ReceivesWithWait<System, Letter> && requires { bool{system_->is_idle()}; }) {
      return system_->is_idle();
    } else {
      return false;
    }
  }

  std::size_t unread_inputs() override {
    if constexpr (requires { std::size_t{system_->unread_inputs()}; }) {
      return system_->unread_inputs();
    } else {
      return 0;
    }
  }

  std::string diagnostics() override {
    if constexpr (requires { std::string(system_->diagnostics()); }) {
      return std::string(system_->diagnostics());
    } else {
      return "";
    }
  }

  std::vector<RawLine> transcript() override {
    if constexpr (requires {
                    { system_->transcript() } -> std::convertible_to<std::vector<RawLine>>;
                  }) {
      return system_->transcript();
    } else {
      return {};
    }
  }

 private:
  template <std::invocable Call>
  static void catching(Call call) {
    // The run's limits are not to interrupt what the system itself does with this library.
    const PolledLimits unlimited;
    try {
      call();
    } catch (const Error&) {
      throw;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      throw SystemFailure(FailureKind::crash, std::string(threw) + error.what());
    }
  }

  System* system_;
};

}  // namespace vconf::detail::runner
