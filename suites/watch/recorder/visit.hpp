// A thread's stay in one of the routines. A call that begins during another in the same thread is the
// library's own doing, and no second thread.
#pragma once

#include "suites/watch/recorder/arguments.hpp"

namespace trisafe::watch {

class Recording;

/// It must live on the stack of the call.
class Visit {
 public:
  explicit Visit(const Arguments& arguments);
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit();

  /// Nothing if an argument is illegal.
  [[nodiscard]] const std::optional<Shape>& shape() const { return shape_; }
  /// The visit during which this one began, or null.
  [[nodiscard]] const Visit* outer() const { return outer_; }
  /// Whether it is the outer call itself, which a library such as FlexiBLAS has passed on.
  [[nodiscard]] bool is_forwarded() const {
    return outer_ != nullptr && outer_->routine_ == routine_ && outer_->x_ == x_;
  }

  std::optional<std::uint32_t> site;
  Recording* recording = nullptr;

 private:
  struct Seat;
  static Seat* take_seat();

  const Visit* volatile self_ = this;  ///< Shows whether a visit that a longjmp left has been overwritten.
  oracle::Routine routine_;
  const std::byte* x_;
  std::optional<Shape> shape_;
  Seat* seat_ = take_seat();
  const Visit* outer_ = nullptr;
};

}  // namespace trisafe::watch
