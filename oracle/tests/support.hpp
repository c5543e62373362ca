// Helpers for the tests of the oracle and of every folder that uses it.
#pragma once

#include "io/tests/support.hpp"
#include "oracle/truth.hpp"

namespace trisafe::test {

using oracle::Answer;
using oracle::Clause;
using oracle::Complex;
using oracle::Problem;
using oracle::Symptom;
using oracle::Verdict;

inline oracle::Revision revision(int number) { return oracle::Revision::find(number).value(); }

inline std::vector<oracle::Routine> routines(std::initializer_list<const char*> names) {
  std::vector<oracle::Routine> found;
  for (const char* name : names) found.push_back(oracle::find_routine(name).value());
  return found;
}

/// `options` is UPLO, TRANS and DIAG, and `packed` the triangle in packed order.
inline Problem make_problem(const char* routine, const char* options, const std::vector<Complex>& packed,
                            std::vector<Complex> b) {
  Problem problem;
  problem.routine = oracle::find_routine(routine).value();
  problem.uplo = options[0];
  problem.trans = options[1];
  problem.diag = options[2];
  problem.n = std::ssize(b);
  problem.b = std::move(b);
  problem.bandwidth = problem.routine.storage == oracle::Storage::band ? problem.n : 0;
  problem.leading_dimension = problem.least_leading_dimension();
  auto value = packed.begin();
  for (std::size_t j = 0; j < problem.size(); ++j) {
    for (std::size_t i = 0; i < problem.size(); ++i) {
      if (problem.stores(i, j)) problem.set(i, j, *value++);
    }
  }
  return problem;
}

}  // namespace trisafe::test
