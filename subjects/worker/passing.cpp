#include "subjects/worker/passing.hpp"

#include <map>

#include "subjects/common/layout.hpp"
#include "subjects/worker/fortran_call.hpp"

namespace trisafe::subjects {

bool solves_when_passed(void* address, const oracle::Problem& problem, Passing passing) {
  using oracle::Argument;
  const oracle::Routine routine = problem.routine;
  // Each argument gets zeros that are enough for the largest.
  const std::int64_t work_length = oracle::ample_workspace(problem.size());
  const std::size_t most = std::max(problem.storage_size(), static_cast<std::size_t>(work_length));
  std::vector<std::vector<oracle::Complex>> memory(routine.info().arguments.size(),
                                                   std::vector<oracle::Complex>(most));
  const auto place = [&](Argument argument) {
    return memory[static_cast<std::size_t>(routine.position(argument)) - 1].data();
  };
  const Scalars x(place(Argument::x), routine);
  for (const oracle::Entry& entry : problem.entries)
    Scalars(place(Argument::matrix), routine)
        .set(oracle::stored_place(problem, entry.row, entry.column), entry.value);
  for (std::size_t i = 0; i < problem.size(); ++i) x.set(i, problem.b[i]);

  const std::map<Argument, std::int64_t> scalars{
      {Argument::uplo, problem.uplo},
      {Argument::trans, problem.trans},
      {Argument::diag, problem.diag},
      {Argument::normin, problem.normin},
      {Argument::n, problem.n},
      {Argument::bandwidth, problem.bandwidth},
      {Argument::leading_dimension, problem.leading_dimension},
      {Argument::columns, problem.sides.count},
      {Argument::x_leading_dimension, problem.sides.leading_dimension},
      {Argument::work_length, work_length}};
  FortranCall call{address};
  call.words.fill(1);  // The lengths of the options, wherever they stand.
  std::size_t next = 0;
  for (const Argument argument : routine.info().arguments) {
    const bool is_option = argument <= Argument::normin;
    const auto scalar = scalars.find(argument);
    const bool is_scalar = scalar != scalars.end();
    const void* const reference = is_scalar ? static_cast<const void*>(&scalar->second) : place(argument);
    const bool by_value = is_scalar && (is_option ? passing.options_by_value : passing.integers_by_value);
    call.words.at(next) =
        by_value ? static_cast<std::uintptr_t>(scalar->second) : reinterpret_cast<std::uintptr_t>(reference);
    next += is_option && passing.lengths_follow_options ? 2 : 1;
  }
  call();

  bool solved = Scalars(place(Argument::scale), routine, true).get(0) == 1.0;
  for (std::size_t i = 0; i < problem.size(); ++i) solved = solved && x.get(i) == static_cast<double>(i + 1);
  return solved;
}

}  // namespace trisafe::subjects
