#include <trisafe/trisafe.h>

#include <set>

#include "support.hpp"

namespace trisafe::test {
namespace {

TEST(CInterface, NamesTheIllegalArgumentAndWritesNothing) {
  const double a = 2;
  double x = 6;
  double scale = -1;
  double norm = -1;
  EXPECT_EQ(trisafe_dlatps('X', 'N', 'N', 'N', 1, &a, &x, &scale, &norm), -1);
  EXPECT_EQ(trisafe_dlatps('U', 'U', 'N', 'N', 1, &a, &x, &scale, &norm), -2);
  EXPECT_EQ(trisafe_dlatps_classic('U', 'N', 'T', 'N', 1, &a, &x, &scale, &norm), -3);
  EXPECT_EQ(trisafe_dlatps('U', 'N', 'N', 'U', 1, &a, &x, &scale, &norm), -4);
  EXPECT_EQ(trisafe_dlatps_exponent('U', 'N', 'N', 'N', -1, &a, &x, nullptr, &norm), -5);
  EXPECT_EQ(trisafe_dlatps('U', 'N', 'N', 'N', INT64_MAX, &a, &x, &scale, &norm), -5);
  EXPECT_EQ(x + scale + norm, 4);
}

TEST(CInterface, NamesAnIllegalBandwidthOrLeadingDimension) {
  const double a[4] = {2, 2, 2, 2};
  double x[2] = {6, 6};
  double scale = -1;
  double norms[2] = {-1, -1};
  EXPECT_EQ(trisafe_dlatrs('U', 'N', 'N', 'N', -1, a, 1, x, &scale, norms), -5);
  EXPECT_EQ(trisafe_dlatrs('U', 'N', 'N', 'N', 2, a, 1, x, &scale, norms), -7);
  EXPECT_EQ(trisafe_dlatrs_classic('U', 'N', 'N', 'N', 0, a, 0, x, &scale, norms), -7);
  EXPECT_EQ(trisafe_dlatbs('U', 'N', 'N', 'N', INT64_MAX, 0, a, 1, x, &scale, norms), -5);
  EXPECT_EQ(trisafe_dlatbs_exponent('U', 'N', 'N', 'N', 2, -1, a, 2, x, nullptr, norms), -6);
  EXPECT_EQ(trisafe_dlatbs('U', 'N', 'N', 'N', 2, 2, a, 2, x, &scale, norms), -8);
  EXPECT_EQ(trisafe_dlatbs('U', 'N', 'N', 'N', 2, INT64_MAX, a, INT64_MAX, x, &scale, norms), -8);
  EXPECT_EQ(x[0] + x[1] + scale + norms[0] + norms[1], 9);
}

TEST(CInterface, NamesTheVectorTargetInUse) {
  std::vector<std::string> names;
  on_every_target([&] { names.emplace_back(trisafe_vector_target()); });
  EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
  EXPECT_EQ(trisafe_vector_target(), names.front());
  EXPECT_EQ(trisafe_runnable_target(-1), nullptr);
  EXPECT_EQ(trisafe_use_target("MMX"), -1);
  EXPECT_EQ(trisafe_vector_target(), names.front());
}

TEST(CInterface, LeavesGivenNormsAloneEvenIfInfinite) {
  for (const auto method : {trisafe_slatps, trisafe_slatps_classic}) {
    const float a[] = {1, 2, 1};
    float x[] = {5, 2};
    float norms[] = {7, HUGE_VALF};
    float scale = 0;
    EXPECT_EQ(method('u', 'n', 'n', 'y', 2, a, x, &scale, norms), 0);
    EXPECT_EQ(x[0] / scale, 1);
    EXPECT_EQ(norms[0], 7);
    EXPECT_EQ(norms[1], HUGE_VALF);
  }
}

TEST(CInterface, ExponentFormReportsEachOutcome) {
  const auto call = [](float pivot, float& x, std::int64_t& exponent) {
    float norm = 0;
    return trisafe_slatps_exponent('L', 'T', 'N', 'N', 1, &pivot, &x, &exponent, &norm);
  };
  std::int64_t exponent = 0;
  float x = 0x1p100F;
  EXPECT_EQ(call(0x1p-100F, x, exponent), TRISAFE_OK);
  EXPECT_EQ(std::ldexp(double{x}, static_cast<int>(-exponent)), 0x1p200);
  EXPECT_EQ(call(0, x, exponent), TRISAFE_SINGULAR);
  EXPECT_EQ(call(NAN, x, exponent), TRISAFE_NON_FINITE_INPUT);
}

}  // namespace
}  // namespace trisafe::test
