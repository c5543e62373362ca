// What xLATRS3 takes beyond xLATRS. One column is in focus: it is the `b` of a Problem and the `x` of an
// Answer, and so the one that reports show. Every column is judged.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "oracle/routine.hpp"

namespace trisafe::oracle {

/// What LWORK is. A legal call follows a workspace query.
enum class Workspace : std::uint8_t {
  exact,     ///< As much as the query asked for.
  generous,  ///< More than that.
  none,      ///< 0, which is illegal.
  negative,  ///< -2, which is illegal too.
};

/// As case files spell them.
inline constexpr std::array<std::string_view, 4> kWorkspaceNames{"exact", "generous", "none", "negative"};

/// The default suits the routines for one right-hand side.
struct RightSides {
  std::int64_t count = 1;              ///< NRHS. Below 1, `b` is not passed.
  std::int64_t leading_dimension = 0;  ///< LDX.
  std::size_t focus = 0;               ///< Its column of X, from 0.
  Workspace workspace = Workspace::exact;
  std::vector<std::vector<Complex>> others = {};  ///< The other columns, from left to right.

  /// How many columns X has.
  [[nodiscard]] std::size_t columns() const { return count > 0 ? others.size() + 1 : 0; }
};

/// What came back for a column that is not in focus.
struct SolvedColumn {
  bool scale_written = true;
  double scale = 1;
  std::vector<Complex> x = {};

  bool operator==(const SolvedColumn&) const = default;
};

/// Of a column that is not in focus, its place among the others.
inline std::size_t among_others(std::size_t column, std::size_t focus) {
  return column - (column > focus ? 1 : 0);
}

/// A query that asks for more has gone wrong.
inline constexpr std::int64_t kMostWorkspace = std::int64_t{1} << 29;

/// The manual's formula for LWORK, for this many blocks of rows.
inline std::int64_t workspace_for_blocks(std::size_t blocks) {
  return static_cast<std::int64_t>(2 * blocks * std::max<std::size_t>(blocks, 32));
}

/// That for the smallest block that LAPACK takes, 8.
inline std::int64_t ample_workspace(std::size_t n) { return workspace_for_blocks(n / 8 + 1); }

/// The manual's least LWORK at its largest, which is with blocks of one row and 32 columns or more. No choice
/// of a block size entitles a library to refuse this much.
inline std::int64_t indisputable_workspace(std::size_t n) {
  return workspace_for_blocks(std::max<std::size_t>(n, 1));
}

/// The LWORK of a call, given what the query asked for.
inline std::int64_t work_length(Workspace workspace, std::int64_t asked) {
  if (workspace == Workspace::none || workspace == Workspace::negative)
    return workspace == Workspace::none ? 0 : -2;
  return workspace == Workspace::exact ? asked : 2 * asked + 7;
}

}  // namespace trisafe::oracle
