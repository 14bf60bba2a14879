#pragma once

#include <string>
#include <utility>
#include <vector>

#include "session.hpp"
#include "vconf/io/detail/text/file.hpp"
#include "vconf/learn/learn_options.hpp"

namespace program {

/// The file of --cache: every answer that a program has given, one a line, so that a later run need not ask again. It
/// only grows, and each line is written at once, so a run that is killed can tear the last line and no other.
class AnswerCache {
 public:
  /// Makes the file if there is none, and keeps other runs out of it. `command` is the program that will answer. Throws
  /// vconf::Error, and leaves the file as it was, if it is not a cache that this release can read.
  AnswerCache(Session& session, std::string path, const std::vector<std::string>& command);

  /// What the file held when it was opened. It is given only once.
  [[nodiscard]] std::vector<vconf::Exchange<>> take_earlier() { return std::move(earlier_); }

  /// A failure to write ends the caching with a warning, and not the learning.
  void add(const vconf::Exchange<>& exchange);

 private:
  void open_alone();
  /// Gives the text of the file's whole lines, and says whether part of another follows.
  bool read_whole_lines(std::string& text);
  void append(const std::string& lines);

  Session* session_;
  std::string path_;
  vconf::detail::InputFile file_;
  std::vector<vconf::Exchange<>> earlier_;
  /// Lines that are to go before the first new answer.
  std::string heading_;
};

}  // namespace program
