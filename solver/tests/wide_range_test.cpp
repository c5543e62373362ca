// Systems whose entries and solutions wander over the whole range and far beyond, at orders of many blocks.
//
// Up to a sign or a factor i in each row and column, the pivots and b are positive and the rest negative. So
// nothing cancels, and every entry of x must be right to a small multiple of the roundoff.
#include <random>

#include "support.hpp"

namespace trisafe::test {
namespace {

/// A number that is not negative, with no limit on its exponent.
struct Unbounded {
  double mantissa = 0;
  long exponent = 0;

  static Unbounded of(double value, long shift = 0) {
    int own = 0;
    const double fraction = std::frexp(value, &own);
    return {fraction, shift + own};
  }
  [[nodiscard]] double times_two_to(long shift) const {
    return std::ldexp(mantissa, static_cast<int>(std::clamp(exponent + shift, -9000L, 9000L)));
  }
  void add(Unbounded term) {
    if (term.mantissa == 0) return;
    const long top = mantissa == 0 ? term.exponent : std::max(exponent, term.exponent);
    *this = of(times_two_to(-top) + term.times_two_to(-top), top);
  }
};

template <class T>
class WideSystem : public Stored<T> {
 public:
  std::vector<T> b;
  std::vector<double> norms;

  WideSystem(std::size_t order, Shape chosen, Layout storage, std::mt19937& random)
      : Stored<T>(order, chosen, storage),
        b(order),
        norms(order),
        random_(random),
        x_(order),
        phases_(order) {
    const std::vector<int> rows = walk();
    const std::vector<int> columns = walk();
    const std::vector<int> pivots = walk();
    const int noise = pick({0, 0, 0, 30, kRange});
    const auto filled = static_cast<std::size_t>(pick({1, 2, 9, 1000, 1000}));
    const int sparseness = pick({1, 1, 2, 30});
    const int b_sparseness = pick({1, 20, 1000});
    const int singularity = pick({1'000'000, 1'000'000, 1'000'000, 40});
    const std::size_t first_b = one_in(4) ? random_() % order : 0;
    for (std::size_t step = 0; step < order; ++step) {
      const std::size_t i = unknown(step);
      const T phase = draw_phase();
      phases_[i] = draw_phase();
      const double side =
          step == first_b || one_in(b_sparseness) ? size(one_in(2) ? rows[step] : 0, noise) : 0;
      b[i] = phase * number<T>(side);
      Unbounded sum = Unbounded::of(singular_ ? 0 : side);
      for (std::size_t earlier = step - std::min(step, storage.bandwidth); earlier < step; ++earlier) {
        const std::size_t j = unknown(earlier);
        const double a = step - earlier <= filled && (step - earlier == 1 || one_in(sparseness))
                             ? size(rows[step] + columns[earlier], noise)
                             : 0;
        set(i, j, -phase / phases_[j] * number<T>(a));
        const Unbounded factor = Unbounded::of(a);
        sum.add(Unbounded::of(factor.mantissa * x_[j].mantissa, factor.exponent + x_[j].exponent));
      }
      if (chosen.diagonal == Diagonal::unit) phases_[i] = phase;
      const double pivot =
          one_in(singularity) ? 0 : size(rows[step] + columns[step] + pivots[step] / 8, noise);
      if (chosen.diagonal == Diagonal::non_unit) set(i, i, phase / phases_[i] * number<T>(pivot));
      finish_row(i, sum, chosen.diagonal == Diagonal::unit ? 1 : pivot);
    }
  }

  [[nodiscard]] bool singular() const { return singular_; }

  /// Whether x is the solution times a power of two, which is `exponent` if that is given.
  [[nodiscard]] testing::AssertionResult is_solved_by(const std::vector<T>& x,
                                                      std::optional<long> exponent) const {
    const auto larger = [](T p, T q) { return std::abs(p) < std::abs(q); };
    const auto top = static_cast<std::size_t>(std::max_element(x.begin(), x.end(), larger) - x.begin());
    if (!exponent && (x[top] == T{} || x_[top].mantissa == 0))
      return testing::AssertionFailure() << "no direction";
    const long shift =
        exponent ? *exponent : std::lround(std::log2(std::abs(x[top]) / x_[top].mantissa)) - x_[top].exponent;
    const T turn = singular_ ? null_phase_ : T{1};
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double right = x_[i].times_two_to(shift);
      const double error = std::abs(std::complex<double>(x[i] * turn / phases_[i]) - right);
      if (!(error <= kTolerance * right + 2.0 * Limits::denorm_min())) {
        return testing::AssertionFailure() << "x(" << i << ") is " << x[i] << ", not of size " << right;
      }
    }
    return testing::AssertionSuccess();
  }

