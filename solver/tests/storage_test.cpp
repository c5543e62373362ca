// What is particular to full and band storage: their dimensions, their scale limits, and very long bands.
#include <sys/mman.h>
#include <unistd.h>

#include "support.hpp"

namespace trisafe::test {
namespace {

template <class T>
class FullAndBand : public testing::Test {
 protected:
  using Limits = std::numeric_limits<Real<T>>;
  static constexpr int kCeiling = sizeof(Real<T>) == 4 ? 96 : 940;
  static constexpr int kLastResort = sizeof(Real<T>) == 4 ? 103 : 970;
  static constexpr int kTarget = sizeof(Real<T>) == 4 ? 64 : 512;
  static constexpr int kSmallest = Limits::min_exponent - Limits::digits;

  /// Solves a system of order 1 whose solution is 2^exponent, by both methods in both storages.
  static void expect_answer(int exponent, double scale, int x_exponent) {
    const std::vector<T> pivot{number<T>(std::ldexp(1, -exponent / 2 - 10))};
    for (const Layout layout : {Layout{Storage::full}, Layout{Storage::band, 0}}) {
      Stored<T> matrix(1, all_shapes().front(), layout);
      matrix.entries = pivot;
      for (const bool classic : {false, true}) {
        std::vector<T> x{number<T>(std::ldexp(1, exponent - exponent / 2 - 10))};
        Real<T> norm[1];
        EXPECT_EQ((classic ? matrix.solve_classic(x, norm) : matrix.solve(x)).scale, scale) << exponent;
        EXPECT_EQ(x[0], number<T>(std::ldexp(1, x_exponent))) << exponent;
      }
    }
  }
};
TYPED_TEST_SUITE(FullAndBand, AllTypes);

TYPED_TEST(FullAndBand, ScaleFromTheCeilingOnAndThenDownToTheTarget) {
  constexpr int kCeiling = TestFixture::kCeiling;
  constexpr int kTarget = TestFixture::kTarget;
  this->expect_answer(kCeiling - 1, 1, kCeiling - 1);
  this->expect_answer(kCeiling, std::ldexp(1, kTarget - 1 - kCeiling), kTarget - 1);
}

TYPED_TEST(FullAndBand, GoUpToTheLastResortToKeepTheScale) {
  constexpr int kLast = TestFixture::kLastResort - 1 - TestFixture::kSmallest;
  this->expect_answer(kLast, TestFixture::Limits::denorm_min(), TestFixture::kLastResort - 1);
  this->expect_answer(kLast + 1, 0, TestFixture::kTarget - 1);
}

TYPED_TEST(FullAndBand, ANullVectorHasNoScaleToKeep) {
  // The null vector (1, 2^half, 2^(2 half)) would be at the last resort for the smallest s.
  const int half = (TestFixture::kLastResort - 1 - TestFixture::kSmallest) / 2;
  const auto entry = [](int exponent) { return number<TypeParam>(std::ldexp(1, exponent)); };
  const std::vector<TypeParam> band{0, -entry(half), 1, -entry(half), 1, 0};
  const BandMatrix<TypeParam> matrix(band, 1, 2, Triangle::lower);
  std::vector<TypeParam> x(3);
  std::vector<Real<TypeParam>> norms(3);
  EXPECT_EQ(solve(matrix, Operation::none, x).status, Status::singular);
  EXPECT_EQ(x[2], entry(TestFixture::kTarget - 1));
  EXPECT_EQ(solve_classic(matrix, Operation::none, x, norms).status, Status::singular);
  EXPECT_EQ(x[2], entry(TestFixture::kTarget - 1));
}

TYPED_TEST(FullAndBand, RefuseShortArraysAndLeadingDimensions) {
  using T = TypeParam;
  const std::vector<T> array(12, T{1});
  std::vector<T> x(3, T{5});
  const auto status = [&](const auto& matrix) { return solve(matrix, Operation::none, x).status; };
  const auto first = [&](std::size_t count) { return std::span(array).first(count); };
  EXPECT_EQ(status(FullMatrix<T>(array, 2)), Status::invalid_argument);
  EXPECT_EQ(status(FullMatrix<T>(first(10), 4)), Status::invalid_argument);
  EXPECT_EQ(status(FullMatrix<T>(array, SIZE_MAX / 2 + 2)), Status::invalid_argument);
  EXPECT_EQ(status(BandMatrix<T>(array, 2, 2)), Status::invalid_argument);
  EXPECT_EQ(status(BandMatrix<T>(first(7), 1, 3)), Status::invalid_argument);
  EXPECT_EQ(status(BandMatrix<T>(first(6), 1, 3, Triangle::lower)), Status::invalid_argument);
  EXPECT_EQ(x, std::vector<T>(3, T{5}));
  EXPECT_EQ(status(FullMatrix<T>(first(11), 4)), Status::solved);
  EXPECT_EQ(status(BandMatrix<T>(first(8), 1, 3)), Status::solved);
  EXPECT_EQ(status(BandMatrix<T>(first(7), 1, 3, Triangle::lower)), Status::solved);
}

// Each column has a forbidden page next to its pivot, on the side of the other triangle.
TYPED_TEST(FullAndBand, NeverReadTheOtherTriangleOfAFullMatrix) {
  constexpr std::size_t kOrder = 37;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t per_page = page / sizeof(TypeParam);
  const std::size_t bytes = (2 * kOrder + 1) * page;
  auto* const pages =
      static_cast<TypeParam*>(mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_NE(pages, MAP_FAILED);
  for (std::size_t j = 0; j < kOrder; ++j)
    ASSERT_EQ(mprotect(pages + (2 * j + 1) * per_page, page, PROT_READ | PROT_WRITE), 0);
  for (const Shape shape : all_shapes()) {
    ExactSystem<TypeParam> system(kOrder, shape, {Storage::full});
    const std::size_t leading = 2 * per_page - 1;
    const std::span array(pages + (system.upper() ? leading : per_page), (kOrder - 1) * leading + kOrder);
    for (std::size_t j = 0; j < kOrder; ++j) {
      for (std::size_t i = system.first_row(j); i <= system.last_row(j); ++i)
        array[i + j * leading] = system.entries[system.place(i, j)];
    }
    system.layout.padding = leading - kOrder;
    on_every_target([&] {
      auto x = system.b;
      auto norms = system.norms;
      system.view(array, [&](const auto& matrix) {
        (void)solve(matrix, shape.operation, std::span(x), Options<TypeParam>{.column_norms = norms});
      });
      EXPECT_EQ(x, system.x);
      EXPECT_EQ(norms, system.norms);
    });
  }
  munmap(pages, bytes);
}

// A solver that touched all of x at each rescale would take 10^11 steps here, and run into the test's limit.
TEST(LongBand, RescalesAtEveryStepInLinearTime) {
  constexpr std::size_t kOrder = 400'000;
  for (const std::size_t bandwidth : {1, 16}) {
    for (const Operation operation : {Operation::none, Operation::transpose}) {
      std::vector<float> band((bandwidth + 1) * kOrder);
      for (std::size_t j = 0; j < kOrder; ++j) {
        band[j * (bandwidth + 1)] = 0x1p-100F;
        band[j * (bandwidth + 1) + 1] = -0x1p100F;
      }
      const BandMatrix<float> matrix(band, bandwidth, bandwidth + 1, Triangle::lower);
      const std::size_t start = operation == Operation::none ? 0 : kOrder - 1;
      std::vector<float> x(kOrder);
      x[start] = 0x1p-100F;
      std::vector<float> classic = x;
      EXPECT_EQ(solve_with_exponent(matrix, operation, x).exponent, 125 - 200 * std::int64_t{kOrder - 1});
      EXPECT_EQ(x[kOrder - 1 - start], 0x1p125F);
      std::vector<float> norms(kOrder);
      EXPECT_EQ(solve_classic(matrix, operation, classic, norms).status, Status::scale_underflowed);
      EXPECT_EQ(std::count(classic.begin(), classic.end(), 0.0F), kOrder - 2);
      EXPECT_EQ(classic[kOrder - 1 - start], 0x1p63F);
    }
  }
}

TEST(FarColumns, AreFoundBeyond32Bits) {
  constexpr std::size_t kOrder = 20;
  constexpr std::size_t kLeading = std::size_t{1} << 28;
  constexpr std::size_t kBytes = kOrder * kLeading * sizeof(float);
  void* pages =
      mmap(nullptr, kBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  ASSERT_NE(pages, MAP_FAILED);
  const std::span array(static_cast<float*>(pages), kOrder * kLeading);
  for (const Layout layout : {Layout{Storage::full}, Layout{Storage::band, 1}, Layout{Storage::band, 18}}) {
    ExactSystem<float> system(kOrder, all_shapes().front(), layout);
    for (std::size_t j = 0; j < kOrder; ++j)
      std::copy_n(&system.entries[j * system.leading()], system.leading(), &array[j * kLeading]);
    system.layout.padding = kLeading - system.leading();
    system.view(array, [&](const auto& matrix) { (void)solve(matrix, Operation::none, system.b); });
    EXPECT_EQ(system.b, system.x);
  }
  munmap(pages, kBytes);
}

}  // namespace
}  // namespace trisafe::test
