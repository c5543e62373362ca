#include "support.hpp"

namespace trisafe::test {
namespace {

template <class T>
class DefaultMethod : public testing::Test {
 protected:
  using Limits = std::numeric_limits<Real<T>>;

  /// x(i + 1) = 2^step x(i), from b = e1.
  static std::vector<T> growing(std::size_t n, int step) {
    std::vector<T> entries;
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = j; i < n; ++i)
        entries.push_back(number<T>(i == j ? 1 : i == j + 1 ? -std::ldexp(1, step) : 0));
    }
    return entries;
  }
};
TYPED_TEST_SUITE(DefaultMethod, AllTypes);

TYPED_TEST(DefaultMethod, SolvesEveryShapeAndTailLengthOnEveryTarget) {
  for (const Layout layout : all_layouts()) {
    for (const Shape shape : all_shapes()) {
      for (const std::size_t n : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 61, 134}) {
        const ExactSystem<TypeParam> system(n, shape, layout);
        on_every_target([&] {
          std::vector<Real<TypeParam>> norms(n);
          for (const bool with_norms : {false, true}) {
            auto x = system.b;
            const auto result = system.solve(x, {.column_norms = std::span(norms).first(with_norms ? n : 0)});
            ASSERT_EQ(result.status, Status::solved);
            ASSERT_EQ(result.scale, 1);
            ASSERT_TRUE(x == system.x) << "n = " << n << ", bandwidth " << layout.bandwidth;
          }
          ASSERT_EQ(norms, system.norms);
        });
      }
    }
  }
}

TYPED_TEST(DefaultMethod, TellsScaledFromScaleUnderflowed) {
  const int range = TestFixture::Limits::max_exponent;
  for (const std::size_t n : {3, 6}) {
    const auto entries = this->growing(n, range * 3 / 4);
    std::vector<TypeParam> x(n);
    x[0] = 1;
    const auto result = solve<TypeParam>({entries, Triangle::lower}, Operation::none, x);
    EXPECT_EQ(result.status, n == 3 ? Status::scaled : Status::scale_underflowed);
    EXPECT_EQ(result.scale, n == 3 ? std::ldexp(1.0, range - 3 - range * 3 / 2) : 0);
    EXPECT_EQ(x.back(), number<TypeParam>(std::ldexp(1, range - 3)));
  }
}

TYPED_TEST(DefaultMethod, NamesTheFirstZeroPivotAndReturnsANullVector) {
  const std::vector<TypeParam> entries{2, 4, 0, 1, 1, 1, 1, 1, 1, 0};
  std::vector<TypeParam> x(4, 1);
  const auto result = solve<TypeParam>({entries}, Operation::none, x);
  EXPECT_EQ(result.status, Status::singular);
  EXPECT_EQ(result.scale, 0);
  EXPECT_EQ(result.zero_pivot, 1);
  EXPECT_EQ(x, (std::vector<TypeParam>{-2, 1, 0, 0}));
}

TYPED_TEST(DefaultMethod, ReportsANonFiniteEntryWhereverItIs) {
  on_every_target([] {
    for (const Shape shape : all_shapes()) {
      if (shape.diagonal == Diagonal::unit) continue;
      const ExactSystem<TypeParam> clean(9, shape);
      for (std::size_t place = 0; place < clean.entries.size() + 9; ++place) {
        auto system = clean;
        // Zeros in b and on the diagonal are what could hide it.
        std::vector<TypeParam> x(9);
        system.entries[place % 2 == 0 ? 0 : system.entries.size() - 1] = 0;
        (place < 9 ? x[place] : system.entries[place - 9]) = TestFixture::Limits::infinity();
        ASSERT_EQ(solve(system.matrix(), shape.operation, x).status, Status::non_finite_input) << place;
        ASSERT_TRUE(std::isnan(std::real(x[4])));
      }
    }
  });
}

TYPED_TEST(DefaultMethod, RefusesShortSpansAndWritesNothing) {
  const ExactSystem<TypeParam> system(5, all_shapes().front());
  auto x = system.b;
  std::vector<Real<TypeParam>> norms(4);
  std::vector<std::byte> workspace(workspace_bytes<TypeParam>(5) - 1);
  const PackedMatrix<TypeParam> cut{std::span(system.entries).first(14)};
  EXPECT_EQ(solve(cut, Operation::none, x).status, Status::invalid_argument);
  EXPECT_EQ(solve(system.matrix(), Operation::none, x, {.column_norms = norms}).status,
            Status::invalid_argument);
  EXPECT_EQ(solve(system.matrix(), Operation::none, x, {.workspace = workspace}).status,
            Status::invalid_argument);
  EXPECT_EQ(solve_classic(system.matrix(), Operation::none, x, norms).status, Status::invalid_argument);
  EXPECT_EQ(x, system.b);
}

