// What the solver must not depend on or disturb: modes, traps, threads, alignment, neighbouring memory, the
// heap.
#include <sys/mman.h>
#include <trisafe/trisafe.h>

#include <atomic>
#include <cfenv>
#include <cstring>
#include <random>
#include <thread>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "support.hpp"

namespace {
std::atomic<int> allocations = 0;
bool heap_is_full = false;
}  // namespace

// The linker sends the solver's calls of malloc here.
// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" void* __real_malloc(std::size_t bytes);
extern "C" void* __wrap_malloc(std::size_t bytes) {
  ++allocations;
  return heap_is_full ? nullptr : __real_malloc(bytes);
}
// NOLINTEND(bugprone-reserved-identifier)

namespace trisafe::test {
namespace {

template <class T>
class Environment : public testing::Test {
 protected:
  /// Entries anywhere from subnormal to huge.
  static std::vector<ExactSystem<T>> wild_systems() {
    using Limits = std::numeric_limits<Real<T>>;
    std::mt19937 random(1);
    const auto part = [&] {
      const int exponent =
          Limits::max_exponent - 1 - static_cast<int>(random() % (2 * Limits::max_exponent + 16));
      return std::ldexp(1 + static_cast<double>(random() % 1000) / 1001, exponent);
    };
    std::vector<ExactSystem<T>> systems;
    for (std::size_t k = 0; k < 600; ++k) {
      auto& system = systems.emplace_back(1 + k % 11, all_shapes()[k % 12], all_layouts()[k % 5]);
      for (T& entry : system.entries) entry = random() % 40 == 0 ? T{} : number<T>(part(), -part());
      for (T& entry : system.b) entry = number<T>(part(), part());
    }
    for (const Shape shape : all_shapes()) {
      auto& system = systems.emplace_back(kPanelOrder, shape, Layout{Storage::full});
      for (T& entry : system.b) entry = number<T>(part(), part());
    }
    return systems;
  }

  static constexpr std::size_t kPanelOrder = 18;

  /// Everything that all three forms return, as bytes. No arithmetic is done here.
  static std::string answers(const std::vector<ExactSystem<T>>& systems) {
    std::string bytes;
    const auto keep = [&](const auto* values, std::size_t count) {
      bytes.append(reinterpret_cast<const char*>(values), count * sizeof(*values));
    };
    for (const auto& system : systems) {
      std::vector<Real<T>> norms(system.b.size());
      std::vector<T> x[3] = {system.b, system.b, system.b};
      const Real<T> scales[2] = {system.solve(x[0], {.column_norms = norms}).scale,
                                 system.solve_classic(x[1], norms).scale};
      const auto exponent = system.solve_with_exponent(x[2]).exponent;
      for (const auto& each : x) keep(each.data(), each.size());
      keep(scales, 2);
      keep(&exponent, 1);
      keep(norms.data(), norms.size());
      if (system.n != kPanelOrder) continue;
      std::vector<T> columns(kPanelOrder * kPanelOrder);
      for (std::size_t k = 1; k < kPanelOrder; ++k) columns[k + k * kPanelOrder] = system.b[k];
      std::vector<Result<Real<T>>> results(kPanelOrder);
      (void)solve_columns(
          FullMatrix<T>(system.entries, kPanelOrder, system.shape.triangle, system.shape.diagonal),
          system.shape.operation, {columns, kPanelOrder, kPanelOrder, kPanelOrder}, results);
      keep(columns.data(), columns.size());
      for (const auto& result : results) keep(&result.scale, 1);
    }
    return bytes;
  }
};
TYPED_TEST_SUITE(Environment, AllTypes);

TYPED_TEST(Environment, RoundingModeChangesNothingAndIsRestored) {
  const auto systems = this->wild_systems();
  const std::string expected = this->answers(systems);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    const std::string got = this->answers(systems);
    const int after = std::fegetround();
    std::fesetround(FE_TONEAREST);
    EXPECT_TRUE(got == expected);
    EXPECT_EQ(after, mode);
  }
}

#if defined(__x86_64__)
TYPED_TEST(Environment, FlushModesChangeNothingAndAreRestored) {
  const auto systems = this->wild_systems();
  const std::string expected = this->answers(systems);
  for (const unsigned mode : {0x9f80U, 0x1fc0U, 0x9fc0U, 0x1fbfU}) {
    _mm_setcsr(mode);
    const std::string got = this->answers(systems);
    const unsigned after = _mm_getcsr();
    _mm_setcsr(0x1f80);
    EXPECT_TRUE(got == expected);
    EXPECT_EQ(after, mode);
  }
}
#endif

TYPED_TEST(Environment, FiniteInputNeverTrapsOrLeavesFlags) {
  const auto systems = this->wild_systems();
  const std::string expected = this->answers(systems);
  constexpr int kTraps = FE_OVERFLOW | FE_INVALID | FE_DIVBYZERO;
  std::feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(kTraps);
  const std::string got = this->answers(systems);
  const int raised = std::fetestexcept(FE_ALL_EXCEPT);
  fedisableexcept(kTraps);
  EXPECT_TRUE(got == expected);
  EXPECT_EQ(raised, 0);
}

TYPED_TEST(Environment, ThreadsDoNotDisturbEachOther) {
  const auto systems = this->wild_systems();
  std::vector<std::string> got(6);
  {
    std::vector<std::jthread> threads(got.size());
    for (std::size_t k = 0; k < got.size(); ++k)
      threads[k] = std::jthread([&, k] { got[k] = this->answers(systems); });
  }
  EXPECT_EQ(std::count(got.begin(), got.end(), this->answers(systems)), 6);
}

/// Memory with a forbidden page on each side.
class Fenced {
 public:
  Fenced()
      : base_(static_cast<char*>(mmap(nullptr, 3 * kRoom, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0))) {
    mprotect(base_ + kRoom, kRoom, PROT_READ | PROT_WRITE);
  }
  Fenced(const Fenced&) = delete;
  Fenced& operator=(const Fenced&) = delete;
  ~Fenced() { munmap(base_, 3 * kRoom); }

