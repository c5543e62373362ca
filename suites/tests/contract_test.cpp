// The solver against the oracle, in this process.
#include <trisafe/trisafe.hpp>

#include "generators/moves.hpp"
#include "generators/tests/support.hpp"
#include "suites/subjects/lapacke.hpp"
#include "suites/subjects/layout.hpp"

namespace trisafe::test {
namespace {

enum class Form { scale, classic, exponent };

struct Returned {
  Answer answer;
  std::int64_t exponent = 0;
};

template <class T>
Returned solve_as(const Problem& problem, Form form) {
  const std::size_t n = problem.size();
  std::vector<T> entries(problem.storage_size());
  std::vector<T> x(n);
  std::vector<Real<T>> norms(problem.cnorm.begin(), problem.cnorm.end());
  norms.resize(n);
  for (const oracle::Entry& e : problem.entries)
    suites::Scalars(entries.data(), problem.routine)
        .set(suites::stored_place(problem, e.row, e.column), e.value);
  for (std::size_t i = 0; i < n; ++i) suites::Scalars(x.data(), problem.routine).set(i, problem.b[i]);
  const Triangle triangle = problem.upper() ? Triangle::upper : Triangle::lower;
  const Diagonal diagonal = problem.unit() ? Diagonal::unit : Diagonal::non_unit;
  const Operation transposition =
      problem.conjugated() ? Operation::conjugate_transpose : Operation::transpose;
  const Operation operation = problem.transposed() ? transposition : Operation::none;
  const Options<T> options{.column_norms = std::span(norms).first(problem.norms_given() ? 0 : n)};
  Returned returned;
  const auto solve_with = [&](const auto& matrix) {
    if (form == Form::exponent)
      returned.exponent = solve_with_exponent(matrix, operation, x, options).exponent;
    if (form == Form::scale) returned.answer.scale = solve(matrix, operation, x, options).scale;
    if (form == Form::classic) {
      const Norms source = problem.norms_given() ? Norms::given : Norms::compute;
      returned.answer.scale = solve_classic(matrix, operation, x, norms, source).scale;
    }
  };
  const auto leading = static_cast<std::size_t>(problem.leading_dimension);
  switch (problem.routine.storage) {
    case oracle::Storage::packed:
      solve_with(PackedMatrix<T>{entries, triangle, diagonal});
      break;
    case oracle::Storage::full:
      solve_with(FullMatrix<T>(entries, leading, triangle, diagonal));
      break;
    case oracle::Storage::band:
      solve_with(
          BandMatrix<T>(entries, static_cast<std::size_t>(problem.bandwidth), leading, triangle, diagonal));
      break;
  }
  returned.answer.x.assign(x.begin(), x.end());
  returned.answer.cnorm.assign(norms.begin(), norms.end());
  return returned;
}

Returned solve_problem(const Problem& problem, Form form) {
  constexpr std::array kByType{solve_as<float>, solve_as<double>, solve_as<std::complex<float>>,
                               solve_as<std::complex<double>>};
  return kByType[static_cast<std::size_t>(problem.routine.type)](problem, form);
}

RC_GTEST_PROP(Contract, BothMethodsKeepTheirPromiseAlongARandomWalk, (std::uint64_t seed)) {
  Problem problem = draw_case();
  RC_PRE(illegal_arguments(problem).empty());
  generators::Random random("test", seed, 0);
  for (int step = 0; step < 50; ++step) {
    const oracle::Judge judge(problem, std::max(oracle::kLatestRevision, 2));
    RC_ASSERT(judge(solve_problem(problem, Form::scale).answer).verdicts.describe() == "");
    RC_ASSERT(
        judge(solve_problem(problem, Form::classic).answer).verdicts.describe(oracle::Contract::documented) ==
        "");
    if (judge.input() == oracle::Input::non_finite) break;
    problem = neighbour(problem, random, {1, 13});
  }
}

/// log2 of the exponent form's forward error, in units of u times the condition number. No underflow is
/// forgiven.
double exponent_form_error(const Problem& problem, const Returned& returned) {
  const oracle::Truth truth = find_truth(oracle::Judge(problem));
  return truth.reference.value().log2_forward_error(returned.answer.x, oracle::Wide(1, returned.exponent),
                                                    0) +
         problem.routine.format().digits - truth.condition;
}

RC_GTEST_PROP(Contract, TheExponentFormIsAccurateWhateverTheScale, ()) {
  // The estimate of a huge condition number, and a first-order bound with it, mean little.
  for (int checked = 0; checked < 8;) {
    const Problem problem = draw_case();
    if (!(find_truth(oracle::Judge(problem)).condition < 12)) continue;
    ++checked;
    const Returned returned = solve_problem(problem, Form::exponent);
    RC_ASSERT(exponent_form_error(problem, returned) < 5);
    RC_ASSERT(log2(one_norm(oracle::WideVector(returned.answer.x.begin(), returned.answer.x.end()))) <=
              -problem.routine.format().min_exponent);
  }
}

TEST(Contract, TheExponentFormSurvivesGrowthOf2To10000AndDecayTo2ToMinus250) {
  for (const char* routine : {"slatps", "dlatps", "clatps", "zlatps"}) {
    Problem growing =
        generators::generate({generators::find_family("benign"), oracle::find_routine(routine).value(), 1, 0,
                              generators::SizeRange{101, 101}});
    growing.diag = growing.normin = 'N';
    Problem decaying = growing;
    for (std::size_t j = 0; j < 101; ++j) {
      if (j > 0) growing.set(growing.upper() ? j - 1 : j, growing.upper() ? j : j - 1, 0x1.8p100);
      growing.set(j, j, 1.5);
      decaying.set(j, j, 0x1.8p125);
      decaying.b[j] = 0x1.4p-125;
    }
    const Returned grown = solve_problem(growing, Form::exponent);
    EXPECT_NEAR(grown.exponent, growing.routine.format().max_exponent - 10000, 8) << routine;
    EXPECT_LT(exponent_form_error(growing, grown), 2) << routine;
    const Returned decayed = solve_problem(decaying, Form::exponent);
    EXPECT_EQ(decayed.exponent > 250, !decaying.routine.is_double()) << routine;
    EXPECT_LT(exponent_form_error(decaying, decayed), 2) << routine;
  }
}

TEST(Lapacke, PrescribedConditionNumbersAreReached) {
  for (const oracle::Routine routine : oracle::all_routines()) {
    for (std::uint64_t index = 0; index < 20; ++index) {
      const Problem problem = generators::generate(
          {generators::find_family("conditioned"), routine, 1, index, {}, suites::conditioned_matrices()});
      // xLATMS makes the norm 1, so the solution's size is about the condition number.
      const oracle::Truth truth = find_truth(oracle::Judge(problem));
      if (truth.reference) {
        EXPECT_GT(log2(one_norm(truth.reference->x())), routine.format().digits / 2 - 8)
            << routine.name() << index;
      } else {
        EXPECT_EQ(oracle::Judge(problem).input(), oracle::Input::singular);
      }
    }
  }
}

TEST(Lapacke, TheUnprotectedSolveIsJudged) {
  const auto outcome = [](double pivot, double b) {
    const Problem problem = make_problem("clatps", "UNN", {pivot}, {b});
    return suites::solve_unprotected(oracle::Judge(problem));
  };
  EXPECT_EQ(outcome(2, 1), campaigns::Unprotected::solved);
  EXPECT_EQ(outcome(0x1p-100, 0x1p100), campaigns::Unprotected::overflowed);
}

}  // namespace
}  // namespace trisafe::test
