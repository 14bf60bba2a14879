#include "commands/learn_cache.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstddef>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

#include "system/output.hpp"
#include "vconf/io/detail/formats/take_vpa_name.hpp"
#include "vconf/io/detail/text/scanner.hpp"

namespace program {
namespace {

constexpr std::string_view cache_title = "vconf answers\n";
constexpr std::string_view cache_header = "vconf answers\nversion: 1\n";

std::string cache_line(std::string line, const std::vector<std::string>& names) {
  line += ':';
  for (const std::string& name : names) line += ' ' + vconf::detail::vpa_name(name);
  return line + '\n';
}

struct CacheContents {
  std::vector<vconf::Exchange<>> exchanges;
  /// The command that gave the last of them.
  std::optional<std::vector<std::string>> command;
};

std::string take_cached_name(vconf::detail::Scanner& in, std::string_view what) {
  const vconf::detail::Name name = vconf::detail::take_vpa_name(in);
  if (name.missing()) in.expected(what);
  std::string text(name.text);
  in.skip(vconf::detail::blanks);
  return text;
}

/// The rest of a line, from its colon.
std::vector<std::string> take_cached_names(vconf::detail::Scanner& in) {
  in.expect(':');
  std::vector<std::string> names;
  for (in.skip(vconf::detail::blanks); in.peek() != '\n';) names.push_back(take_cached_name(in, "a letter"));
  return names;
}

CacheContents parse_cache(const vconf::detail::Text& text) {
  constexpr std::string_view keys = "'program:', 'start:' or 'send'";
  CacheContents contents;
  vconf::detail::Scanner in(text);
  in.advance(cache_header.size());
  for (in.skip(vconf::detail::white_space); !in.at_end(); in.skip(vconf::detail::white_space)) {
    const char* const start = in.at();
    const std::string key = take_cached_name(in, keys);
    if (key == "program") {
      contents.command = take_cached_names(in);
    } else if (key == "start") {
      contents.exchanges.push_back({std::nullopt, take_cached_names(in)});
    } else if (key == "send" && !contents.exchanges.empty()) {
      std::string input = take_cached_name(in, "an input");
      contents.exchanges.push_back({std::move(input), take_cached_names(in)});
    } else {
      in.fail(start, key == "send" ? "an input is sent before any start" : fmt::format("expected {}", keys));
    }
  }
  return contents;
}

void require_cache_header(std::string_view text, const std::string& path) {
  if (text.starts_with(cache_header) || cache_header.starts_with(text)) return;
  if (!text.starts_with(cache_title)) {
    throw vconf::ParseError(path, 1, 1, "this is not a file that 'vconf learn --cache' wrote; name a new file");
  }
  const std::string_view rest = text.substr(cache_title.size());
  throw vconf::ParseError(path, 2, 1, "this release reads only version 1 of a cache", rest.substr(0, rest.find('\n')));
}

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace

AnswerCache::AnswerCache(Session& session, std::string path, const std::vector<std::string>& command)
    : session_(&session), path_(std::move(path)) {
  open_alone();
  std::string text;
  const bool is_torn = read_whole_lines(text);
  CacheContents contents = text.empty() ? CacheContents{} : parse_cache(vconf::detail::Text(text, path_));
  if (is_torn) {
    if (::ftruncate(::fileno(file_.get()), static_cast<off_t>(text.size())) != 0) {
      throw vconf::Error(fmt::format("cannot write {}: {}", path_, last_system_error()));
    }
    session.warn(vconf::Warning{.file = path_, .cause = "its last line was cut short, and is dropped"});
  }
  if (contents.command && contents.command != command) {
    session.warn(vconf::Warning{.file = path_,
                                .cause = "its answers came from another command, and are trusted all the same; if "
                                         "the program has changed, start a new cache"});
  }
  if (text.empty()) heading_ = cache_header;
  if (contents.command != command) heading_ += cache_line("program", command);
  earlier_ = std::move(contents.exchanges);
}

void AnswerCache::open_alone() {
  struct stat status = {};
  if (path_ == "-" || (::stat(path_.c_str(), &status) == 0 && !S_ISREG(status.st_mode))) {
    throw vconf::Error(fmt::format("--cache needs an ordinary file, which {} is not", path_));
  }
  // The `e` keeps it from the program under test.
  file_.reset(std::fopen(path_.c_str(), "a+be"));
  if (!file_) throw vconf::Error(fmt::format("cannot open {}: {}", path_, last_system_error()));
  // Each line continues the one before, so the lines of two runs must not mix. Some file systems have no locks.
  if (::flock(::fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw vconf::Error(path_ + " is in use by another 'vconf learn'");
  }
}

bool AnswerCache::read_whole_lines(std::string& text) {
  std::array<char, 1U << 16U> chunk{};
  for (bool has_more = std::fseek(file_.get(), 0, SEEK_SET) == 0; has_more;) {
    const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file_.get());
    if (std::ferror(file_.get()) != 0) vconf::detail::fail_to_read(path_);
    text.append(chunk.data(), size);
    require_cache_header(text, path_);
    has_more = size == chunk.size();
  }
  const std::size_t size = text.size();
  // A line counts only with its line break, since what is left of a torn one may look like a shorter answer.
  text.resize(size < cache_header.size() ? 0 : text.rfind('\n') + 1);
  return text.size() < size;
}

void AnswerCache::add(const vconf::Exchange<>& exchange) {
  const std::string key = exchange.input ? "send " + vconf::detail::vpa_name(*exchange.input) : "start";
  if (file_) append(std::exchange(heading_, "") + cache_line(key, exchange.outputs));
}

void AnswerCache::append(const std::string& lines) {
  const int error = write_all(::fileno(file_.get()), lines);
  if (error == 0) return;
  file_.reset();
  session_->warn(vconf::Warning{
      .file = path_,
      .cause = "it cannot be written, so it keeps no more answers: " + std::generic_category().message(error)});
}

}  // namespace program
