#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/io/detail/text/decode.hpp"
#include "vconf/io/detail/text/file.hpp"
#include "vconf/io/detail/text/input_limits.hpp"
#include "vconf/io/detail/text/packed.hpp"
#include "vconf/io/parse_error.hpp"

namespace vconf::detail {

/// A whole file in memory as UTF-8, with plain spaces and a `\n` at the end of every line. It holds no zero byte and
/// is followed by `padding` of them, so a scanner needs no bounds checks.
class Text {
 public:
  static constexpr std::size_t padding = 64;

  /// Throws ParseError if the bytes are too many or are not text.
  Text(std::string_view bytes, std::string name) : name_(std::move(name)) {
    make_room(bytes.size());
    append(bytes_, bytes);
    decode();
  }

  /// Reads to the end of the file. Throws ParseError as above, and if reading fails.
  Text(std::FILE* file, std::string name) : name_(std::move(name)) {
    constexpr std::size_t chunk = std::size_t{1} << 16U;
    for (std::size_t wanted = chunk; read(file, wanted);) {
      refuse_if_packed(view(), name_);
      // No text in any encoding has so many zeros in a row; this stops at once on a device that never ends.
      if (bytes_.size() == chunk && view().find(std::string(8, '\0')) != std::string_view::npos) {
        throw ParseError(name_, std::string(not_text));
      }
      const std::size_t left = bytes_left(file);
      require_within_limit(bytes_.size() + left);
      wanted = left > 0 ? left + 1 : std::min(bytes_.size() / 2, max_file_size + 1 - bytes_.size());
    }
    decode();
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view view() const { return {bytes_.data(), bytes_.size()}; }

  /// Needs the number of a line that is there, from 1.
  [[nodiscard]] std::string_view line(std::size_t number) const {
    std::string_view rest = view();
    while (--number > 0) rest.remove_prefix(rest.find('\n') + 1);
    return rest.substr(0, rest.find('\n'));
  }

  /// A remark about the place `at` in view(). It takes time in proportion to the text before that place.
  [[nodiscard]] Warning remark(const char* at, std::string cause) const {
    const std::string_view text = view();
    const std::string_view before =
        text.substr(0, std::min(static_cast<std::size_t>(at - text.data()), text.size() - 1));
    const std::size_t start = before.rfind('\n') + 1;
    return {name_, 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n')),
            1 + count_code_points(before.substr(start)), std::move(cause),
            std::string(text.substr(start, text.find('\n', start) - start))};
  }

  [[noreturn]] void fail(const char* at, std::string cause) const {
    const Warning place = remark(at, std::move(cause));
    throw ParseError(place.file, place.line, place.column, place.cause, place.source_line);
  }

 private:
  static void append(Array<char>& to, std::string_view bytes) {
    to.reserve(to.size() + bytes.size());
    if (!bytes.empty()) std::memcpy(to.end(), bytes.data(), bytes.size());
    to.truncate(to.size() + bytes.size());
  }

  /// 0 if the file cannot tell, as a pipe cannot.
  [[nodiscard]] std::size_t bytes_left(std::FILE* file) const {
    const long here = std::ftell(file);
    if (here < 0 || std::fseek(file, 0, SEEK_END) != 0) return 0;
    const long end = std::ftell(file);
    if (std::fseek(file, here, SEEK_SET) != 0) fail_to_read(name_);
    return end > here ? static_cast<std::size_t>(end - here) : 0;
  }

  void require_within_limit(std::size_t size) const {
    if (size <= max_file_size) return;
    throw ParseError(name_, fmt::format("the file is larger than the limit of {} GiB", max_file_size >> 30U));
  }

  void make_room(std::size_t size) {
    require_within_limit(size);
    bytes_.reserve(size + 1 + padding);
  }

  /// Whether there may be more.
  bool read(std::FILE* file, std::size_t wanted) {
    bytes_.reserve(bytes_.size() + wanted + 1 + padding);
    const std::size_t got = std::fread(bytes_.end(), 1, wanted, file);
    if (std::ferror(file) != 0) fail_to_read(name_);
    bytes_.truncate(bytes_.size() + got);
    return got == wanted;
  }

  void decode() {
    refuse_if_packed(view(), name_);
    const Encoding encoding = encoding_of(view());
    const bool has_zero = (encoding.width > 1 || !is_clean(view())) && rewrite(encoding);
    if (bytes_.empty() || bytes_.back() != '\n') bytes_.push_back('\n');
    const std::size_t size = bytes_.size();
    bytes_.resize(size + padding, '\0');
    bytes_.truncate(size);
    if (has_zero) fail(&bytes_[view().find('\0')], std::string(not_text));
  }

  /// Whether decoding would change nothing.
  static bool is_clean(std::string_view bytes) {
    for (bytes.remove_prefix(plain_prefix(bytes)); !bytes.empty(); bytes.remove_prefix(plain_prefix(bytes))) {
      const auto [value, size] = first_code_point(bytes);
      if (size <= 1 || is_odd_space(value) || is_invisible(value)) return false;
      bytes.remove_prefix(size);
    }
    return true;
  }

  /// How many leading bytes are whole lines that need no decoding, but for a CR that may end the last.
  static std::size_t plain_lines(std::string_view bytes) {
    const std::string_view plain = bytes.substr(0, plain_prefix(bytes));
    return bytes.substr(plain.size()).starts_with('\r') ? plain.size() : plain.rfind('\n') + 1;
  }

  /// Decodes line by line, and says whether the result holds a zero.
  bool rewrite(Encoding encoding) {
    const std::size_t width = encoding.width;
    Array<char> clean;
    clean.reserve((bytes_.size() / width) + 1 + padding);
    std::string line;
    for (std::string_view rest = view(); !rest.empty();) {
      const auto unit = [&](std::size_t at) { return at + width <= rest.size() ? encoding.unit_at(&rest[at]) : U' '; };
      const std::size_t plain = width == 1 ? plain_lines(rest) : 0;
      std::size_t end = plain;
      while (end < rest.size() && unit(end) != '\n' && unit(end) != '\r') end += width;
      line.clear();
      decode_line(rest.substr(plain, end - plain), encoding, line);
      if (end < rest.size()) line += '\n';
      append(clean, rest.substr(0, plain));
      append(clean, line);
      if (unit(end) == '\r' && unit(end + width) == '\n') end += width;
      rest.remove_prefix(std::min(rest.size(), end + width));
    }
    bytes_ = std::move(clean);
    return view().find('\0') != std::string_view::npos;
  }

  std::string name_;
  Array<char> bytes_;
};

}  // namespace vconf::detail
