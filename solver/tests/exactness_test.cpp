// Answers that doubles can hold exactly, and the smaller parts of complex entries.
#include <random>

#include "support.hpp"

namespace trisafe::test {
namespace {

using Double = std::complex<double>;

template <class T>
Stored<T> diagonal_system(const std::vector<T>& pivots, Shape shape, Layout layout) {
  Stored<T> system(pivots.size(), shape, layout);
  for (std::size_t j = 0; j < system.n; ++j) {
    for (std::size_t i = system.first_row(j); i <= system.last_row(j); ++i)
      system.entries[system.place(i, j)] = i == j ? pivots[j] : T{};
  }
  return system;
}

/// Calls `check(shape, layout)` on every target, for each of the solver's loops and directions.
template <class Check>
void for_each_loop(const Check& check) {
  for (const Layout layout :
       {Layout{}, Layout{Storage::band, 1}, Layout{Storage::band, 3}, Layout{Storage::band, 12}}) {
    for (const Shape shape : all_shapes()) {
      if (shape.diagonal == Diagonal::non_unit && shape.operation != Operation::conjugate_transpose)
        on_every_target([&] { check(shape, layout); });
    }
  }
}

template <class T>
class Exactness : public testing::Test {};
TYPED_TEST_SUITE(Exactness, AllTypes);

TYPED_TEST(Exactness, ANumberOverItselfIsOne) {
  using Limits = std::numeric_limits<Real<TypeParam>>;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> part(1, 2);
  std::vector<std::vector<TypeParam>> diagonals{{number<TypeParam>(7)},
                                                {number<TypeParam>(0.556 * Limits::max())}};
  for (int round = 0; round < 200; ++round) {
    std::vector<TypeParam>& pivots = diagonals.emplace_back(1 + round % 19);
    std::uniform_int_distribution<int> exponent(Limits::min_exponent - 20, Limits::max_exponent - 2);
    double size = std::ldexp(1, exponent(random));
    for (TypeParam& pivot : pivots) {
      if (round % 2 == 0) size = std::ldexp(1, exponent(random));
      pivot = number<TypeParam>(part(random) * size, round % 3 == 0 ? 0 : -part(random) * size);
    }
  }
  for_each_loop([&](Shape shape, Layout layout) {
    for (const std::vector<TypeParam>& pivots : diagonals) {
      auto x = pivots;
      ASSERT_EQ(diagonal_system(pivots, shape, layout).solve(x).scale, 1);
      ASSERT_EQ(x, std::vector<TypeParam>(x.size(), 1)) << pivots[0];
    }
  });
}

TEST(SmallerPart, OutlivesAFrameThatScalesDown) {
  for_each_loop([](Shape shape, Layout layout) {
    for (const Double lopsided : {Double(1e250, 1e-200), Double(-5e-324, 1e280)}) {
      for (const std::size_t n : {1, 2, 40}) {
        std::vector<Double> b(n, Double(1e250, 1e250));
        b[n / 2] = lopsided;
        auto x = b;
        ASSERT_EQ(diagonal_system(std::vector<Double>(n, 1), shape, layout).solve(x).scale, 1);
        ASSERT_EQ(x, b);
      }
    }
    std::vector<Double> x{1e240, {1e80, 1e-20}};
    ASSERT_EQ(diagonal_system<Double>({1e240, 1e240}, shape, layout).solve(x).scale, 1);
    ASSERT_EQ(x, (std::vector<Double>{1, {1e80 / 1e240, 1e-20 / 1e240}}));
  });
}

TEST(SmallerPart, OfAPivotShowsInTheQuotient) {
  for_each_loop([](Shape shape, Layout layout) {
    std::vector<Double> x{0x1p900};
    ASSERT_EQ(diagonal_system<Double>({{0x1p100, 0x1p-1070}}, shape, layout).solve(x).scale, 1);
    ASSERT_EQ(x[0], Double(0x1p800, -0x1p-370));
  });
}

// As in differentiation by a complex step: a real matrix solves the two parts of b apart.
TEST(SmallerPart, IsSolvedAsIfAloneByARealMatrix) {
  const auto lopsided = [](const std::vector<double>& parts) {
    std::vector<Double> entries(parts.size());
    std::transform(parts.begin(), parts.end(), entries.begin(),
                   [](double part) { return Double(part * 0x1p900, part * 0x1p-1000); });
    return entries;
  };
  const auto check = [&](Shape shape, Layout layout) {
    const ExactSystem<double> real(37, shape, layout);
    Stored<Double> system(real.n, shape, layout);
    std::copy(real.entries.begin(), real.entries.end(), system.entries.begin());
    auto x = lopsided(real.b);
    ASSERT_EQ(system.solve(x).scale, 1);
    ASSERT_EQ(x, lopsided(real.x));
    if (layout.storage != Storage::full) return;

    // The first column is zero, so that the others get as far as a panel.
    std::vector<Double> columns(12 * real.n);
    for (std::size_t k = 1; k < 12; ++k) std::copy_n(lopsided(real.b).begin(), real.n, &columns[k * real.n]);
    std::vector<Result<double>> results(12);
    const FullMatrix<Double> matrix(system.entries, real.n, shape.triangle);
    ASSERT_EQ(solve_columns(matrix, shape.operation, {columns, real.n, 12, real.n}, results), Status::solved);
    ASSERT_TRUE(std::equal(x.begin(), x.end(), &columns[11 * real.n]));
  };
  for_each_loop([&](Shape shape, Layout layout) {
    check(shape, layout.storage == Storage::packed ? Layout{Storage::full} : layout);
  });
}

}  // namespace
}  // namespace trisafe::test
