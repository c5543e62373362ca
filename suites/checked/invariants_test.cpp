// Each of the checked build's assertions can fail.
#include "checked/invariants.hpp"

#include <gtest/gtest.h>

#include <utility>

namespace trisafe::detail {
namespace {

/// Order 8, with ones on and below the diagonal and b = (1, ..., 8), so x is all ones. One block is solved.
class Invariants : public testing::Test {
 protected:
  Invariants() {
    work.set_frame({100});
    std::fill_n(work.values, 4, 0x1p100);
    std::fill_n(work.values + 4, 4, -0x1p102);
    work.open_norm = 0x1p102;
  }
  void close_first_block() {
    for (std::size_t step = 0; step < 8; ++step) {
      work.extended.mantissas[step] = std::exchange(work.values[step], 0) * 0x1p-100;
      work.extended.exponents[step] = kBias;
    }
    work.close_before(4);
    work.parked_end = 8;
  }
  void solve_second_block() {
    std::fill_n(work.values + 4, 4, 0x1p100);
    work.open_norm += 0x1p102;
  }

  std::vector<double> entries = std::vector<double>(64, 1);
  std::vector<double> b{1, 2, 3, 4, 5, 6, 7, 8};
  System<double> system{FullMatrix<double>(entries, 8, Triangle::lower), Operation::none, 8};
  std::vector<std::byte> workspace{WorkingVector<double>::bytes_for(8)};
  WorkingVector<double> work{system, b.data(), workspace.data()};
};

/// The check passes as things are, and ends the process after the change.
#define EXPECT_BROKEN_BY(change, check, invariant) \
  check;                                           \
  EXPECT_DEATH((change, check), "'" invariant "' is broken")

TEST_F(Invariants, Window) {
  EXPECT_BROKEN_BY(work.values[3] = 0x1p59, check_solved(work, {0, 4}), "window");
  EXPECT_BROKEN_BY(check_settings().window_width = 8, check_solved(work, {0, 4}), "window");
}

TEST_F(Invariants, Equation) {
  EXPECT_BROKEN_BY(work.values[3] *= 1 + 0x1p-40, check_solved(work, {0, 4}), "equation");
  EXPECT_BROKEN_BY(work.values[3] = 0, check_solved(work, {0, 4}), "equation");
  EXPECT_BROKEN_BY(entries[2] = NAN, check_solved(work, {0, 4}), "equation");
}

TEST_F(Invariants, Rows) {
  EXPECT_BROKEN_BY(work.values[6] = 0, check_rows(work, {4, 8}), "rows");
  EXPECT_BROKEN_BY(entries[6] = NAN, check_rows(work, {4, 8}), "rows");
  close_first_block();
  EXPECT_BROKEN_BY(++work.extended.exponents[6], check_rows(work, {4, 8}), "rows");
  EXPECT_BROKEN_BY(work.values[6] = 1, check_rows(work, {4, 8}), "rows");
}

TEST_F(Invariants, Lanes) {
  close_first_block();
  EXPECT_BROKEN_BY(work.extended.mantissas[3] = 0x1p16, check_solved(work, {0, 4}), "lanes");
  EXPECT_BROKEN_BY(work.extended.mantissas[3] = 0, check_solved(work, {0, 4}), "lanes");
  EXPECT_BROKEN_BY(work.extended.exponents[3] = kBiasedZero, check_solved(work, {0, 4}), "lanes");
}

TEST_F(Invariants, NormAndRefusal) {
  solve_second_block();
  EXPECT_BROKEN_BY(work.open_norm /= 2, check_norm(work, extend(0.0)), "norm");
  EXPECT_BROKEN_BY(b[7] = HUGE_VAL, check_outcome(work, true), "refusal");
  EXPECT_DEATH(check_outcome(work, false), "'refusal' is broken");
}

}  // namespace
}  // namespace trisafe::detail
