// A program written against releases 1.0 and 1.1. It is built with the headers of each, and with today's.
#include <gtest/gtest.h>

#include <trisafe/trisafe.h>
#include <array>
#include <limits>
#include <trisafe/trisafe.hpp>
#include <vector>

namespace {

using trisafe::Operation;
using trisafe::Status;

template <class T>
class Release10 : public testing::Test {};
using Scalars = testing::Types<float, double, std::complex<float>, std::complex<double>>;
TYPED_TEST_SUITE(Release10, Scalars, );

TYPED_TEST(Release10, TypesAndFunctionsMeanWhatTheyDid) {
  using T = TypeParam;
  using R = trisafe::Real<T>;
  using Pair = std::array<T, 2>;
  std::array<T, 3> entries{2, 1, 4};
  const trisafe::PackedMatrix<T> matrix{entries, trisafe::Triangle::lower, trisafe::Diagonal::non_unit};
  std::array<R, 2> norms{};
  std::vector<std::byte> workspace(trisafe::workspace_bytes<T>(2));

  Pair x{4, 8};
  const auto [status, scale, zero_pivot] =
      trisafe::solve(matrix, Operation::transpose, x, {norms, workspace});
  EXPECT_TRUE(status == Status::solved && scale == 1 && zero_pivot == 0);
  EXPECT_EQ(x, (Pair{1, 2}));
  EXPECT_EQ(norms[0], 1);

  x = {2, 9};
  EXPECT_EQ(trisafe::solve_classic(matrix, Operation::none, x, norms, trisafe::Norms::given).scale, 1);
  EXPECT_EQ(x, (Pair{1, 2}));

  entries[0] = std::numeric_limits<R>::min();
  x = {std::numeric_limits<R>::max(), 0};
  const trisafe::ExponentResult scaled = trisafe::solve_with_exponent(matrix, Operation::none, x);
  EXPECT_TRUE(scaled.status == Status::scaled && scaled.exponent < -100);

  entries[2] = 0;
  const trisafe::Result<R> singular = trisafe::solve<T>({entries}, Operation::conjugate_transpose, x);
  EXPECT_TRUE(singular.status == Status::singular && singular.zero_pivot == 1);
  x[0] = std::numeric_limits<R>::infinity();
  EXPECT_EQ(trisafe::solve(matrix, Operation::none, x).status, Status::non_finite_input);
  EXPECT_EQ(trisafe::solve<T>({}, Operation::none, x).status, Status::invalid_argument);
}

template <class R, class Solve, class SolveWithExponent>
void expect_c_functions(Solve plain, Solve classic, SolveWithExponent with_exponent) {
  std::array<R, 2> pivot{2, 0};
  std::array<R, 2> x{8, 0};
  R scale = 0;
  R norm = 1;
  std::int64_t exponent = 1;
  EXPECT_EQ(plain('U', 'N', 'N', 'N', 1, pivot.data(), x.data(), &scale, &norm), 0);
  EXPECT_EQ(classic('L', 'C', 'N', 'Y', 1, pivot.data(), x.data(), &scale, &norm), 0);
  EXPECT_EQ(with_exponent('U', 'T', 'N', 'N', 1, pivot.data(), x.data(), &exponent, &norm), TRISAFE_OK);
  EXPECT_TRUE(x[0] == 1 && scale == 1 && norm == 0 && exponent == 0);
  EXPECT_EQ(plain('U', 'N', 'N', 'N', -1, pivot.data(), x.data(), &scale, &norm), -5);
  pivot[0] = 0;
  EXPECT_EQ(with_exponent('U', 'T', 'N', 'N', 1, pivot.data(), x.data(), &exponent, &norm), TRISAFE_SINGULAR);
}

TEST(Release10C, FunctionsMeanWhatTheyDid) {
  expect_c_functions<float>(trisafe_slatps, trisafe_slatps_classic, trisafe_slatps_exponent);
  expect_c_functions<double>(trisafe_dlatps, trisafe_dlatps_classic, trisafe_dlatps_exponent);
  expect_c_functions<float>(trisafe_clatps, trisafe_clatps_classic, trisafe_clatps_exponent);
  expect_c_functions<double>(trisafe_zlatps, trisafe_zlatps_classic, trisafe_zlatps_exponent);
  EXPECT_TRUE(std::string_view(trisafe_version()).starts_with("1."));
}

#ifndef RELEASE_1_0
TEST(Release11, FullAndBandStorageMeanWhatTheyDid) {
  using Pair = std::array<double, 2>;
  // The lower triangle (2; 1 4), with a leading dimension of 3.
  const std::array<double, 5> full{2, 1, -9, -9, 4};
  const std::array<double, 4> band{2, 1, -9, 4};
  const auto expect_solves = [](const auto& matrix) {
    Pair x{4, 8};
    EXPECT_EQ(trisafe::solve(matrix, Operation::transpose, x).scale, 1);
    EXPECT_EQ(x, (Pair{1, 2}));
    x = {2, 9};
    EXPECT_EQ(trisafe::solve_with_exponent(matrix, Operation::none, x).exponent, 0);
    EXPECT_EQ(x, (Pair{1, 2}));
  };
  expect_solves(trisafe::FullMatrix<double>(full, 3, trisafe::Triangle::lower));
  expect_solves(trisafe::BandMatrix<double>(band, 1, 3, trisafe::Triangle::lower));

  Pair x{4, 18};
  Pair norms{};
  double scale = 0;
  EXPECT_EQ(trisafe_dlatrs('L', 'N', 'N', 'N', 2, full.data(), 3, x.data(), &scale, norms.data()), 0);
  EXPECT_EQ(trisafe_dlatbs('L', 'T', 'N', 'Y', 2, 1, band.data(), 3, x.data(), &scale, norms.data()), 0);
  EXPECT_EQ(x, (Pair{0.5, 1}));
}
#endif

}  // namespace
