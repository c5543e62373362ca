// Families that probe how the arguments are read.
#include "generators/families/makers.hpp"
#include "oracle/column_norms.hpp"

namespace trisafe::generators::make {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

/// CNORM matters only where a step comes near overflow, so half of the cases do.
Problem sometimes_growing(Draft& draft) {
  if (draft.random.one_in(2)) {
    const int reach = draft.format.max_exponent - 14;
    draft.set_off_diagonal([&](std::size_t, std::size_t) { return draft.number_between(-8, reach); });
    draft.set_all_b([&](std::size_t) { return draft.number_between(0, reach); });
  }
  return draft.finish();
}

}  // namespace

Problem non_finite(Draft& draft) {
  // Zeros in b, and a zero pivot, are what let a solver skip the bad entry.
  if (draft.random.one_in(3))
    draft.set_all_b([&](std::size_t i) { return draft.random.one_in(3) ? draft.b(i) : 0; });
  const std::size_t zero = draft.random.below(draft.n);
  if (draft.random.one_in(5)) draft.set(zero, zero, 0);
  Problem problem = draft.finish();

  std::vector<Complex*> places;
  for (Complex& entry : problem.b) places.push_back(&entry);
  for (oracle::Entry& entry : problem.entries) {
    if (entry.row != entry.column || !problem.unit()) places.push_back(&entry.value);
  }
  Complex& victim = *places[draft.random.below(places.size())];
  const double bad = draft.random.pick({kNan, HUGE_VAL, -HUGE_VAL});
  victim = problem.routine.is_complex() && draft.random.one_in(2) ? Complex(victim.real(), bad)
                                                                  : Complex(bad, victim.imag());
  return problem;
}

Problem illegal_arguments(Draft& draft) {
  const std::size_t argument = draft.random.below(5 + static_cast<std::size_t>(draft.call.routine.storage));
  // Under an illegal UPLO the entries are stored as an upper triangle.
  if (argument == 0) draft.call.uplo = 'U';
  Problem problem = draft.finish();
  const char letter = draft.random.pick({'X', '/', ' ', '0', 'z'});
  // Beside the plain nonsense, each option gets a letter that another option would accept.
  const auto wrong = [&](char misplaced) { return draft.random.one_in(3) ? misplaced : letter; };
  switch (argument) {
    case 0:
      problem.uplo = wrong('N');
      break;
    case 1:
      problem.trans = wrong('U');
      break;
    case 2:
      problem.diag = wrong('L');
      break;
    case 3:
      problem.normin = wrong('T');
      problem.cnorm.clear();
      break;
    case 4:
      problem.n = draft.random.pick({-1, -2, INT32_MIN});
      problem.entries.clear();
      problem.b.clear();
      problem.cnorm.clear();
      break;
    case 5:
      problem.leading_dimension = problem.least_leading_dimension() - 1;
      break;
    default:
      problem.bandwidth = -1;
      problem.entries.clear();
  }
  return problem;
}

Problem lower_case(Draft& draft) {
  Problem problem = draft.finish();
  std::size_t chosen = 1 + draft.random.below(15);
  for (char* option : {&problem.uplo, &problem.trans, &problem.diag, &problem.normin}) {
    if (chosen % 2 == 1) *option = static_cast<char>(*option - 'A' + 'a');
    chosen /= 2;
  }
  return problem;
}

Problem poisoned_diagonal(Draft& draft) {
  Problem problem = sometimes_growing(draft);
  for (std::size_t j = 0; j < draft.n; ++j) {
    problem.set(j, j, draft.random.pick({kNan, HUGE_VAL, 0.0, draft.format.smallest, -draft.format.largest}));
  }
  return problem;
}

Problem least_cnorm(Draft& draft) {
  Problem problem = sometimes_growing(draft);
  give_norms(problem, oracle::least_norms(problem));
  return problem;
}

Problem loose_cnorm(Draft& draft) {
  Problem problem = sometimes_growing(draft);
  std::vector<double> norms = oracle::ordinary_norms(problem);
  const int reach = draft.random.pick({8, draft.format.max_exponent / 2, 2 * draft.format.max_exponent});
  for (double& norm : norms) {
    norm = std::min(std::ldexp(std::max(norm, 1.0), draft.random.between(1, reach)), draft.format.largest);
  }
  give_norms(problem, norms);
  return problem;
}

}  // namespace trisafe::generators::make