 private:
  using Limits = std::numeric_limits<Real<T>>;
  static constexpr int kRange = Limits::max_exponent;
  /// One rounding to T, and n^2 roundings of doubles for n up to 300.
  static constexpr double kTolerance = Limits::epsilon() + 1e-11;

  bool one_in(int count) { return random_() % count == 0; }
  int pick(std::initializer_list<int> choices) { return choices.begin()[random_() % choices.size()]; }
  int within(int reach) { return static_cast<int>(random_() % (2 * reach + 1)) - reach; }

  T draw_phase() {
    const double sign = one_in(2) ? 1 : -1;
    return std::is_floating_point_v<T> || one_in(2) ? number<T>(sign) : number<T>(0, sign);
  }

  /// Exponents, one for each step: level, drifting, or with jumps.
  std::vector<int> walk() {
    const int reach = pick({0, kRange / 8, kRange / 2, kRange});
    const int drift = within(pick({0, 2, kRange / 40}));
    const int jumpiness = pick({3, 25, 1000});
    std::vector<int> exponents(this->n);
    int current = within(reach);
    for (int& exponent : exponents) exponent = current = one_in(jumpiness) ? within(reach) : current + drift;
    return exponents;
  }

  double size(int exponent, int noise) {
    const int limited =
        std::clamp(exponent + within(noise), Limits::min_exponent - Limits::digits, kRange - 1);
    return static_cast<Real<T>>(std::ldexp(1 + static_cast<double>(random_() % 1024) / 1024, limited));
  }

  [[nodiscard]] std::size_t unknown(std::size_t step) const {
    return this->upper() == (this->shape.operation != Operation::none) ? step : this->n - 1 - step;
  }

  /// Entry (i, j) of op(A).
  void set(std::size_t i, std::size_t j, T value) {
    if (this->shape.operation != Operation::none) std::swap(i, j);
    const bool conjugated = this->shape.operation == Operation::conjugate_transpose;
    this->entries[this->place(i, j)] = conjugated ? number<T>(std::real(value), -std::imag(value)) : value;
    if (i != j) norms[j] += std::abs(value);
  }

  void finish_row(std::size_t i, Unbounded sum, double pivot) {
    if (pivot == 0) {
      std::fill(x_.begin(), x_.end(), Unbounded{});
      x_[i] = Unbounded::of(1);
      null_phase_ = phases_[i];
      singular_ = true;
      return;
    }
    const Unbounded divisor = Unbounded::of(pivot);
    x_[i] = Unbounded::of(sum.mantissa / divisor.mantissa, sum.exponent - divisor.exponent);
  }

