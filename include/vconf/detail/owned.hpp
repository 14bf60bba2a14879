#pragma once

namespace vconf::detail {

/// Owns one object on the heap, or none. It is std::unique_ptr cut down to what compiles quickly.
template <class T>
class Owned {
 public:
  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { reset(); }

  /// Deletes what it had, and takes over an object from `new`.
  [[gnu::noinline]] void reset(T* object = nullptr) {
    delete object_;
    object_ = object;
  }

  /// Leaves `other` empty.
  void take(Owned& other) {
    reset(other.object_);
    other.object_ = nullptr;
  }

  explicit operator bool() const { return object_ != nullptr; }
  T* operator->() const { return object_; }

 private:
  T* object_ = nullptr;
};

}  // namespace vconf::detail
