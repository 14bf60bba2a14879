#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/io/detail/text/decode.hpp"
#include "vconf/io/detail/text/file.hpp"
#include "vconf/io/detail/text/input_limits.hpp"
#include "vconf/io/detail/text/packed.hpp"
#include "vconf/io/parse_error.hpp"

namespace vconf::detail {

/// The lines of a file of any length, decoded as Text decodes them. It holds one line at a time, and hands each over
/// without waiting for a byte beyond its ending. Nothing else may use the file meanwhile.
class LineReader {
 public:
  /// `name` is what errors call the file, and `max_size` the most bytes that a line may have.
  LineReader(std::FILE* file, std::string name, std::size_t max_size = max_line_size)
      : file_(file), name_(std::move(name)), max_size_(max_size) {}

  /// The next line without its ending, good until the next call, or nothing at the end of the file. Throws ParseError
  /// if reading fails, or if the line is too long or is not text.
  std::optional<std::string_view> next() {
    if (number_ == 0) read_head();
    raw_.clear();
    line_ = {};
    ++number_;
    if (!read_line() && raw_.empty()) {
      --number_;
      return std::nullopt;
    }
    line_ = raw_;
    if (encoding_.width > 1 || plain_prefix(raw_) < raw_.size()) decode();
    return line_;
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Of the line last handed over, from 1.
  [[nodiscard]] std::size_t line_number() const { return number_; }

  /// A remark about the byte at `offset` in the line last handed over.
  [[nodiscard]] Warning remark(std::size_t offset, std::string cause) const {
    return {name_, number_, 1 + count_code_points(line_.substr(0, offset)), std::move(cause), std::string(line_)};
  }

  [[noreturn]] void fail(std::size_t offset, std::string cause) const {
    throw ParseError(name_, number_, 1 + count_code_points(line_.substr(0, offset)), std::move(cause), line_);
  }

 private:
  int read_byte() {
#if defined(__unix__) || defined(__APPLE__)
    const int byte = getc_unlocked(file_);
#else
    const int byte = std::getc(file_);
#endif
    if (byte == EOF && std::ferror(file_) != 0) fail_to_read(name_);
    return byte;
  }

  int next_byte() { return head_used_ < head_.size() ? static_cast<unsigned char>(head_[head_used_++]) : read_byte(); }

  void read_head() {
    while (!tells_encoding(head_)) {
      const int byte = read_byte();
      if (byte == EOF) break;
      head_.push_back(static_cast<char>(byte));
    }
    refuse_if_packed(head_, name_);
    encoding_ = encoding_of(head_);
  }

  /// Adds to raw_ the first bytes of a line that need no thought, and gives the one after them.
  int take_plain_bytes() {
    if (encoding_.width > 1 || head_used_ < head_.size()) return next_byte();
    const std::size_t most = std::min(run_.size(), max_size_);
    std::size_t size = 0;
    int byte = read_byte();
    for (; byte > '\r' && size < most; byte = read_byte()) run_[size++] = static_cast<char>(byte);
    raw_.append(run_.data(), size);
    after_cr_ = after_cr_ && size == 0;
    return byte;
  }

  /// Fills raw_, and says whether the line had an ending.
  bool read_line() {
    const std::size_t width = encoding_.width;
    for (int byte = take_plain_bytes(); byte != EOF; byte = next_byte()) {
      raw_.push_back(static_cast<char>(byte));
      if (raw_.size() > max_size_ + width)
        fail(0, fmt::format("the line is longer than the limit of {} bytes", max_size_));
      if ((raw_.size() & (width - 1)) != 0) continue;
      const char32_t unit = width == 1 ? static_cast<char32_t>(byte) : encoding_.unit_at(&raw_[raw_.size() - width]);
      const bool after_cr = std::exchange(after_cr_, unit == '\r');
      if (unit != '\n' && unit != '\r') continue;
      raw_.resize(raw_.size() - width);
      if (unit == '\r' || !after_cr) return true;
    }
    return false;
  }

  void decode() {
    decoded_.clear();
    decode_line(raw_, encoding_, decoded_);
    line_ = decoded_;
    if (const std::size_t zero = line_.find('\0'); zero != std::string_view::npos) fail(zero, std::string(not_text));
  }

  std::FILE* file_;
  std::string name_;
  std::size_t max_size_;
  Encoding encoding_;
  std::string head_;
  std::size_t head_used_ = 0;
  bool after_cr_ = false;
  std::size_t number_ = 0;
  std::array<char, 256> run_{};
  std::string raw_;
  std::string decoded_;
  std::string_view line_;
};

}  // namespace vconf::detail