  std::mt19937& random_;
  std::vector<Unbounded> x_;
  std::vector<T> phases_;
  T null_phase_{1};
  bool singular_ = false;
};

template <class T>
class WideRange : public testing::Test {
 protected:
  /// TRISAFE_WIDE_CASES asks for a longer run.
  template <class Check>
  static void for_each_system(const Check& check) {
    const char* asked = std::getenv("TRISAFE_WIDE_CASES");
    const std::vector<Layout> layouts = all_layouts();
    for (unsigned seed = 0; seed < (asked != nullptr ? std::stoul(asked) : 400) && !HasFailure(); ++seed) {
      SCOPED_TRACE(seed);
      std::mt19937 random(seed);
      const std::size_t n = 1 + random() % (seed % 16 == 0 ? 300 : 70);
      const Layout layout = layouts[random() % (seed % 3 == 0 ? 2 : layouts.size())];
      const Shape shape = all_shapes()[random() % 12];
      WideSystem<T> system(n, shape, layout, random);
      check(system, random);
    }
  }
};
TYPED_TEST_SUITE(WideRange, AllTypes);

TYPED_TEST(WideRange, EveryEntryAndNormIsRightInBothForms) {
  using Limits = std::numeric_limits<Real<TypeParam>>;
  this->for_each_system([](const WideSystem<TypeParam>& system, std::mt19937& /*random*/) {
    on_every_target([&] {
      auto x = system.b;
      const ExponentResult result = system.solve_with_exponent(x);
      ASSERT_EQ(result.status == Status::singular, system.singular());
      ASSERT_TRUE(system.is_solved_by(x, system.singular() ? std::nullopt : std::optional(result.exponent)));

      x = system.b;
      std::vector<Real<TypeParam>> norms(system.n);
      const double scale = system.solve(x, {.column_norms = norms}).scale;
      ASSERT_TRUE(system.is_solved_by(x, scale == 0 ? std::nullopt : std::optional(std::ilogb(scale))));
      for (std::size_t j = 0; j < system.n; ++j) {
        const double right = std::min<double>(system.norms[j], Limits::max());
        ASSERT_NEAR(std::min(norms[j], Limits::max()), right, 600 * Limits::epsilon() * right) << j;
      }
    });
  });
}

// Two unknowns of an identity matrix are coupled, with pivots, coefficient and b from all over the range. The
// product can then overflow or lose digits although both entries of x are ordinary numbers.
TYPED_TEST(WideRange, AProductThatLeavesTheRangeKeepsItsDigits) {
  using Limits = std::numeric_limits<Real<TypeParam>>;
  std::mt19937 random(1);
  const auto draw = [&] {
    constexpr int kMost = Limits::max_exponent - 4;
    const double fraction = 1 + static_cast<double>(random() % 1000) / 1000;
    return static_cast<Real<TypeParam>>(
        std::ldexp(fraction, static_cast<int>(random() % (2 * kMost)) - kMost));
  };
  for (int round = 0; round < 20'000 && !this->HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const std::size_t n = 2 + random() % 17;
    const Shape shape{Triangle::upper, round % 2 == 0 ? Operation::none : Operation::transpose,
                      Diagonal::non_unit};
    Stored<TypeParam> system(n, shape, {.storage = round % 4 < 2 ? Storage::packed : Storage::full});
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = 0; i <= j; ++i)
        system.entries[system.place(i, j)] = number<TypeParam>(i == j ? 1 : 0);
    }
    const std::size_t first = round % 2 == 0 ? n - 1 : 0;
    const std::size_t last = n - 1 - first;
    const std::array<Real<TypeParam>, 4> drawn{draw(), draw(), draw(), draw()};
    const auto [side, first_pivot, coefficient, last_pivot] = drawn;
    system.entries[system.place(first, first)] = first_pivot;
    system.entries[system.place(0, n - 1)] = -coefficient;
    system.entries[system.place(last, last)] = last_pivot;
    std::vector<TypeParam> x(n, side);
    x[last] = 0;

    const long exponent = system.solve_with_exponent(x).exponent;
    Unbounded right = Unbounded::of(1);
    for (std::size_t k = 0; k < drawn.size(); ++k) {
      const Unbounded factor = Unbounded::of(drawn[k]);
      right = k % 2 == 0 ? Unbounded::of(right.mantissa * factor.mantissa, right.exponent + factor.exponent)
                         : Unbounded::of(right.mantissa / factor.mantissa, right.exponent - factor.exponent);
    }
    const double expected = right.times_two_to(exponent);
    ASSERT_NEAR(std::real(x[last]), expected, 16 * Limits::epsilon() * expected + 2.0 * Limits::denorm_min());
  }
}

