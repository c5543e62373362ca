#include "generators/files/case_columns.hpp"

#include "generators/files/exact_values.hpp"

namespace trisafe::generators {
namespace {

/// A few bytes can stand for a whole column, so X needs a limit of its own.
constexpr std::int64_t kMostEntriesOfX = 10'000'000;

const io::Json& other_columns(const io::Json& holder, const char* key, std::size_t count) {
  const io::Json& list = io::array_field(holder, key);
  if (list.size() != count)
    throw Error("\"{}\" has {} columns where \"nrhs\" calls for {}", key, list.size(), count);
  return list;
}

std::optional<oracle::Workspace> find_workspace(std::string_view name) {
  const auto* found = std::find(oracle::kWorkspaceNames.begin(), oracle::kWorkspaceNames.end(), name);
  if (found == oracle::kWorkspaceNames.end()) return std::nullopt;
  return static_cast<oracle::Workspace>(found - oracle::kWorkspaceNames.begin());
}

}  // namespace

void write_right_sides(const oracle::Problem& problem, io::Json& holder) {
  const oracle::RightSides& sides = problem.sides;
  holder["nrhs"] = sides.count;
  holder["ldx"] = sides.leading_dimension;
  holder["workspace"] = oracle::kWorkspaceNames[static_cast<std::size_t>(sides.workspace)];
  if (sides.count < 2) return;
  holder["column"] = sides.focus + 1;
  for (const std::vector<oracle::Complex>& b : sides.others)
    holder["other_b"].push_back(scalars(problem).write(b));
}

oracle::RightSides read_right_sides(const oracle::Problem& problem, const io::Json& holder) {
  oracle::RightSides sides{.count = io::integer_field(holder, "nrhs", INT32_MIN, INT32_MAX),
                           .leading_dimension = io::integer_field(holder, "ldx", INT32_MIN, INT32_MAX),
                           .workspace = io::named_field(holder, "workspace", find_workspace)};
  if (sides.count * problem.least_x_dimension() > kMostEntriesOfX || sides.count > 100'000)
    throw Error("too large: the limits are 100,000 right-hand sides, with {} entries in all",
                kMostEntriesOfX);
  if (sides.count > 0 && sides.count * sides.leading_dimension > std::int64_t{1} << 34)
    throw Error("too large: X has more than 2^34 entries");
  if (sides.count < 2) return sides;
  sides.focus = static_cast<std::size_t>(io::integer_field(holder, "column", 1, sides.count) - 1);
  for (const io::Json& b : other_columns(holder, "other_b", static_cast<std::size_t>(sides.count - 1)))
    sides.others.push_back(scalars(problem).read(b, "other_b", problem.size()));
  return sides;
}

void write_solved_columns(const oracle::Problem& problem, const oracle::Answer& answer, io::Json& holder) {
  for (const oracle::SolvedColumn& column : answer.columns) {
    holder["other_columns"].push_back(
        {{"scale", column.scale_written ? reals(problem).write(column.scale) : io::Json("unwritten")},
         {"x", scalars(problem).write(column.x)}});
  }
}

std::vector<oracle::SolvedColumn> read_solved_columns(const oracle::Problem& problem,
                                                      const io::Json& holder) {
  std::vector<oracle::SolvedColumn> columns;
  if (!holder.contains("other_columns")) return columns;
  for (const io::Json& json : other_columns(holder, "other_columns", problem.sides.others.size())) {
    oracle::SolvedColumn& column = columns.emplace_back();
    column.scale_written = io::field(json, "scale") != "unwritten";
    if (column.scale_written) column.scale = reals(problem).read(json["scale"], "scale").real();
    column.x = scalars(problem).read(io::field(json, "x"), "x", problem.size());
  }
  return columns;
}

}  // namespace trisafe::generators
