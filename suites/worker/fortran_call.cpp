#include "suites/worker/fortran_call.hpp"

#include <algorithm>

namespace trisafe::suites {

using oracle::Argument;

FortranCall protected_call(void* address, oracle::Routine routine, const Arguments& arguments) {
  FortranCall call{address};
  std::size_t count = 0;
  for (const Argument argument : routine.info().arguments)
    call.words[count++] = reinterpret_cast<std::uintptr_t>(arguments[argument]);
  for (const std::size_t length : arguments.lengths) call.words[count++] = length;
  return call;
}

FortranCall unprotected_call(void* address, oracle::Routine routine, const Arguments& arguments) {
  static constexpr std::int64_t kStride = 1;
  FortranCall call{address};
  std::size_t count = 0;
  // The BLAS takes the same arguments as far as X, but for NORMIN, and then the stride of X.
  for (const Argument argument : routine.info().arguments) {
    if (argument != Argument::normin)
      call.words[count++] = reinterpret_cast<std::uintptr_t>(arguments[argument]);
    if (argument == Argument::x) break;
  }
  call.words[count++] = reinterpret_cast<std::uintptr_t>(&kStride);
  for (std::size_t option = 0; option < 3; ++option) call.words[count++] = arguments.lengths[option];
  return call;
}

}  // namespace trisafe::suites