  /// Copies the values to touch the end (0), touch the start (1), or lie as badly aligned as T allows (2).
  template <class T>
  std::span<T> hold(const std::vector<T>& values, int placement) {
    const std::size_t bytes = values.size() * sizeof(T);
    char* start = base_ + kRoom + (placement == 0 ? kRoom - bytes : placement == 1 ? 0 : alignof(T));
    std::memcpy(start, values.data(), bytes);
    return {reinterpret_cast<T*>(start), values.size()};
  }

 private:
  static constexpr std::size_t kRoom = 65536;
  char* base_;
};

TYPED_TEST(Environment, StaysInsideItsArraysAtEveryTailLengthAndAlignment) {
  Fenced memory[4];
  const auto check = [&](const ExactSystem<TypeParam>& system, int placement) {
    const auto x = memory[1].hold(system.b, placement);
    const Options<TypeParam> options{
        memory[2].hold(system.norms, placement),
        memory[3].hold(std::vector<std::byte>(workspace_bytes<TypeParam>(system.n)), placement)};
    system.view(memory[0].hold(system.entries, placement), [&](const auto& matrix) {
      ASSERT_EQ(solve(matrix, system.shape.operation, x, options).status, Status::solved);
    });
    ASSERT_TRUE(std::equal(x.begin(), x.end(), system.x.begin()));
  };
  for (const Layout layout :
       {Layout{}, Layout{Storage::full}, Layout{Storage::band, 2}, Layout{Storage::band, 17}}) {
    for (const Shape shape : all_shapes()) {
      for (std::size_t n = 1; n <= 35; ++n) {
        const ExactSystem<TypeParam> system(n, shape, layout);
        on_every_target([&] {
          for (int placement = 0; placement < 3; ++placement) check(system, placement);
        });
      }
    }
  }
}

TYPED_TEST(Environment, AllocatesOnlyForLargeSystemsWithoutWorkspace) {
  const auto count_for = [](std::size_t n, bool with_workspace) {
    ExactSystem<TypeParam> system(n, all_shapes().front());
    std::vector<std::byte> workspace(with_workspace ? workspace_bytes<TypeParam>(n) : 0);
    auto x = system.b;
    allocations = 0;
    EXPECT_EQ(solve(system.matrix(), Operation::none, x, {.workspace = workspace}).status, Status::solved);
    (void)solve_classic(system.matrix(), Operation::none, system.b, system.norms);
    return allocations.load();
  };
  EXPECT_EQ(count_for(400, false), 0);
  EXPECT_EQ(count_for(2100, true), 0);
  EXPECT_EQ(count_for(2100, false), 1);
}

TEST(FullHeap, LeavesXAloneInCppAndFallsBackToTheClassicMethodInC) {
  const ExactSystem<Complex> system(1100, all_shapes().front());
  auto x = system.b;
  std::vector<float> norms(1100);
  float scale = 0;
  std::int64_t exponent = 0;
  heap_is_full = true;
  const Status status = solve(system.matrix(), Operation::none, x).status;
  const int exponent_form = trisafe_clatps_exponent('U', 'N', 'N', 'N', 1100, system.entries.data(), x.data(),
                                                    &exponent, norms.data());
  const bool untouched = x == system.b;
  const int info =
      trisafe_clatps('U', 'N', 'N', 'N', 1100, system.entries.data(), x.data(), &scale, norms.data());
  heap_is_full = false;
  EXPECT_EQ(status, Status::out_of_memory);
  EXPECT_EQ(exponent_form, TRISAFE_OUT_OF_MEMORY);
  EXPECT_TRUE(untouched);
  EXPECT_EQ(info, 0);
  EXPECT_EQ(scale, 1);
  EXPECT_TRUE(x == system.x);
  EXPECT_EQ(norms, system.norms);
}

TEST(FullHeap, GivenNormsAreStillNotRead) {
  const ExactSystem<Complex> system(500, all_shapes().front());
  auto x = system.b;
  float scale = 0;
  heap_is_full = true;
  const int info = trisafe_clatps('U', 'N', 'N', 'Y', 500, system.entries.data(), x.data(), &scale, nullptr);
  heap_is_full = false;
  EXPECT_TRUE(info == 0 && scale == 1 && x == system.x);
}

TEST(FullHeap, SeveralColumnsAreThenSolvedOneByOne) {
  const ExactSystem<double> system(500, all_shapes().front(), {Storage::full});
  auto x = system.b;
  x.insert(x.end(), system.b.begin(), system.b.end());
  std::vector<double> norms(500);
  double scales[2] = {};
  std::int64_t exponents[2] = {};
  const double* const a = system.entries.data();
  heap_is_full = true;
  const int exponent_form =
      trisafe_dlatrs3_exponent('U', 'N', 'N', 'N', 500, 2, a, 500, x.data(), 500, exponents, norms.data());
  const int info = trisafe_dlatrs3('U', 'N', 'N', 'N', 500, 2, a, 500, x.data(), 500, scales, norms.data());
  heap_is_full = false;
  EXPECT_EQ(exponent_form, TRISAFE_OUT_OF_MEMORY);
  EXPECT_TRUE(info == 0 && scales[0] == 1 && scales[1] == 1);
  EXPECT_TRUE(std::equal(system.x.begin(), system.x.end(), x.begin() + 500));
  EXPECT_EQ(norms, system.norms);
}

}  // namespace
}  // namespace trisafe::test
