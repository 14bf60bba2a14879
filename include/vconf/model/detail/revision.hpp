#pragma once

#include <cstdint>

namespace vconf::detail {

/// Counts the changes to the object that holds it, so that a view can tell when what it has worked out is stale. Being
/// assigned to or moved from is a change.
class Revision {
 public:
  Revision() = default;
  Revision(const Revision& /*other*/) {}
  Revision(Revision&& other) noexcept { other.advance(); }
  Revision& operator=(const Revision& /*other*/) noexcept {
    advance();
    return *this;
  }
  Revision& operator=(Revision&& other) noexcept {
    advance();
    other.advance();
    return *this;
  }
  ~Revision() = default;

  void advance() { ++count_; }
  [[nodiscard]] std::uint64_t count() const { return count_; }

 private:
  std::uint64_t count_ = 0;
};

}  // namespace vconf::detail
