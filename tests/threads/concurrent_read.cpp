// Several threads read one model, and one view of it, at once, starting before its moves have been sorted. CI runs this
// under TSan.

#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include "vconf/conformance/check_conformance.hpp"
#include "vconf/model/vpa.hpp"
#include "vconf/view/views.hpp"

namespace {

using System = vconf::Vpts<char, int, int>;

System ladder(int height) {
  System system;
  system.add_initial(0);
  for (int level = 0; level < height; ++level) {
    system.add_call(level, 'a', level, level + 1);
    system.add_return(level + 1, 'b', level, level);
  }
  return system;
}

int count_right_answers(int threads) {
  const System tall = ladder(2000);
  const System low = ladder(1000);
  const auto view = vconf::determinized_view(tall);
  std::atomic<int> right = 0;
  const auto read = [&] {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): copying is one of the reads.
    const System copy = tall;
    const auto verdict = vconf::check_conformance(tall, low);
    // The replay of a failure goes through the view's own functions.
    if (!vconf::check_conformance(view, low).replay) return;
    if (verdict.witness && verdict.witness->length() == 1001 && vconf::check_conformance(low, tall) && copy == tall)
      ++right;
  };
  std::vector<std::thread> readers(static_cast<std::size_t>(threads));
  for (auto& reader : readers) reader = std::thread(read);
  for (auto& reader : readers) reader.join();
  return right;
}

}  // namespace

int main() try { return count_right_answers(4) == 4 ? 0 : 1; } catch (const std::exception&) {
  return 1;
}
