// The fuzzer's bytes are a recipe: a call's shape, the windows, and then edits to the identity, each of which
// covers a run of steps. So a few bytes make a long growth or decay, and one more byte moves a lone entry.
#include <fuzzer/FuzzedDataProvider.h>

#include "suites/checked/trial.hpp"

namespace trisafe::checked {
namespace {

using oracle::Complex;

Complex draw_value(FuzzedDataProvider& bytes, const oracle::Format& format) {
  // Powers of two cancel exactly, and the others round.
  const Complex significands[] = {0,          1,           -1, {1, 1}, {0x1.7p0, -0.3}, {-1.9999999, 0x1p-70},
                                  {1.1, 1.9}, {0x1p-20, 1}};
  const auto kind = bytes.ConsumeIntegral<std::uint8_t>();
  if (kind >= 253) return kind == 253 ? Complex(NAN) : Complex(kind == 254 ? HUGE_VAL : 1, HUGE_VAL);
  const int exponent =
      kind % 16 < 8 ? bytes.ConsumeIntegralInRange(-16, 16)
                    : bytes.ConsumeIntegralInRange(format.smallest_exponent(), format.max_exponent - 1);
  return significands[kind % 8] * std::ldexp(1, exponent);
}

void edit(oracle::Problem& problem, FuzzedDataProvider& bytes) {
  const std::size_t n = problem.size();
  const auto first = bytes.ConsumeIntegralInRange<std::size_t>(0, n - 1);
  const std::size_t last = bytes.ConsumeBool() ? first : bytes.ConsumeIntegralInRange(first, n - 1);
  enum Part { right_side, pivot, neighbour, diagonal, column, row };
  const int part = bytes.ConsumeIntegralInRange<int>(right_side, row);
  const std::size_t other =
      part >= diagonal ? bytes.ConsumeIntegralInRange<std::size_t>(0, n - 1) : part == neighbour;
  const Complex value = draw_value(bytes, problem.routine.format());
  for (std::size_t step = first; step <= last; ++step) {
    if (part == right_side) {
      set_right_side(problem, step, value);
    } else if (part == row) {
      if (step <= other) set_coefficient(problem, other, step, value);
    } else if (other <= step) {
      set_coefficient(problem, step, part == column ? other : step - other, value);
    }
  }
}

}  // namespace
}  // namespace trisafe::checked

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace trisafe;
  FuzzedDataProvider bytes(data, size);
  const auto up_to = [&](std::size_t most) { return bytes.ConsumeIntegralInRange<std::size_t>(0, most); };
  const oracle::Routine routine = oracle::Routine::at(up_to(checked::kSingleRoutines - 1));
  const std::string options{"UL"[up_to(1)], "NTC"[up_to(2)], "NNNU"[up_to(3)]};
  const std::size_t n = 1 + up_to(up_to(15) == 15 ? 150 : 40);
  const std::size_t reach = up_to(n);
  oracle::Problem problem = checked::blank_problem(routine, options, n, reach, up_to(1));
  const bool norms_given = bytes.ConsumeBool();
  checked::Conditions conditions{"", bytes.PickValueInArray({0, 0, 3, 8, 40, 300}),
                                 static_cast<int>(up_to(255))};
  for (std::size_t step = 0; step < n; ++step) checked::set_coefficient(problem, step, step, 1);
  checked::set_right_side(problem, 0, 1);
  while (bytes.remaining_bytes() > 0) checked::edit(problem, bytes);
  if (norms_given) {
    problem.normin = 'Y';
    problem.cnorm.assign(n, routine.format().largest);
  }
  const oracle::Judge judge(problem);
  for (const std::string& target : checked::targets()) {
    conditions.target = target;
    try_problem(judge, conditions, target == checked::targets().front());
  }
  return 0;
}
