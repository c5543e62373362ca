// A few unknowns are placed among others that depend on nothing, so that they meet in one block, across a
// boundary, in a block each, or in two distant pairs.
#include "suites/checked/enumeration.hpp"

#include <fmt/format.h>

#include <utility>

#include "generators/random.hpp"
#include "suites/checked/trial.hpp"

namespace trisafe::checked {
namespace {

using oracle::Complex;
using oracle::Problem;
using Places = std::array<std::size_t, 4>;

struct BlockShape {
  std::string_view name;
  std::size_t width;  ///< Of a real block, or 0 for rows.
  std::size_t reach;  ///< 0 for a dense matrix.
};

/// Blocks of 8 are those of AVX-512, where a dense single-precision complex block is one vector.
constexpr BlockShape kShapes[] = {{"bidiagonal rows", 0, 1},   {"rows", 0, 3},
                                  {"dense blocks of 4", 4, 0}, {"band blocks of 4", 4, 9},
                                  {"dense blocks of 8", 8, 0}, {"band blocks of 8", 8, 17}};
constexpr std::uint64_t kPlacements = 4;
constexpr int kWindowWidth = 6;

/// Reads a system's number as digits of several bases.
struct Digits {
  std::uint64_t rest;
  std::size_t next(std::uint64_t base) { return std::exchange(rest, rest / base) % base; }
};

/// Three unknowns, where each pivot, coefficient and entry of b is zero, the least number, near 1 or huge.
constexpr std::uint64_t kExponentSystems = 1 << 18;
void fill_exponents(Problem& problem, const Places& places, Digits digits) {
  const oracle::Format& format = problem.routine.format();
  const Complex values[] = {0, format.smallest, {1.3, -0.7}, Complex(-0.9, 0.8) * format.largest};
  for (std::size_t k = 0; k < 3; ++k) {
    set_right_side(problem, places[k], values[digits.next(4)]);
    for (std::size_t m = 0; m <= k; ++m)
      set_coefficient(problem, places[k], places[m], values[digits.next(4)]);
  }
}

/// Four unknowns, with every pattern of zeros beside the diagonal and in b. Each pivot takes its entry below
/// the window, above it or nowhere.
constexpr std::uint64_t kPatternSystems = (1 << 10) * 81;
void fill_patterns(Problem& problem, const Places& places, Digits digits) {
  constexpr double kPivots[] = {0x1p-9, 1, 0x1p9};
  for (std::size_t k = 0; k < 4; ++k) {
    set_right_side(problem, places[k], Complex(1.1, 0.4) * static_cast<double>(digits.next(2)));
    set_coefficient(problem, places[k], places[k], Complex(1.2, -0.3) * kPivots[digits.next(3)]);
    for (std::size_t m = 0; m < k; ++m)
      set_coefficient(problem, places[k], places[m],
                      Complex(-0.9, 0.6) * static_cast<double>(digits.next(2)));
  }
}

/// The order is three blocks and one step. That short block comes first unless the solve is transposed.
Places places_of(std::size_t placement, std::size_t width, bool transposed) {
  if (width == 0)
    return std::array<Places, kPlacements>{
        {{0, 1, 2, 3}, {1, 2, 3, 4}, {0, 1, 3, 4}, {0, 2, 3, 5}}}[placement];
  const std::size_t start = width + (transposed ? 0 : 1);
  return std::array<Places, kPlacements>{{{start, start + 1, start + 2, start + 3},
                                          {start - 2, start - 1, start, start + 1},
                                          {0, width, 2 * width, 3 * width},
                                          {1, 2, 3 * width - 2, 3 * width - 1}}}[placement];
}

void try_system(const BlockShape& shape, const std::vector<std::string>& its_targets, Digits digits,
                generators::Random random) {
  const char letter = "sdcz"[digits.next(4)];
  const bool transposed = digits.next(2) == 1;
  const std::size_t width =
      letter == 'c' || letter == 'z' ? std::min<std::size_t>(shape.width, 4) : shape.width;
  const Places places = places_of(digits.next(kPlacements), width, transposed);
  const std::string storage = shape.reach > 0 ? "latbs" : random.pick({"latps", "latrs"});
  const std::string options{random.pick({'U', 'L'}), transposed ? random.pick({'T', 'C'}) : 'N', 'N'};
  const std::size_t n = width == 0 ? 6 : 3 * width + 1;
  const std::size_t reach = width == shape.width ? shape.reach : 2 * width + 1;
  Problem problem = blank_problem(oracle::find_routine(letter + storage).value(), options, n, reach, 0);
  const auto others = static_cast<double>(random.below(2));
  for (std::size_t step = 0; step < n; ++step) {
    set_coefficient(problem, step, step, 1);
    set_right_side(problem, step, others);
  }
  if (digits.rest < kExponentSystems) {
    fill_exponents(problem, places, digits);
  } else {
    fill_patterns(problem, places, {digits.rest - kExponentSystems});
  }
  const std::string& target = its_targets[random.below(its_targets.size())];
  const int place = random.pick({0, 255, random.between(0, 255)});
  try_problem(oracle::Judge(problem), {target, kWindowWidth, place}, false);
}

}  // namespace

void enumerate(std::uint64_t seed, std::uint64_t stride) {
  constexpr std::uint64_t kSystems = kPlacements * 4 * 2 * (kExponentSystems + kPatternSystems);
  for (const BlockShape& shape : kShapes) {
    std::vector<std::string> its_targets = targets();
    std::erase_if(its_targets, [&](const std::string& name) {
      return shape.width != 0 && (name == "AVX3") != (shape.width == 8);
    });
    std::uint64_t tried = 0;
    for (std::uint64_t first = 0; first < kSystems && !its_targets.empty(); first += stride, ++tried) {
      generators::Random random(shape.name, seed, first);
      const Digits digits{first + random.below(std::min(stride, kSystems - first))};
      try_system(shape, its_targets, digits, random);
    }
    fmt::print("{}: {} of {} systems\n", shape.name, tried, kSystems);
    std::fflush(stdout);
  }
}

}  // namespace trisafe::checked
