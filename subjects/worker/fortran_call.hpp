// Calls a routine by Fortran's convention: pointers in the routine's own order, then the strings' lengths.
#pragma once

#include <array>
#include <cstdint>
#include <tuple>

#include "oracle/routine.hpp"

namespace trisafe::subjects {

/// Where each argument lies. A routine takes those that it has.
class Arguments {
 public:
  const void*& operator[](oracle::Argument argument) { return places_[static_cast<std::size_t>(argument)]; }
  const void* operator[](oracle::Argument argument) const {
    return places_[static_cast<std::size_t>(argument)];
  }

  std::array<std::size_t, 4> lengths{1, 1, 1, 1};  ///< Of UPLO, TRANS, DIAG and NORMIN.

 private:
  std::array<const void*, static_cast<std::size_t>(oracle::Argument::info) + 1> places_{};
};

/// A call that is ready to be made. A routine ignores the words beyond its own.
struct FortranCall {
  void* address = nullptr;
  std::array<std::uintptr_t, 20> words{};

  /// Makes the call, and says whether it kept the registers that are its caller's. Only x86-64 can say no.
  [[nodiscard]] bool keeps_registers() const;

  void operator()() const {
    std::apply([&](auto... word) { reinterpret_cast<void (*)(decltype(word)...)>(address)(word...); }, words);
  }
};

/// `address` is `routine`.
FortranCall protected_call(void* address, oracle::Routine routine, const Arguments& arguments);
/// `address` is the BLAS's solve for the routine's storage.
FortranCall unprotected_call(void* address, oracle::Routine routine, const Arguments& arguments);

}  // namespace trisafe::subjects
