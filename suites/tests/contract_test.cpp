// The solver against the oracle: in this process, or behind the --subject in TRISAFE_FORMS.
#include <map>

#include "generators/moves.hpp"
#include "generators/tests/support.hpp"
#include "subjects/common/layout.hpp"
#include "subjects/host/lapacke.hpp"
#include "subjects/host/worker.hpp"
#include "suites/tests/solve_call.hpp"

namespace trisafe::test {
namespace {

struct Returned {
  Answer answer;
  std::int64_t exponent = 0;
};

/// `subject` is server.c with ci/aarch64/forms.cpp.
Returned solve_elsewhere(const char* subject, const Problem& problem, Form form) {
  static std::map<Form, subjects::Worker> workers;
  if (!workers.contains(form))
    workers.emplace(form,
                    subjects::parse_subject(fmt::format("{},env=FORM={}", subject, static_cast<int>(form))));
  Returned returned{workers.at(form).call_exactly(problem, {})};
  if (returned.answer.ending != oracle::Ending::returned) throw std::runtime_error(returned.answer.note);
  if (form == Form::exponent) returned.exponent = static_cast<std::int64_t>(returned.answer.scale);
  return returned;
}

Returned solve_problem(const Problem& problem, Form form) {
  if (const char* subject = std::getenv("TRISAFE_FORMS")) return solve_elsewhere(subject, problem, form);
  const std::size_t n = problem.size();
  std::vector<double> matrix_memory(2 * problem.storage_size());
  std::vector<double> x_memory(2 * n);
  std::vector<double> norm_memory(n);
  const subjects::Scalars matrix(matrix_memory.data(), problem.routine);
  const subjects::Scalars x(x_memory.data(), problem.routine);
  const subjects::Scalars norms(norm_memory.data(), problem.routine, true);
  for (const oracle::Entry& e : problem.entries)
    matrix.set(oracle::stored_place(problem, e.row, e.column), e.value);
  for (std::size_t i = 0; i < n; ++i) x.set(i, problem.b[i]);
  for (std::size_t j = 0; j < problem.cnorm.size(); ++j) norms.set(j, problem.cnorm[j]);

  SolveCall call{.type = problem.routine.name()[0],
                 .storage = problem.routine.name()[4],
                 .form = form,
                 .uplo = problem.uplo,
                 .trans = problem.trans,
                 .diag = problem.diag,
                 .normin = problem.normin,
                 .n = problem.n,
                 .bandwidth = problem.bandwidth,
                 .leading_dimension = problem.leading_dimension};
  make_call(call, matrix_memory.data(), x_memory.data(), norm_memory.data());

  Returned returned{.exponent = call.exponent};
  returned.answer.info = std::min<std::int64_t>(call.status, 0);
  returned.answer.scale = call.scale;
  for (std::size_t i = 0; i < n; ++i) {
    returned.answer.x.push_back(x.get(i));
    returned.answer.cnorm.push_back(norms.get(i).real());
  }
  return returned;
}

/// The clauses that either method breaks.
std::string breaches(const oracle::Judge& judge) {
  return judge(solve_problem(judge.problem(), Form::scale).answer).verdicts.describe() +
         judge(solve_problem(judge.problem(), Form::classic).answer)
             .verdicts.describe(oracle::Contract::documented);
}

RC_GTEST_PROP(Contract, BothMethodsKeepTheirPromiseAlongARandomWalk, (std::uint64_t seed)) {
  Problem problem = draw_case();
  RC_PRE(illegal_arguments(problem).empty());
  generators::Random random("test", seed, 0);
  for (int step = 0; step < 50; ++step) {
    const oracle::Judge judge(problem);
    RC_ASSERT(breaches(judge) == "");
    if (judge.input() == oracle::Input::non_finite) break;
    problem = neighbour(problem, random, {1, 13});
  }
}

RC_GTEST_PROP(Contract, BothMethodsKeepTheirPromiseOverManyBlocks, ()) {
  auto families = default_families();
  std::erase_if(families, [](const generators::Family* family) { return family->has_own_sizes; });
  const Problem problem = generators::generate(
      {families[draw<std::size_t>(0, families.size() - 1)], oracle::all_routines()[draw<std::size_t>(0, 11)],
       1, draw<std::uint64_t>(0, 1'000'000), generators::SizeRange{14, 90}});
  RC_PRE(illegal_arguments(problem).empty());
  RC_ASSERT(breaches(oracle::Judge(problem)) == "");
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
    if (routine.has_columns()) continue;
    for (std::uint64_t index = 0; index < 20; ++index) {
      const Problem problem = generators::generate(
          {generators::find_family("conditioned"), routine, 1, index, {}, subjects::conditioned_matrices()});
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
    return subjects::solve_unprotected(oracle::Judge(problem));
  };
  EXPECT_EQ(outcome(2, 1), results::Unprotected::solved);
  EXPECT_EQ(outcome(0x1p-100, 0x1p100), results::Unprotected::overflowed);
}

}  // namespace
}  // namespace trisafe::test
