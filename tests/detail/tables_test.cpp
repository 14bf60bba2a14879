#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "vconf/detail/array.hpp"
#include "vconf/detail/bucket_queue.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/state_sets.hpp"

using vconf::detail::Id;

TEST_CASE("An array keeps its values as it grows onto mapped pages, and gives its bytes back") {
  const auto before = vconf::detail::block_bytes();
  {
    constexpr Id count = 1'500'000;
    vconf::detail::Array<Id> values;
    for (Id value = 0; value < count; ++value) values.push_back(value);
    Id misplaced = 0;
    for (Id value = 0; value < count; ++value) misplaced += values[value] == value ? 0U : 1U;
    CHECK(misplaced == 0);
    CHECK(vconf::detail::block_bytes() - before >= std::ptrdiff_t{4} * count);
  }
  CHECK(vconf::detail::block_bytes() == before);
}

TEST_CASE("A pair table numbers pairs as a map would") {
  support::Random random(1);
  vconf::detail::PairTable table;
  std::map<std::pair<Id, Id>, Id> expected;
  for (int round = 0; round < 5000; ++round) {
    const std::pair pair(static_cast<Id>(random.below(200)), static_cast<Id>(random.below(12)) - 2);
    const Id id = table.intern(pair.first, pair.second);
    REQUIRE(id == expected.emplace(pair, expected.size()).first->second);
    REQUIRE(table[id] == vconf::detail::IdPair{pair.first, pair.second});
  }
}

TEST_CASE("The bucket queue pops in order of key, near or far, up to the largest") {
  for (const auto seed : support::seeds(30)) {
    support::Random random(seed);
    vconf::detail::BucketQueue queue;
    std::set<std::pair<std::uint64_t, Id>> waiting;
    for (Id id = 0; id < 400 || !waiting.empty(); ++id) {
      if (id < 400 && (waiting.empty() || !random.one_in(3))) {
        const std::uint64_t room = ~queue.key();
        const std::uint64_t key =
            queue.key() + std::min<std::uint64_t>(room, random.one_in(99) ? room : random.below(130));
        queue.push(key, id);
        waiting.insert({key, id});
      } else {
        const std::uint64_t least = waiting.begin()->first;
        REQUIRE(waiting.erase({least, queue.pop()}) == 1);
        REQUIRE(queue.key() == least);
      }
    }
    REQUIRE(queue.pop() == vconf::detail::none);
  }
}

TEST_CASE("State sets are named by their members and ordered by inclusion, across words") {
  support::Random random(2);
  vconf::detail::StateSets sets;
  std::map<std::set<Id>, Id> known;
  for (int round = 0; round < 120; ++round) {
    std::set<Id> members;
    for (std::size_t count = random.below(5); count > 0; --count) {
      const Id state = random.pick(std::vector<Id>{0, 1, 63, 64, 65, 128, 9000});
      REQUIRE(sets.add(state) == members.insert(state).second);
    }
    const Id set = sets.finish();
    REQUIRE(known.emplace(members, set).first->second == set);
    vconf::detail::Array<Id> listed;
    sets.list(set, listed);
    REQUIRE(std::ranges::equal(listed, members));
    for (const auto& [others, other] : known) {
      REQUIRE(sets.is_within(other, set) == std::ranges::includes(members, others));
    }
  }
}

TEST_CASE("An array of any length is sorted and loses its repeats") {
  support::Random random(1);
  for (const std::size_t count : {0U, 1U, 2U, 11U, 12U, 100U, 2000U, 2001U, 5000U}) {
    vconf::detail::Array<std::size_t> values;
    for (std::size_t index = 0; index < count; ++index) values.push_back(random.below(count));
    const std::set<std::size_t> expected(values.begin(), values.end());
    values.sort_and_deduplicate();
    REQUIRE(std::ranges::equal(values, expected));
  }
}