// The solver judges such a system by its ends, so one unknown in the middle may be far out of line.
TYPED_TEST(WideRange, SteeplyGradedUnknownsAreExact) {
  constexpr int kRange = std::numeric_limits<Real<TypeParam>>::max_exponent;
  std::mt19937 random(1);
  for (int round = 0; round < 2000 && !this->HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const std::size_t n = 3 + random() % 40;
    Shape shape = all_shapes()[random() % 12];
    shape.diagonal = Diagonal::non_unit;
    ExactSystem<TypeParam> system(n, shape, all_layouts()[random() % all_layouts().size()]);
    const int end = (round % 2 == 0 ? 7 : -7) * kRange / 10;
    const auto unit = [&](std::size_t j) {
      const int graded = end - 2 * end * static_cast<int>(j) / static_cast<int>(n - 1);
      return std::ldexp(Real<TypeParam>{1}, round % 3 == 0 && j == n / 2 ? kRange - 6 : graded);
    };
    for (std::size_t j = 0; j < n; ++j) {
      system.x[j] /= unit(j);
      for (std::size_t i = system.first_row(j); i <= system.last_row(j); ++i)
        system.entries[system.place(i, j)] *= unit(shape.operation == Operation::none ? j : i);
    }
    on_every_target([&] {
      auto x = system.b;
      ASSERT_EQ(system.solve(x).scale, 1);
      ASSERT_EQ(x, system.x);
    });
  }
}

// A bidiagonal solution leaves frame after frame, and the solver passes over the zeros away from the
// diagonal. One more entry there must show in its column's norm, and a NaN in the status.
TYPED_TEST(WideRange, ALoneEntryAmongZerosIsNotMissed) {
  constexpr int kDecay = 60;
  std::mt19937 random(1);
  for (int round = 0; round < 600 && !this->HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const std::size_t n = 120 + random() % 24;
    const std::size_t reach = round % 3 == 0 ? n - 1 : 48 + random() % 24;
    Shape shape = all_shapes()[random() % 12];
    shape.diagonal = Diagonal::non_unit;
    Stored<TypeParam> system(n, shape,
                             round % 3 == 0 ? all_layouts()[round % 2] : Layout{Storage::band, reach});
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = system.first_row(j); i <= system.last_row(j); ++i)
        system.entries[system.place(i, j)] =
            number<TypeParam>(i == j ? std::ldexp(1, kDecay) : (i + 1 == j || j + 1 == i ? -1 : 0));
    }
    const bool forward = system.upper() == (shape.operation != Operation::none);
    const auto unknown = [&](std::size_t step) { return forward ? step : n - 1 - step; };
    const std::size_t distance = random() % 2 == 0 ? reach - random() % 10 : 2 + random() % (reach - 1);
    const std::size_t from = random() % (n - distance);
    const std::size_t one = unknown(from);
    const std::size_t other = unknown(from + distance);
    const std::size_t column = system.upper() ? std::max(one, other) : std::min(one, other);
    system.entries[system.place(one + other - column, column)] = -1;

    std::vector<TypeParam> x(n);
    x[unknown(0)] = 1;
    std::vector<Real<TypeParam>> norms(n);
    on_every_target([&] {
      auto solved = x;
      ASSERT_EQ(system.solve(solved, {.column_norms = norms}).scale, 1);
      ASSERT_EQ(norms[column], 2);
      auto& lone = system.entries[system.place(one + other - column, column)];
      lone = number<TypeParam>(NAN);
      solved = x;
      ASSERT_EQ(system.solve(solved).status, Status::non_finite_input);
      lone = -1;
    });
  }
}

TYPED_TEST(WideRange, ANonFiniteEntryIsReportedWhereverItIs) {
  this->for_each_system([](WideSystem<TypeParam>& system, std::mt19937& random) {
    const std::size_t j = random() % system.n;
    const std::size_t i = system.first_row(j) + random() % (system.last_row(j) - system.first_row(j) + 1);
    const bool in_b = random() % 8 == 0 || (i == j && system.shape.diagonal == Diagonal::unit);
    const double bad = random() % 2 == 0 ? NAN : HUGE_VAL;
    (in_b ? system.b[j] : system.entries[system.place(i, j)]) =
        std::is_floating_point_v<TypeParam> || random() % 2 == 0 ? number<TypeParam>(bad)
                                                                 : number<TypeParam>(0, bad);
    on_every_target([&] {
      auto x = system.b;
      ASSERT_EQ(system.solve(x).status, Status::non_finite_input);
    });
  });
}

}  // namespace
}  // namespace trisafe::test
