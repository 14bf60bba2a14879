#pragma once

// The raw memory under every large table. It is counted as it is allocated, which is how `Limits::max_memory` knows
// what a call has used.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace vconf::detail {

/// The bytes that this thread has put into blocks, less those it has freed. Memory limits watch it grow.
inline std::ptrdiff_t& block_bytes() {
  thread_local std::ptrdiff_t bytes = 0;
  return bytes;
}

/// Makes memory that is not in blocks count towards the limits, for as long as this lasts.
class OtherBytes {
 public:
  OtherBytes() = default;
  OtherBytes(const OtherBytes&) = delete;
  OtherBytes& operator=(const OtherBytes&) = delete;
  ~OtherBytes() { block_bytes() -= bytes_; }

  void add(std::size_t bytes) {
    bytes_ += static_cast<std::ptrdiff_t>(bytes);
    block_bytes() += static_cast<std::ptrdiff_t>(bytes);
  }

 private:
  std::ptrdiff_t bytes_ = 0;
};

inline void prefetch_memory([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

/// Raw memory that can grow without holding two copies of itself.
struct Block {
  void* data = nullptr;
  std::size_t size = 0;
};

#if defined(MADV_HUGEPAGE) && defined(MREMAP_MAYMOVE)

// Large tables are read at random, so with small pages most of their time goes to page faults and address translation.
// They are mapped directly, on huge pages where the kernel has them.
inline constexpr std::size_t huge_page_size = std::size_t{1} << 21U;

inline bool is_mapped(std::size_t size) { return size >= huge_page_size; }

inline Block remapped(Block block, std::size_t size) {
  size += (huge_page_size - (size % huge_page_size)) % huge_page_size;
  void* data = is_mapped(block.size)
                   ? ::mremap(block.data, block.size, size, MREMAP_MAYMOVE)
                   : ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) return {};
  if (!is_mapped(block.size)) {
    static_cast<void>(::madvise(data, size, MADV_HUGEPAGE));
    if (block.size > 0) std::memcpy(data, block.data, block.size);
    std::free(block.data);
  }
  return {data, size};
}

inline void unmap(Block block) { static_cast<void>(::munmap(block.data, block.size)); }

/// Asks for huge pages under memory that was allocated some other way and is not yet written.
inline void prefer_huge_pages(void* data, std::size_t size) {
  const std::size_t before = (0 - reinterpret_cast<std::uintptr_t>(data)) % huge_page_size;
  if (size < before + huge_page_size) return;
  const std::size_t whole_pages = (size - before) / huge_page_size * huge_page_size;
  static_cast<void>(::madvise(static_cast<char*>(data) + before, whole_pages, MADV_HUGEPAGE));
}

#else

inline bool is_mapped(std::size_t /*size*/) { return false; }
inline Block remapped(Block /*block*/, std::size_t /*size*/) { return {}; }
inline void unmap(Block /*block*/) {}
inline void prefer_huge_pages(void* /*data*/, std::size_t /*size*/) {}

#endif

/// The block's bytes in one of at least `size`. Throws std::bad_alloc, and then the old block is still whole.
inline Block grown(Block block, std::size_t size) {
  const Block result = is_mapped(size) ? remapped(block, size) : Block{std::realloc(block.data, size), size};
  if (result.data == nullptr) throw std::bad_alloc();
  block_bytes() += static_cast<std::ptrdiff_t>(result.size - block.size);
  return result;
}

inline void release(Block block) {
  if (block.data == nullptr) return;
  block_bytes() -= static_cast<std::ptrdiff_t>(block.size);
  is_mapped(block.size) ? unmap(block) : std::free(block.data);
}

}  // namespace vconf::detail
