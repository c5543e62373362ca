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

inline std::size_t packed_place(bool upper, std::size_t n, std::size_t row, std::size_t column) {
  return row + (upper ? column * (column + 1) : column * (2 * n - column - 1)) / 2;
}

/// Where A(row, column) lies in the problem's own storage.
inline std::size_t stored_place(const oracle::Problem& problem, std::size_t row, std::size_t column) {
  if (problem.routine.storage == oracle::Storage::packed)
    return packed_place(problem.upper(), problem.size(), row, column);
  const std::size_t start = column * (problem.storage_size() / problem.size());
  if (problem.routine.storage == oracle::Storage::full) return start + row;
  return start + (problem.upper() ? static_cast<std::size_t>(problem.bandwidth) : 0) + row - column;
}

}  // namespace trisafe::suites
