#include "suites/checked/trial.hpp"

#include <fmt/format.h>

#include <cfenv>
#include <climits>
#include <fstream>

#include "checked/settings.hpp"
#include "columns/columns_method.hpp"
#include "frames/working_vector.hpp"
#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "trisafe/trisafe.h"

namespace trisafe::checked {
namespace {

using detail::Form;
using oracle::Complex;
using oracle::Problem;

const Problem* current_problem = nullptr;
const Conditions* current_conditions = nullptr;

[[noreturn]] void fail(const std::string& what) {
  oracle::Case stored;
  stored.problem = *current_problem;
  stored.note = what;
  std::ofstream("failed-case.json") << generators::case_to_text(stored);
  fmt::print(stderr,
             "{} {} of order {}: {}\nTo repeat it: trisafe_check_solver replay failed-case.json --target {} "
             "--width {} --place {}\n",
             stored.problem.routine.name(), stored.problem.options(), stored.problem.n, what,
             current_conditions->target, current_conditions->window_width, current_conditions->window_place);
  std::abort();
}

template <class T>
T stored_as(Complex value) {
  return detail::narrow<T>([&] {
    if constexpr (detail::kIsComplex<T>) {
      return detail::Pair{value.real(), value.imag()};
    } else {
      return value.real();
    }
  }());
}

/// The shortest array that holds the matrix. Every place that the solver must not use holds a NaN.
template <class T>
std::vector<T> array_of(const Problem& problem) {
  const oracle::Triangle stored = problem.triangle();
  if (stored.n == 0) return {};
  std::vector<T> array(stored.place(stored.n - 1, stored.n - 1) + 1, stored_as<T>(NAN));
  for (std::size_t j = 0; j < stored.n; ++j)
    std::fill_n(&array[stored.place(stored.rows(j).first, j)], stored.rows(j).count, T{});
  for (const oracle::Entry& entry : problem.entries)
    array[stored.place(entry.row, entry.column)] = stored_as<T>(entry.value);
  for (std::size_t j = 0; problem.unit() && j < stored.n; ++j) array[stored.place(j, j)] = stored_as<T>(NAN);
  return array;
}

template <class T>
detail::System<T> view_of(const Problem& problem, std::span<const T> array) {
  const Triangle triangle = problem.upper() ? Triangle::upper : Triangle::lower;
  const Diagonal diagonal = problem.unit() ? Diagonal::unit : Diagonal::non_unit;
  const Operation operation = problem.conjugated()   ? Operation::conjugate_transpose
                              : problem.transposed() ? Operation::transpose
                                                     : Operation::none;
  const auto leading = static_cast<std::size_t>(problem.leading_dimension);
  if (problem.routine.storage == oracle::Storage::packed)
    return {PackedMatrix<T>{array, triangle, diagonal}, operation, problem.size()};
  if (problem.routine.storage == oracle::Storage::full)
    return {FullMatrix<T>(array, leading, triangle, diagonal), operation, problem.size()};
  return {BandMatrix<T>(array, static_cast<std::size_t>(problem.bandwidth), leading, triangle, diagonal),
          operation, problem.size()};
}

struct Solved {
  ExponentResult result;
  oracle::Answer answer;
};

template <class T>
Solved solve_in(Form form, const Problem& problem, const detail::System<T>& system) {
  std::vector<T> x(system.n);
  std::transform(problem.b.begin(), problem.b.end(), x.begin(), stored_as<T>);
  std::vector<Real<T>> norms(system.n, NAN);
  // All ones are a NaN, and an exponent that shows.
  std::vector<std::byte> workspace(detail::WorkingVector<T>::bytes_for(system.n), std::byte{0xff});
  Solved solved;
  // The caller's mode must not matter.
  if (form == Form::exponent) std::fesetround(FE_UPWARD);
  solved.result = detail::default_method(system, x.data(), problem.norms_given() ? nullptr : norms.data(),
                                         workspace.data(), form);
  std::fesetround(FE_TONEAREST);
  if (form != Form::exponent) solved.answer.scale = detail::with_scale<Real<T>>(solved.result).scale;
  solved.answer.x.assign(x.begin(), x.end());
  solved.answer.cnorm =
      problem.norms_given() ? problem.cnorm : std::vector<double>(norms.begin(), norms.end());
  return solved;
}

/// The forms share the sweep, so their entries differ by the power of two and by underflow alone. That power
/// is not told for a null vector.
bool agree(const Solved& a, const Solved& b, const oracle::Format& format) {
  if (a.result.status == Status::singular || a.result.status == Status::non_finite_input)
    return a.result.status == b.result.status;
  const Solved& large = a.result.exponent >= b.result.exponent ? a : b;
  const Solved& small = &large == &a ? b : a;
  const int shift =
      static_cast<int>(std::max<std::int64_t>(small.result.exponent - large.result.exponent, INT_MIN));
  const auto near = [&](double from, double to) {
    return std::abs(std::ldexp(from, shift) - to) <= format.smallest;
  };
  return std::equal(
      large.answer.x.begin(), large.answer.x.end(), small.answer.x.begin(),
      [&](Complex from, Complex to) { return near(from.real(), to.real()) && near(from.imag(), to.imag()); });
}

void demand_strict(const oracle::Judge& judge, const Solved& solved) {
  if (const oracle::Verdicts verdicts = judge.decide(solved.answer); !verdicts.all_pass())
    fail(verdicts.describe());
}

/// b among zeros and NaNs. The first column is zero, so that a panel follows it whatever b is.
template <class T>
void try_columns(Form form, Problem problem, const detail::System<T>& system, const Solved& alone) {
  if (form == Form::scale) {
    problem.routine = oracle::find_routine(problem.routine.name() + '3').value();
    problem.sides.leading_dimension = problem.n;
  } else {
    // The exponent form uses the whole range, so its limits are those of xLATPS.
    problem.routine = {problem.routine.type, oracle::Storage::packed};
    problem.leading_dimension = 0;
  }
  const oracle::Judge judge(problem);
  const std::size_t n = system.n;
  const std::size_t draw = problem.entries.size() + n;
  const std::size_t count = 17 + (n > 40 ? 0 : draw % 16 == 0 ? 130 : draw % 16);
  const auto holds_b = [&](std::size_t column) { return column == 1 + draw % 15 || column == count - 1; };
  const std::size_t leading = n + draw % 2;
  std::vector<T> x((count - 1) * leading + n);
  for (std::size_t column = 1; column < count && n > 0; ++column) {
    if (holds_b(column)) {
      std::transform(problem.b.begin(), problem.b.end(), &x[column * leading], stored_as<T>);
    } else if (n <= 200 && draw % 3 == 0 && (column == 2 || draw % 2 == 0)) {
      x[column * leading + draw % n] = stored_as<T>(NAN);
    }
  }
  std::vector<std::byte> workspace(detail::PanelSpace<T>::bytes_for(n, count), std::byte{0xff});
  const auto report = [&](std::size_t column, const ExponentResult& result) {
    // No scale stands for a positive exponent.
    if (!holds_b(column) || result.exponent > 0) return;
    Solved solved{result, alone.answer};
    solved.answer.x.assign(x.data() + column * leading, x.data() + column * leading + n);
    solved.answer.scale = detail::with_scale<Real<T>>(result).scale;
    demand_strict(judge, solved);
  };
  detail::columns_method<T>(system, {x, n, count, leading}, nullptr, workspace.data(), form, report);
}

template <class T>
void try_in(const oracle::Judge& judge, bool every_form) {
  const Problem& problem = judge.problem();
  const std::vector<T> array = array_of<T>(problem);
  const detail::System<T> system = view_of<T>(problem, array);
  const Solved scaled = solve_in(Form::scale, problem, system);
  demand_strict(judge, scaled);
  if (problem.routine.storage == oracle::Storage::full && detail::panel_pays<T>(system.n, SIZE_MAX))
    try_columns(every_form && problem.entries.size() % 4 == 0 ? Form::exponent : Form::scale, problem, system,
                scaled);
  // The drop-in's ways differ on such input only.
  if (scaled.result.status == Status::non_finite_input) {
    if (solve_in(Form::drop_in, problem, system).result.status != Status::non_finite_input)
      fail("the drop-in took it");
    detail::System<T> alone = system;
    alone.takes_infinite_pivots = true;
    demand_strict(judge, solve_in(Form::scale, problem, alone));
  }
  if (every_form && !agree(scaled, solve_in(Form::exponent, problem, system), problem.routine.format()))
    fail("the exponent form disagrees with the scale form");
}

std::size_t unknown_of(const Problem& problem, std::size_t step) {
  return problem.upper() == problem.transposed() ? step : problem.size() - 1 - step;
}

Complex rounded(const Problem& problem, Complex value) {
  const oracle::Format& format = problem.routine.format();
  return {format.round(value.real()), problem.routine.is_complex() ? format.round(value.imag()) : 0};
}

}  // namespace

const std::vector<std::string>& targets() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> found;
    while (const char* name = trisafe_runnable_target(static_cast<int>(found.size())))
      found.emplace_back(name);
    return found;
  }();
  return names;
}

