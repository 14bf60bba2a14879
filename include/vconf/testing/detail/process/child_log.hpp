#pragma once

// What is kept of a child's text for the report on a test: its dialogue and its standard error, in bounded space.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/testing/system_under_test.hpp"

namespace vconf::detail {

class ChildLog {
 public:
  static constexpr std::size_t error_bytes_kept = 4096;

  void start_test() {
    transcript_.clear();
    errors_.clear();
    remarks_ = {};
    lines_in_passing_ = 0;
  }

  /// Adds a line to the transcript, which keeps the end of a long test.
  void note(LineKind kind, std::string_view text, std::string_view letter = "") {
    const bool is_in_passing = letter.empty() && (kind == LineKind::heard || kind == LineKind::error);
    lines_in_passing_ = is_in_passing ? lines_in_passing_ + 1 : 0;
    if (kind == LineKind::error && remarks_.error_lines++ == 0) remarks_.first_error_line = shortened(text);
    if (lines_in_passing_ > most_lines_in_passing) return;
    if (transcript_.size() == most_lines) transcript_.erase(transcript_.begin(), transcript_.begin() + most_lines / 2);
    transcript_.push_back(
        {kind, lines_in_passing_ == most_lines_in_passing ? "..." : shortened(text), shortened(letter)});
  }

  /// Adds bytes to the end of standard error that is kept.
  void note_errors(std::string_view bytes) {
    errors_ += bytes;
    if (errors_.size() > error_bytes_kept) errors_.replace(0, errors_.size() - error_bytes_kept + 3, "...");
  }

  [[nodiscard]] const std::vector<RawLine>& transcript() const { return transcript_; }
  [[nodiscard]] const std::string& errors() const { return errors_; }
  [[nodiscard]] const TestRemarks& remarks() const { return remarks_; }

  /// These outlast a test: the program keeps a processor busy while it waits for input, or once its input has ended.
  bool spins_while_waiting = false;
  bool spins_at_its_end = false;

 private:
  static constexpr std::size_t most_lines = 4096;
  static constexpr std::size_t longest_line = 500;
  /// Of lines in a row that stand for no letter, so that chatter does not push the dialogue out.
  static constexpr std::size_t most_lines_in_passing = 20;

  static std::string shortened(std::string_view text) {
    return text.size() > longest_line ? std::string(text.substr(0, longest_line)) + "..." : std::string(text);
  }

  std::vector<RawLine> transcript_;
  std::string errors_;
  TestRemarks remarks_;
  std::size_t lines_in_passing_ = 0;
};

}  // namespace vconf::detail
