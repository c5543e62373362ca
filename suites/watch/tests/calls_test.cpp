#include "suites/watch/calls.hpp"

#include <gtest/gtest.h>

#include <cstring>

#include "oracle/judge.hpp"

namespace trisafe::watch {
namespace {

/// A transposed call of order 200, with each column's rounded sum times `factor` as its given norm.
RecordedCall call_with_summed_norms(oracle::Type type, double factor) {
  RecordedCall call;
  oracle::Problem& problem = call.problem;
  problem.routine = {type, oracle::Storage::packed};
  problem.trans = 'T';
  problem.normin = 'Y';
  problem.n = 200;
  problem.b.assign(200, 1);
  const oracle::Format& format = problem.routine.format();
  for (std::uint32_t j = 0; j < 200; ++j) {
    double sum = 0;
    for (std::uint32_t i = 0; i <= j; ++i) {
      const double value = format.round(1.0 / (i + j + 3));
      problem.entries.push_back({i, j, value});
      if (i < j) sum = format.round(sum + value);
    }
    problem.cnorm.push_back(format.round(sum * factor));
  }
  return call;
}

TEST(RecordedCalls, RoundedNormsBecomeLegalAndSmallerOnesDoNot) {
  for (const oracle::Type type : {oracle::Type::s, oracle::Type::d}) {
    RecordedCall rounded = call_with_summed_norms(type, 1);
    ASSERT_EQ(oracle::Judge(rounded.problem).input(), oracle::Input::norms_too_small);
    round_norms_up(rounded);
    EXPECT_EQ(oracle::Judge(rounded.problem).input(), oracle::Input::regular);
    EXPECT_EQ(rounded.excuse, Excuse::none);

    RecordedCall small = call_with_summed_norms(type, 0.999);
    round_norms_up(small);
    EXPECT_EQ(oracle::Judge(small.problem).input(), oracle::Input::norms_too_small);
    replace_small_norms(small);
    EXPECT_EQ(oracle::Judge(small.problem).input(), oracle::Input::regular);
    EXPECT_EQ(small.excuse, Excuse::small_norms);
  }
}

TEST(RecordedCalls, ADamagedSlotIsNotRead) {
  const auto is_read = [](const auto& damage) {
    Call head{};
    head.shape = {
        .routine = {}, .options = {'U', 'N', 'N', 'N'}, .n = 3, .bandwidth = 0, .leading_dimension = 0};
    head.has_arrays = true;
    damage(head);
    std::vector<std::byte> slot(kShelves[1].bytes);
    std::memcpy(slot.data(), &head, sizeof head);
    return read_call(slot, true).has_value();
  };
  EXPECT_TRUE(is_read([](Call& /*head*/) {}));
  EXPECT_FALSE(is_read([](Call& head) { head.shape.n = 100; }));
  EXPECT_FALSE(is_read([](Call& head) { head.shape.options[0] = '?'; }));
  EXPECT_FALSE(is_read([](Call& head) { head.site = 1 << 20; }));
  EXPECT_FALSE(is_read([](Call& head) { head.has_arrays = false; }));
}

}  // namespace
}  // namespace trisafe::watch
