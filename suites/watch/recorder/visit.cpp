#include "suites/watch/recorder/visit.hpp"

#include <pthread.h>

#include <functional>

#include "suites/watch/recorder/connection.hpp"

namespace trisafe::watch {

/// A table stands in for thread-local storage, which would take from the little that the program has spare.
struct Visit::Seat {
  std::atomic<std::uint64_t> thread;
  const Visit* innermost = nullptr;
};

Visit::Seat* Visit::take_seat() {
  static constinit std::array<std::array<Seat, 8>, 256> benches{};
  // After a fork, a new thread may get the stack of one that was in a call.
  const std::uint64_t thread = mix(pthread_self(), static_cast<std::uint64_t>(this_process())) | 1;
  auto& bench = benches[(thread >> 1) % benches.size()];
  for (Seat& seat : bench) {
    if (seat.thread.load(std::memory_order_relaxed) == thread) return &seat;
  }
  for (Seat& seat : bench) {
    std::uint64_t nobody = 0;
    if (seat.thread.compare_exchange_strong(nobody, thread)) return &seat;
  }
  return nullptr;
}

Visit::Visit(const Arguments& arguments)
    : routine_(arguments.routine()), x_(arguments[oracle::Argument::x]), shape_(arguments.shape()) {
  if (seat_ == nullptr) return;
  // XERBLA may jump out of an illegal call, which leaves its visit behind. The stack grows downwards.
  const Visit* last = seat_->innermost;
  if (std::greater<>()(last, this) && last->self_ == last && last->shape_.has_value() == shape_.has_value())
    outer_ = last;
  seat_->innermost = this;
}

Visit::~Visit() {
  self_ = nullptr;
  if (seat_ == nullptr) return;
  seat_->innermost = outer_;
  if (outer_ == nullptr) seat_->thread.store(0, std::memory_order_release);
}

}  // namespace trisafe::watch
