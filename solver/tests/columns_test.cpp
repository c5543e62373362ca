#include <cstring>

#include "columns/panel_space.hpp"
#include "common/methods.hpp"
#include "support.hpp"

namespace trisafe::test {
namespace {

template <class T>
class ManyColumns : public testing::Test {
 protected:
  static constexpr std::size_t kGap = 2;
  static constexpr double kUntouched = 77;

  /// Column k is (k mod 5 - 2) b, so that every fifth is zero.
  struct Sides {
    std::size_t n;
    std::size_t count;
    std::vector<T> entries;

    Sides(const std::vector<T>& b, std::size_t columns)
        : n(b.size()), count(columns), entries(columns * (n + kGap), number<T>(kUntouched)) {
      for (std::size_t k = 0; k < count; ++k) {
        for (std::size_t i = 0; i < n; ++i)
          column(k)[i] = b[i] * static_cast<Real<T>>(static_cast<int>(k % 5) - 2);
      }
    }
    std::span<T> column(std::size_t k) { return std::span(entries).subspan(k * (n + kGap), n); }
    Columns<T> view() { return {entries, n, count, n + kGap}; }
  };

  static ExactSystem<T> exact(std::size_t n, Shape shape) {
    return {n, shape, {.storage = Storage::full, .padding = 1}};
  }
  static FullMatrix<T> matrix(const ExactSystem<T>& system) {
    return {system.entries, system.leading(), system.shape.triangle, system.shape.diagonal};
  }
  static bool same_bits(std::span<const T> a, std::span<const T> b) {
    return std::memcmp(a.data(), b.data(), a.size_bytes()) == 0;
  }
};
TYPED_TEST_SUITE(ManyColumns, AllTypes);

TYPED_TEST(ManyColumns, ExactSystemsComeOutExactlyAroundEveryBlockSize) {
  using Sides = typename TestFixture::Sides;
  const std::pair<std::size_t, std::size_t> sizes[] = {{0, 3},    {5, 0},   {1, 1},    {16, 17},
                                                       {17, 130}, {23, 66}, {47, 16},  {49, 21},
                                                       {96, 18},  {97, 17}, {199, 16}, {301, 17}};
  for (std::size_t k = 0; k < 3 * std::size(sizes); ++k) {
    const auto [n, count] = sizes[k / 3];
    const auto system = this->exact(n, all_shapes()[k * 5 % 12]);
    on_every_target([&, n = n, count = count] {
      Sides x(system.b, count);
      std::vector<Result<Real<TypeParam>>> results(count, {Status::singular});
      std::vector<Real<TypeParam>> norms(n, -1);
      std::vector<std::byte> workspace(workspace_bytes_for_columns<TypeParam>(n, count) + 1, std::byte{0xff});
      ASSERT_EQ(solve_columns(this->matrix(system), system.shape.operation, x.view(), results,
                              {norms, std::span(workspace).subspan(1)}),
                Status::solved);
      EXPECT_EQ(x.entries, Sides(system.x, count).entries) << n << " by " << count;
      EXPECT_EQ(norms, system.norms);
      for (const auto& result : results) EXPECT_TRUE(result.status == Status::solved && result.scale == 1);
    });
  }
}

TYPED_TEST(ManyColumns, APanelTakesOrdinaryColumnsAndLeavesTheOthersAsTheyCame) {
  using T = TypeParam;
  const auto system = this->exact(40, {Triangle::lower, Operation::none, Diagonal::non_unit});
  on_every_target([&] {
    typename TestFixture::Sides x(system.b, 20);
    x.column(3)[39] = number<T>(NAN);
    x.column(9)[0] = number<T>(HUGE_VAL);
    auto given = x;
    std::vector<std::byte> workspace(workspace_bytes_for_columns<T>(40, 20));
    detail::panel_method<T>({this->matrix(system), Operation::none, 40}, x.view(), workspace.data(),
                            detail::Form::scale);
    const detail::PanelColumns& outcome = *detail::PanelSpace<T>(workspace.data(), 40, 20).columns;
    for (std::size_t k = 0; k < 20; ++k) {
      EXPECT_EQ(outcome.exponents[k], k == 3 || k == 9 ? std::nullopt : std::optional<std::int64_t>(0)) << k;
      EXPECT_TRUE(outcome.exponents[k] || this->same_bits(x.column(k), given.column(k)));
    }
  });
}

// Every product is by a power of two, so the two ways must agree to the bit.
TYPED_TEST(ManyColumns, EachColumnIsWhatItWouldBeAlone) {
  using T = TypeParam;
  using Limits = std::numeric_limits<Real<T>>;
  constexpr std::size_t kOrder = 60;
  constexpr std::size_t kCount = 2 * kOrder;
  for (const double growth : {1.0, 0x1p4, 0x1p40, 0x1p-40}) {
    std::vector<T> a(kOrder * kOrder);
    for (std::size_t j = 0; j < kOrder; ++j) a[j + j * kOrder] = 1;
    for (std::size_t j = 1; j < kOrder; ++j) a[j - 1 + j * kOrder] = number<T>(-growth);
    const FullMatrix<T> upper(a, kOrder);
    typename TestFixture::Sides x(std::vector<T>(kOrder), kCount);
    const Real<T> sizes[] = {1, Limits::max() / 2, Limits::denorm_min(), 3, Limits::quiet_NaN(),
                             0, Limits::min()};
    for (std::size_t k = 0; k < kCount; ++k) x.column(k)[k % kOrder] = sizes[k % 7];
    auto alone = x;
    auto with_exponent = x;
    auto alone_with_exponent = x;
    std::vector<Result<Real<T>>> results(kCount);
    std::vector<ExponentResult> exponents(kCount);
    EXPECT_EQ(solve_columns(upper, Operation::none, x.view(), results), Status::non_finite_input);
    EXPECT_EQ(solve_columns_with_exponent(upper, Operation::none, with_exponent.view(), exponents),
              Status::non_finite_input);
    for (std::size_t k = 0; k < kCount; ++k) {
      const auto own = solve(upper, Operation::none, alone.column(k));
      const auto own_exponent = solve_with_exponent(upper, Operation::none, alone_with_exponent.column(k));
      // The last resort, which the next test has.
      if (own.status == Status::scale_underflowed && results[k].scale == Limits::denorm_min()) continue;
      EXPECT_TRUE(results[k].status == own.status && results[k].scale == own.scale) << growth << ", " << k;
      EXPECT_TRUE(exponents[k].status == own_exponent.status &&
                  exponents[k].exponent == own_exponent.exponent);
      if (own.status == Status::non_finite_input) {
        EXPECT_TRUE(std::isnan(std::real(x.column(k)[0])));
        continue;
      }
      EXPECT_TRUE(std::ranges::equal(x.column(k), alone.column(k))) << growth << ", " << k;
      EXPECT_TRUE(std::ranges::equal(with_exponent.column(k), alone_with_exponent.column(k)));
    }
  }
}

TEST(ManyColumnsInSingle, KeepAScaleAsFarAsTheRangeAllows) {
  const float a[] = {0x1p-149F};
  float x[] = {0x1p125F, 0x1p127F};
  Result<float> results[2];
  EXPECT_EQ(solve_columns(FullMatrix<float>(a, 1), Operation::none, {x, 1, 2, 1}, results),
            Status::scale_underflowed);
  EXPECT_TRUE(results[0].scale == 0x1p-149F && x[0] == 0x1p125F && results[1].scale == 0);
}

TYPED_TEST(ManyColumns, AZeroPivotGivesEveryColumnANullVector) {
  auto system = this->exact(20, {Triangle::upper, Operation::none, Diagonal::non_unit});
  system.entries[system.place(0, 0)] = 0;
  typename TestFixture::Sides x(system.b, 20);
  std::vector<ExponentResult> results(20);
  EXPECT_EQ(solve_columns_with_exponent(this->matrix(system), Operation::none, x.view(), results),
            Status::singular);
  for (std::size_t k = 0; k < 20; ++k) {
    EXPECT_EQ(results[k].status, Status::singular);
    EXPECT_EQ(x.column(k)[0], TypeParam{1});
    EXPECT_EQ(std::ranges::count(x.column(k), TypeParam{}), 19);
  }
}

TYPED_TEST(ManyColumns, ShortSpansAreRefusedWithNothingWritten) {
  const auto system = this->exact(20, all_shapes()[0]);
  typename TestFixture::Sides x(system.b, 20);
  const auto given = x.entries;
  std::vector<ExponentResult> results(20);
  std::vector<std::byte> workspace(workspace_bytes_for_columns<TypeParam>(20, 20) - 1);
  const auto refuses = [&](const Columns<TypeParam>& view, std::size_t count,
                           const Options<TypeParam>& options = {}) {
    return solve_columns_with_exponent(this->matrix(system), Operation::none, view,
                                       std::span(results).first(count), options) == Status::invalid_argument;
  };
  EXPECT_TRUE(refuses(x.view(), 19));
  EXPECT_TRUE(refuses({x.entries, 20, 20, 19}, 20));
  EXPECT_TRUE(refuses({x.entries, 20, 20, SIZE_MAX / 4}, 20));
  EXPECT_TRUE(refuses({std::span(x.entries).first(19 * 22 + 19), 20, 20, 22}, 20));
  EXPECT_TRUE(refuses(x.view(), 20, {.workspace = workspace}));
  EXPECT_EQ(x.entries, given);
  EXPECT_FALSE(refuses({std::span(x.entries).first(19 * 22 + 20), 20, 20, 22}, 20));
  EXPECT_EQ(workspace_bytes_for_columns<TypeParam>(1000, 128),
            workspace_bytes_for_columns<TypeParam>(1000, SIZE_MAX));
}

TEST(ManyColumnsInC, TakeTheArgumentsOfLapack) {
  const double a[] = {1, NAN, 0x1p971, 1};
  double x[] = {1, 0, 77, 1, 1, 77};
  double scales[2];
  double norms[2];
  EXPECT_EQ(trisafe_dlatrs3('U', 'N', 'N', 'N', 2, -1, a, 1, x, 1, scales, norms), -6);
  EXPECT_EQ(trisafe_dlatrs3('U', 'N', 'N', 'N', 2, 2, a, 1, x, 1, scales, norms), -8);
  EXPECT_EQ(trisafe_dlatrs3('U', 'N', 'N', 'N', 2, 2, a, 2, x, 1, scales, norms), -10);
  EXPECT_EQ(trisafe_dlatrs3('U', 'N', 'N', 'N', 2, 2, a, 2, x, 3, scales, norms), 0);
  EXPECT_EQ(std::vector(x, x + 6), (std::vector<double>{1, 0, 77, -0x1p511, 0x1p-460, 77}));
  EXPECT_TRUE(scales[0] == 1 && scales[1] == 0x1p-460 && norms[1] == 0x1p971);

  double y[] = {0, 0x1p100, NAN, 1};
  std::int64_t exponents[2];
  EXPECT_EQ(trisafe_dlatrs3_exponent('U', 'N', 'N', 'Y', 2, 2, a, 2, y, 2, exponents, norms),
            TRISAFE_NON_FINITE_INPUT);
  EXPECT_TRUE(exponents[0] == -50 && y[0] == -0x1p1021 && std::isnan(y[3]));
}

}  // namespace
}  // namespace trisafe::test