void try_problem(const oracle::Judge& judge, const Conditions& conditions, bool every_form) {
  current_problem = &judge.problem();
  current_conditions = &conditions;
  if (trisafe_use_target(conditions.target.c_str()) != 0)
    throw Error("this machine cannot run '{}'", conditions.target);
  detail::check_settings() = {.window_width = conditions.window_width,
                              .window_place = static_cast<std::uint8_t>(conditions.window_place),
                              .on_failure = [](const char* invariant, std::size_t step) {
                                fail(fmt::format("the invariant '{}' is broken at step {}", invariant, step));
                              }};
  const oracle::Routine routine = judge.problem().routine;
  if (routine.is_complex())
    return (routine.is_double() ? try_in<Complex> : try_in<std::complex<float>>)(judge, every_form);
  (routine.is_double() ? try_in<double> : try_in<float>)(judge, every_form);
}

Problem blank_problem(oracle::Routine routine, std::string_view options, std::size_t n, std::size_t reach,
                      std::size_t padding) {
  Problem problem;
  problem.routine = routine;
  problem.uplo = options[0];
  problem.trans = options[1];
  problem.diag = options[2];
  problem.n = static_cast<std::int64_t>(n);
  problem.b.resize(n);
  if (routine.storage == oracle::Storage::band) problem.bandwidth = static_cast<std::int64_t>(reach);
  if (routine.storage != oracle::Storage::packed)
    problem.leading_dimension = problem.least_leading_dimension() + static_cast<std::int64_t>(padding);
  return problem;
}

void set_coefficient(Problem& problem, std::size_t step, std::size_t earlier, Complex value) {
  std::size_t row = unknown_of(problem, step);
  std::size_t column = unknown_of(problem, earlier);
  if (problem.transposed()) std::swap(row, column);
  if (problem.stores(row, column)) problem.set(row, column, rounded(problem, value));
}

void set_right_side(Problem& problem, std::size_t step, Complex value) {
  problem.b[unknown_of(problem, step)] = rounded(problem, value);
}

}  // namespace trisafe::checked
