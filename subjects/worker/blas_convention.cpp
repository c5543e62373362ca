#include "subjects/worker/blas_convention.hpp"

#include <array>

namespace trisafe::subjects {

BlasConvention probe_convention(void* sasum, void* cdotc) {
  BlasConvention convention;
  const std::int64_t one = 1;
  if (sasum != nullptr) {
    const float value = 3;
    convention.float_as_double =
        reinterpret_cast<double (*)(const void*, const void*, const void*)>(sasum)(&one, &value, &one) == 3;
  }
  if (cdotc != nullptr) {
    // Read as (n, x, incx, y, incy), the first argument gives n = 0 or 1 and is left alone. Read as
    // (result, n, x, incx, y, incy), it gets a dot product of length 1, which underflows to zero.
    std::array<std::int64_t, 2> first{1, 0};
    const std::array<std::int64_t, 2> rest{1, 0};
    using P = const void*;
    reinterpret_cast<void (*)(void*, P, P, P, P, P)>(cdotc)(&first, &rest, &rest, &rest, &rest, &rest);
    convention.complex_by_argument = first[0] != 1;
  }
  return convention;
}

}  // namespace trisafe::subjects
