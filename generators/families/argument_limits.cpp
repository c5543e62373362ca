// Both sides of every limit on an argument, also where an early return for n = 0 or 1 could come first.
#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

constexpr std::size_t kPrintable = 95;
/// Every printable character as each option, with n = 0 and with a system to solve.
constexpr std::size_t kLetterCases = 2 * 4 * kPrintable;

/// The arguments that size the matrix. A routine takes those that it has.
struct Dimensions {
  std::int64_t n;
  std::int64_t bandwidth;
  std::int64_t leading_dimension;
};

std::vector<Dimensions> dimensions_at_limits(oracle::Storage storage) {
  std::vector<Dimensions> list;
  const bool is_band = storage == oracle::Storage::band;
  for (const std::int64_t n : {0, 1, 2, 5, 70, -1, INT32_MIN}) {
    for (const std::int64_t bandwidth : {0, 1, 7}) {
      const std::int64_t least = least_leading_dimension(storage, n, bandwidth);
      // n is another storage's limit, and 0 passes a test that is meant for n = 0 alone.
      for (const std::int64_t stride : {least, least - 1, is_band ? n : 1, std::int64_t{0}, std::int64_t{-1}})
        list.push_back({n, bandwidth, stride});
    }
    list.insert(list.end(), {{n, 0, INT32_MIN}, {n, -1, 1}, {n, -1, 0}, {n, -2, 80}, {n, INT32_MIN, 1}});
  }
  list.insert(
      list.end(),
      {{0, INT32_MAX - 1, INT32_MAX}, {0, INT32_MAX - 1, INT32_MAX - 1}, {0, 65'536, 1}, {-65'536, 0, 1}});
  return list;
}

/// A benign system of the order `wanted`, or of the drawn one where the run's sizes rule that out.
Problem benign_of_order(Draft& draft, std::int64_t wanted, std::int64_t bandwidth) {
  const std::optional<SizeRange>& sizes = draft.recipe.sizes;
  auto n = static_cast<std::size_t>(std::max<std::int64_t>(wanted, 0));
  if (sizes && wanted >= 0 && (n < sizes->low || n > sizes->high)) n = draft.n;
  // An illegal KD leaves no place for an entry.
  draft.start_as_identity(n, bandwidth < 0 ? 0 : static_cast<std::size_t>(bandwidth));
  for (std::size_t i = 1; i < n; ++i) draft.set(i, i - 1, draft.number(-2));
  draft.set_all_b([&](std::size_t) { return draft.number(); });
  return draft.finish();
}

Problem with_letter(Draft& draft, std::size_t place) {
  const auto letter = static_cast<char>(' ' + place / 8);
  char Problem::*const option =
      std::array{&Problem::uplo, &Problem::trans, &Problem::diag, &Problem::normin}[place % 4];
  // The system is laid out as the harness reads the letter, legal or not.
  draft.call.*option = letter;
  Problem problem = benign_of_order(draft, place / 4 % 2 == 0 ? 0 : draft.random.between(1, 4), 1);
  problem.*option = letter;
  return problem;
}

Problem with_dimensions(Draft& draft, Dimensions wanted) {
  const oracle::Storage storage = draft.call.routine.storage;
  Problem problem = benign_of_order(draft, wanted.n, wanted.bandwidth);
  if (wanted.n < 0) problem.n = wanted.n;
  if (storage == oracle::Storage::band) problem.bandwidth = wanted.bandwidth;
  if (problem.bandwidth < 0) problem.entries.clear();
  if (storage == oracle::Storage::packed) return problem;
  const bool is_at_own_limit = storage == oracle::Storage::full && wanted.n >= 0 && problem.n != wanted.n;
  problem.leading_dimension = is_at_own_limit ? problem.least_leading_dimension() - draft.random.between(0, 1)
                                              : wanted.leading_dimension;
  return problem;
}

}  // namespace

Problem argument_limits(Draft& draft) {
  // 7 shares no factor with the length, so a run of fewer cases gets some of each kind.
  const std::size_t place = draft.recipe.index % kArgumentLimitsLength * 7 % kArgumentLimitsLength;
  if (place < kLetterCases) return with_letter(draft, place);
  const std::vector<Dimensions> list = dimensions_at_limits(draft.call.routine.storage);
  return with_dimensions(draft, list[(place - kLetterCases) % list.size()]);
}

}  // namespace trisafe::generators::make
