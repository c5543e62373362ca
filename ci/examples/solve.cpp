// Solves a system whose solution, about 2^200, does not fit in a float.
#include <cstdio>
#include <trisafe/trisafe.hpp>
#include <vector>

int main() {
  using Complex = std::complex<float>;
  const std::vector<Complex> packed{0x1p-100F, 1, 0x1p-100F};
  const trisafe::PackedMatrix<Complex> a{packed, trisafe::Triangle::upper};
  std::vector<Complex> x{0, 1};

  const trisafe::Result<float> result = trisafe::solve(a, trisafe::Operation::none, x);
  const double unscaled = double{x[0].real()} / result.scale;
  std::printf("C++: s = %a, x(1) / s = %a\n", result.scale, unscaled);
  return result.status == trisafe::Status::scaled && unscaled == -0x1p200 ? 0 : 1;
}
