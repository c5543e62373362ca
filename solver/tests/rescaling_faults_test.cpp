// Systems that release 1.1.0 solved wrongly, long after a change of frame. Rows and columns count from 1.
#include "support.hpp"

namespace trisafe::test {
namespace {

/// A lower triangle that starts as the identity, with b = e1.
template <class T>
struct Sparse : Stored<T> {
  std::vector<T> x;

  Sparse(std::size_t order, Layout storage)
      : Stored<T>(order, {Triangle::lower, Operation::none, Diagonal::non_unit}, storage), x(order) {
    for (std::size_t j = 1; j <= order; ++j) {
      for (std::size_t i = j; i <= this->last_row(j - 1) + 1; ++i) set(i, j, i == j ? 1 : 0);
    }
    x[0] = 1;
  }
  void set(std::size_t i, std::size_t j, double value) {
    this->entries[this->place(i - 1, j - 1)] = number<T>(value);
  }
};

template <class T>
void expect_far_entry_to_count(Storage storage, std::size_t far_column) {
  Sparse<T> system(512, {.storage = storage});
  for (std::size_t j = 1; j <= 512; ++j) {
    system.set(j, j, 4);
    if (j < 512) system.set(j + 1, j, -1);
  }
  system.set(421, far_column, -1);
  system.x[400] = 1;
  EXPECT_EQ(system.solve(system.x).scale, 1) << far_column;
  EXPECT_EQ(system.x[0], T{0.25}) << far_column;
  EXPECT_EQ(system.x[420], T{0x1p-42}) << far_column;
}

// The frame changes in column 349 if blocks have 8 columns, and nearby for the other shapes.
TEST(RescalingFault, LoneFarEntryAfterADecay) {
  on_every_target([] {
    for (std::size_t column = 340; column <= 360; ++column) {
      for (const Storage storage : {Storage::packed, Storage::full}) {
        expect_far_entry_to_count<float>(storage, column);
        expect_far_entry_to_count<Complex>(storage, column);
      }
    }
  });
}

TEST(RescalingFault, QuotientWhoseNumeratorHoldsTheSquareOfASubnormalPivot) {
  on_every_target([] {
    Sparse<Complex> system(16, {});
    for (std::size_t j = 1; j <= 7; ++j) system.set(j + 1, j, -0x1p-110);
    for (std::size_t j = 9; j <= 12; ++j) {
      system.set(j, j, 0x1p-100);
      system.x[j - 1] = 0x1p100F;
    }
    system.set(13, 13, 0x1p-149);
    system.x[12] = 0x1.7p-112F;
    const float scale = system.solve(system.x).scale;
    EXPECT_EQ(system.x[12] / scale, Complex(0x1.7p37F));
  });
}

TEST(RescalingFault, SumThatUnderflowsWhenMultipliedByThePivotsConjugate) {
  on_every_target([] {
    Sparse<Complex> system(14, {.storage = Storage::band, .bandwidth = 1});
    for (std::size_t j = 1; j <= 8; ++j) system.set(j + 1, j, -0x1p-100);
    system.set(11, 11, 0x1p-100);
    system.x[10] = 0x1p100F;
    system.set(12, 12, 0x1p-149);
    system.x[11] = 0x1p-127F;
    const float scale = system.solve(system.x).scale;
    EXPECT_EQ(system.x[11].real() / scale, 0x1p22F);
  });
}

}  // namespace
}  // namespace trisafe::test
