// Memory that notices an access just outside it.
#pragma once

#include <cstddef>

namespace trisafe::suites {

/// An array that touches a forbidden zone at one end and has a canary at the other. The first access to a
/// zone is noted and then allowed, so that the call can finish and its answer be judged too.
class GuardedArray {
 public:
  GuardedArray();
  GuardedArray(const GuardedArray&) = delete;
  GuardedArray& operator=(const GuardedArray&) = delete;
  ~GuardedArray();

  /// Makes the array `bytes` long and all zero, with the zone at its start or at its end.
  void* reset(std::size_t bytes, bool zone_at_start);

  [[nodiscard]] bool was_overrun() const;
  [[nodiscard]] std::size_t checksum() const;

  /// Sends segmentation faults to the arrays first. One elsewhere still kills the process.
  static void catch_faults();

 private:
  void unmap();
  bool admit(const char* address);

  char* room_ = nullptr;
  std::size_t capacity_ = 0;
  char* data_ = nullptr;
  std::size_t size_ = 0;
  char* canary_ = nullptr;
  volatile bool touched_ = false;
  GuardedArray* next_;
};

}  // namespace trisafe::suites
