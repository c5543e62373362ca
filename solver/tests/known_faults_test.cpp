// Inputs on which shipping libraries fail, each with its right value, through the C interface.
#include <sys/mman.h>
#include <trisafe/trisafe.h>

#include <cfloat>

#include "support.hpp"

namespace trisafe::test {
namespace {

constexpr float kMax = FLT_MAX;
constexpr float kEta = 0x1p-149F;
using Vector = std::vector<Complex>;

struct Solved {
  float scale = -1;
  Vector x;
  std::vector<float> norms;
};

Solved call(decltype(trisafe_clatps)* method, const char* options, const Vector& entries, const Vector& b) {
  Solved solved{-1, b, std::vector<float>(b.size())};
  EXPECT_EQ(method(options[0], options[1], options[2], 'N', std::ssize(b), entries.data(), solved.x.data(),
                   &solved.scale, solved.norms.data()),
            0);
  return solved;
}

class KnownFaults : public testing::TestWithParam<decltype(trisafe_clatps)*> {
 protected:
  static void expect_solution(const Solved& solved, const Vector& unscaled) {
    ASSERT_GT(solved.scale, 0);
    for (std::size_t i = 0; i < unscaled.size(); ++i) EXPECT_EQ(solved.x[i] / solved.scale, unscaled[i]);
  }
};
INSTANTIATE_TEST_SUITE_P(Methods, KnownFaults, testing::Values(trisafe_clatps, trisafe_clatps_classic),
                         [](const auto& method) { return method.index == 0 ? "Default" : "Classic"; });

TEST_P(KnownFaults, ColumnNormOverflows) {
  expect_solution(call(GetParam(), "UNN", Vector(6, kMax), {kMax, 0, kMax}), {1, -1, 1});
}

TEST_P(KnownFaults, EmptySystem) { EXPECT_EQ(call(GetParam(), "UNN", {}, {}).scale, 1); }

TEST_P(KnownFaults, HugeComplexPivot) {
  const Solved solved = call(GetParam(), "UNN", {{kMax, kMax}}, {4});
  EXPECT_EQ(solved.scale, 1);
  EXPECT_EQ(solved.x[0], Complex(0x1p-127F, -0x1p-127F));
}

TEST_P(KnownFaults, ScaleUnderflows) {
  const Solved solved = call(GetParam(), "LNN", {0x1p-126F, 0x1p103F, 1}, {0x1p127F, 0});
  EXPECT_EQ(solved.scale, 0);
  EXPECT_NE(solved.x[1], Complex(0));
  EXPECT_EQ(solved.x[1], -0x1p103F * solved.x[0]);
}

TEST_P(KnownFaults, LongColumnNorms) {
  Vector entries;
  for (int j = 1; j <= 12; ++j) {
    for (int i = 1; i <= j; ++i) entries.emplace_back(i, 1);
  }
  const std::vector<float> norms = call(GetParam(), "UNN", entries, Vector(12, 1)).norms;
  EXPECT_EQ(std::vector(norms.begin() + 9, norms.end()), (std::vector<float>{54, 65, 77}));
}

TEST_P(KnownFaults, InfinitePivot) {
  EXPECT_FALSE(std::isfinite(call(GetParam(), "UNN", {HUGE_VALF}, {1}).x[0].real()));
}

TEST_P(KnownFaults, HugeComplexQuotient) {
  expect_solution(call(GetParam(), "UNN", {{kMax, kMax}}, {{kMax, kMax}}), {1});
}

TEST_P(KnownFaults, SubnormalPivots) {
  const Solved solved = call(GetParam(), "UNN", {kEta, 0, kEta}, {kEta, kEta});
  EXPECT_EQ(solved.scale, 1);
  EXPECT_EQ(solved.x, (Vector{1, 1}));
}

TEST_P(KnownFaults, SingularWithZeroRightHandSide) {
  const Solved solved = call(GetParam(), "UNN", {0, 1, 0, 1, 1, 0}, {0, 0, 0});
  EXPECT_EQ(solved.scale, 0);
  EXPECT_EQ(solved.x, (Vector{1, 0, 0}));
}

TEST_P(KnownFaults, ScaleIsKept) {
  // 2^-54 would put the 1-norm of x at 2^126 + 2^6, just above the ceiling.
  const Solved solved = call(GetParam(), "LNU", {0, 0x1p120F, 0}, {0x1p60F, 0});
  EXPECT_EQ(solved.scale, 0x1p-55F);
  EXPECT_EQ(solved.x, (Vector{0x1p5F, -0x1p125F}));
}

TEST_P(KnownFaults, NoNeedlessScaling) {
  const Solved solved = call(GetParam(), "UNN", {0x1p-10F}, {0x1p100F});
  EXPECT_EQ(solved.scale, 1);
  EXPECT_EQ(solved.x[0], Complex(0x1p110F));
}

TEST(KnownFault, OrderWhoseSquareExceeds32Bits) {
  constexpr std::size_t kOrder = 46342;
  constexpr std::size_t kBytes = kOrder * (kOrder + 1) / 2 * sizeof(Complex);
  void* pages =
      mmap(nullptr, kBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  ASSERT_NE(pages, MAP_FAILED);
  madvise(pages, kBytes, MADV_HUGEPAGE);
  static_cast<Complex*>(pages)[kOrder * (kOrder - 1) / 2] = 1;
  Vector x(kOrder, 1);
  std::vector<float> norms(kOrder);
  float scale = 0;
  EXPECT_EQ(trisafe_clatps('U', 'N', 'U', 'N', kOrder, pages, x.data(), &scale, norms.data()), 0);
  munmap(pages, kBytes);
  EXPECT_EQ(scale, 1);
  EXPECT_EQ(x[0], Complex(0));
  EXPECT_EQ(std::count(x.begin(), x.end(), Complex(1)), kOrder - 1);
  EXPECT_EQ(norms.back(), 1);
}

}  // namespace
}  // namespace trisafe::test
