#include "oracle/focus.hpp"

namespace trisafe::oracle {
namespace {

template <class Column>
void move_focus(Column& in_focus, std::vector<Column>& others, std::size_t from, std::size_t to) {
  const auto at = [&](std::size_t place) { return others.begin() + static_cast<std::ptrdiff_t>(place); };
  others.insert(at(from), std::move(in_focus));
  in_focus = std::move(others[to]);
  others.erase(at(to));
}

}  // namespace

Problem focused(Problem problem, std::size_t column) {
  move_focus(problem.b, problem.sides.others, problem.sides.focus, column);
  problem.sides.focus = column;
  return problem;
}

Answer focused(Answer answer, const Problem& problem, std::size_t column) {
  for (Answer& other : answer.others) other = focused(std::move(other), problem, column);
  if (answer.columns.size() != problem.sides.others.size()) return answer;
  SolvedColumn in_focus{answer.scale_written, answer.scale, std::move(answer.x)};
  move_focus(in_focus, answer.columns, problem.sides.focus, column);
  answer.scale_written = in_focus.scale_written;
  answer.scale = in_focus.scale;
  answer.x = std::move(in_focus.x);
  return answer;
}

std::vector<std::vector<Complex>> all_columns(const Problem& problem) {
  std::vector<std::vector<Complex>> columns;
  for (std::size_t column = 0; column < problem.sides.columns(); ++column)
    columns.push_back(problem.column(column));
  return columns;
}

void set_columns(Problem& problem, std::vector<std::vector<Complex>> columns) {
  problem.sides.count = std::ssize(columns);
  problem.sides.focus = 0;
  problem.b = std::move(columns.front());
  columns.erase(columns.begin());
  problem.sides.others = std::move(columns);
}

bool are_same(std::span<const Complex> a, std::span<const Complex> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](Complex p, Complex q) {
    return is_same_number(p.real(), q.real()) && is_same_number(p.imag(), q.imag());
  });
}

bool are_same(const SolvedColumn& a, const SolvedColumn& b) {
  return is_same_number(a.scale, b.scale) && are_same(a.x, b.x);
}

}  // namespace trisafe::oracle