TYPED_TEST(DefaultMethod, ExponentFormKeepsAnyGrowthAndAnyDecay) {
  const int top = TestFixture::Limits::max_exponent - 3;
  const auto entries = this->growing(101, 100);
  std::vector<TypeParam> x(101);
  x[0] = 1;
  auto result = solve_with_exponent<TypeParam>({entries, Triangle::lower}, Operation::none, x);
  EXPECT_EQ(result.status, Status::scaled);
  EXPECT_EQ(result.exponent, top - 10000);
  EXPECT_EQ(x.back(), number<TypeParam>(std::ldexp(1, top)));

  const std::vector<TypeParam> pivot{number<TypeParam>(std::ldexp(1, top))};
  x = {number<TypeParam>(std::ldexp(1.5, -top))};
  result = solve_with_exponent<TypeParam>({pivot}, Operation::none, x);
  EXPECT_EQ(result.exponent, 3 * top);
  EXPECT_EQ(x[0], number<TypeParam>(std::ldexp(1.5, top)));
}

TYPED_TEST(DefaultMethod, ScaleFormKeepsWhatVanishesAndThenGrowsBack) {
  // x falls from 1 to 2^-2400 and comes back.
  constexpr std::size_t kOrder = 41;
  std::vector<TypeParam> entries;
  for (std::size_t j = 0; j < kOrder; ++j) {
    for (std::size_t i = j; i < kOrder; ++i)
      entries.push_back(number<TypeParam>(i == j ? 1 : i == j + 1 ? (j < 20 ? -0x1p-120 : -0x1p120) : 0));
  }
  std::vector<TypeParam> x(kOrder);
  x[0] = 1;
  EXPECT_EQ(solve<TypeParam>({entries, Triangle::lower}, Operation::none, x).status, Status::solved);
  EXPECT_EQ(x[20], TypeParam{});
  EXPECT_EQ(x.back(), TypeParam{1});
}

TYPED_TEST(DefaultMethod, ExponentFormKeepsWhatVanishesAndThenGrowsBack) {
  // Each x(i + 1) is 2^-120 or 2^120 times x(i). The second system starts afresh after a long growth, from a
  // right-hand side that is by then negligible.
  constexpr std::size_t kOrder = 31;
  for (const bool restart : {false, true}) {
    std::vector<TypeParam> entries;
    for (std::size_t j = 0; j < kOrder; ++j) {
      const double factor = restart ? (j == 12 ? 0 : -0x1p120) : (j < 14 ? -0x1p-120 : -0x1p120);
      for (std::size_t i = j; i < kOrder; ++i)
        entries.push_back(number<TypeParam>(i == j ? 1 : i == j + 1 ? factor : 0));
    }
    std::vector<TypeParam> x(kOrder);
    x[0] = 1;
    x[13] = restart ? 1 : 0;
    const int top = TestFixture::Limits::max_exponent - 3;
    EXPECT_EQ(solve_with_exponent<TypeParam>({entries, Triangle::lower}, Operation::none, x).exponent,
              top - (restart ? 17 : 2) * 120);
    EXPECT_EQ(x.back(), number<TypeParam>(std::ldexp(1, top)));
  }
}

TYPED_TEST(DefaultMethod, ExponentIsZeroWhenTheSolutionFits) {
  const ExactSystem<TypeParam> system(7, all_shapes().back());
  auto x = system.b;
  const auto result = solve_with_exponent(system.matrix(), system.shape.operation, x);
  EXPECT_EQ(result.status, Status::solved);
  EXPECT_EQ(result.exponent, 0);
  EXPECT_EQ(x, system.x);
}

TYPED_TEST(DefaultMethod, ClassicMethodAgreesWithComputedOrGivenNorms) {
  for (const Layout layout : all_layouts()) {
    for (const Shape shape : all_shapes()) {
      const ExactSystem<TypeParam> system(9, shape, layout);
      std::vector<Real<TypeParam>> norms(9);
      for (const Norms source : {Norms::compute, Norms::given}) {
        auto x = system.b;
        EXPECT_EQ(system.solve_classic(x, norms, source).status, Status::solved);
        EXPECT_EQ(x, system.x);
        EXPECT_EQ(norms, system.norms);
      }
    }
  }
}

}  // namespace
}  // namespace trisafe::test
