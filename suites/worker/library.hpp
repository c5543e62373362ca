// The subject, inside its worker.
#pragma once

#include <array>
#include <cfenv>

#include "suites/subjects/protocol.hpp"

namespace trisafe::suites {

/// The arguments of any of the twelve routines. Integers sit in 64-bit slots, which a 32-bit routine reads
/// the low half of.
struct Arguments {
  std::array<char, 4> options;
  std::int64_t n;
  std::int64_t bandwidth;
  std::int64_t leading_dimension;
  const void* matrix;
  void* x;
  void* scale;
  void* cnorm;
  std::int64_t info;
};

class Library {
 public:
  /// A failure is left in description().error.
  explicit Library(LoadRequest request);

  [[nodiscard]] const Loaded& description() const { return loaded_; }
  [[nodiscard]] int integer_bits() const { return request_.integer_bits; }

  /// Runs in the floating-point mode that the worker is in.
  void call(oracle::Routine routine, Arguments& arguments) const;
  /// Runs in the subject's mode, and comes back in the default one whatever the subject did to it.
  void call_in_own_mode(oracle::Routine routine, Arguments& arguments) const;
  /// The BLAS's xTPSV.
  void call_unprotected(oracle::Routine routine, Arguments& arguments) const;

 private:
  void load_ours();
  void load_shared();
  void find_symbols(void* handle);

  LoadRequest request_;
  Loaded loaded_;
  std::array<void*, oracle::kRoutineCount> routines_{};
  std::array<void*, oracle::kRoutineCount> solvers_{};
  std::fenv_t mode_{};
};

}  // namespace trisafe::suites
