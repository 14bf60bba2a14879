#pragma once

#include <array>
#include <cstddef>
#include <string>

#include "store.hpp"

/// Answers `get` from a cache. It has a planted bug: there is room to save the cache for two savepoints only, and a
/// rollback of any deeper one leaves the cache as it is.
class CachedStore {
 public:
  std::string answer(const std::string& input) {
    if (input == "get") return cache_;
    std::string output = store_.answer(input);
    if (output != "ok") return output;
    if (input == "savepoint") {
      if (depth_ < saved_.size()) saved_.at(depth_) = cache_;
      ++depth_;
    } else if (input == "rollback" || input == "release") {
      --depth_;
      if (input == "rollback" && depth_ < saved_.size()) cache_ = saved_.at(depth_);
    } else {
      cache_ = input == "set 0" ? "is 0" : "is 1";
    }
    return output;
  }

 private:
  Store store_;
  std::string cache_ = store_.answer("get");
  std::array<std::string, 2> saved_;
  std::size_t depth_ = 0;
};
