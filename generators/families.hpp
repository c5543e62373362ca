// The families of test cases. A case is a pure function of its Recipe, the same bit for bit everywhere.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "oracle/problem.hpp"
#include "oracle/revisions.hpp"

namespace trisafe::generators {

class Draft;

inline constexpr std::size_t kLargestGeneratedOrder = 2000;

struct SizeRange {
  std::size_t low = 0;
  std::size_t high = 0;
  bool operator==(const SizeRange&) const = default;
};

/// Returns an upper triangular matrix, n by n in column order, with `bandwidth` superdiagonals and the given
/// 2-norm condition number.
using ConditionedMatrix = std::function<std::vector<oracle::Complex>(
    oracle::Routine routine, std::size_t n, std::size_t bandwidth, double condition, std::uint64_t seed)>;

enum class Pivots { stored_or_unit, stored, unit };

enum class Use {
  by_default,
  /// Takes its matrices from LAPACKE's xLATMS, so its cases vary with the library. On request only.
  needs_library,
  /// Seconds for each case. On request only.
  very_large,
};

struct Family {
  std::string_view name;
  std::string_view group;
  std::string_view description;
  oracle::Problem (*make)(Draft&);
  Pivots pivots = Pivots::stored;
  SizeRange orders = {1, kLargestGeneratedOrder};  ///< Those at which it can reach its aim.
  Use use = Use::by_default;
  oracle::Feature feature = oracle::Feature::first_contract;  ///< What a revision needs to run it.
  /// Not 0 for a family that is a fixed list: it runs this many cases for each routine, instead of a share.
  std::uint64_t list_length = 0;
  /// Whether it calls Draft::start_as_identity() at any order, so that the benign start would be wasted.
  bool starts_afresh = false;
  bool has_own_sizes = false;    ///< Its sizes are its aim, so it has no cases at others.
  bool is_thorough = false;      ///< Each case of its list gets every way of calling.
  bool has_own_columns = false;  ///< It makes its own right-hand sides for xLATRS3.
  /// If not 0, the start of its list that runs from revision 4 on.
  std::uint64_t lean_length = 0;

  /// How many cases of its list a run has by default.
  [[nodiscard]] constexpr std::uint64_t length_under(oracle::Revision revision) const {
    return lean_length > 0 && revision.has(oracle::Feature::lean_lists) ? lean_length : list_length;
  }
};

struct Recipe {
  const Family* family = nullptr;
  oracle::Routine routine;
  std::uint64_t seed = 1;
  std::uint64_t index = 0;
  std::optional<SizeRange> sizes = {};  ///< Without it: mostly n <= 8, and some up to 64.
  ConditionedMatrix conditioned = {};
};

/// Baselines name cases by family and index, so a released family never changes: a new idea gets a new name.
std::span<const Family> all_families();
const Family* find_family(std::string_view name);

/// Whether the family has cases within `sizes`.
bool has_cases(const Family& family, const std::optional<SizeRange>& sizes);

oracle::Problem generate(const Recipe& recipe);

}  // namespace trisafe::generators
