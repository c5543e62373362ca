// A problem's values as the arrays that LAPACK takes.
#pragma once

#include "oracle/problem.hpp"

namespace trisafe::suites {

/// An array of the routine's scalars, or of its reals.
class Scalars {
 public:
  Scalars(void* memory, oracle::Routine routine, bool reals = false)
      : memory_(memory), is_double_(routine.is_double()), parts_(routine.is_complex() && !reals ? 2 : 1) {}

  [[nodiscard]] std::size_t bytes(std::size_t count) const { return count * parts_ * (is_double_ ? 8 : 4); }

  void set(std::size_t i, oracle::Complex value) const {
    set_part(i * parts_, value.real());
    if (parts_ == 2) set_part(2 * i + 1, value.imag());
  }
  [[nodiscard]] oracle::Complex get(std::size_t i) const {
    return {part(i * parts_), parts_ == 2 ? part(2 * i + 1) : 0};
  }

 private:
  void set_part(std::size_t k, double value) const {
    if (is_double_) {
      static_cast<double*>(memory_)[k] = value;
    } else {
      static_cast<float*>(memory_)[k] = static_cast<float>(value);
    }
  }
  [[nodiscard]] double part(std::size_t k) const {
    return is_double_ ? static_cast<double*>(memory_)[k] : static_cast<float*>(memory_)[k];
  }

  void* memory_;
  bool is_double_;
  std::size_t parts_;
};

using oracle::packed_place;
using oracle::stored_place;

}  // namespace trisafe::suites
