// The witnesses of the known faults, on real libraries.
#include <sstream>

#include "oracle/contract.hpp"
#include "oracle/tests/support.hpp"
#include "subjects/host/subject.hpp"

namespace trisafe::test {
namespace {

/// But for the fault that takes gigabytes to try.
std::string faults_of(const std::string& subject, const char* routine_name) {
  const std::vector<oracle::Routine> routine = routines({routine_name});
  const subjects::Subject opened = subjects::open_subject(subjects::parse_subject(subject), routine);
  std::string names;
  for (const oracle::KnownFault& fault : oracle::known_faults()) {
    if (!fault.needs_huge_order && opened.diagnoser.has(oracle::find_cause(fault.name).value(), routine[0]))
      names.append(names.empty() ? "" : " ").append(fault.name);
  }
  return names;
}

TEST(Diagnoser, NetlibShowsEachOfItsFaultsInEachPrecision) {
  const std::string between_blocks =
      " block-norms wrong-column-cleared block-scale-dropped block-norms-overwritten block-scales-unequal "
      "update-scale-underflow";
  for (const char type : {'s', 'd', 'c', 'z'}) {
    const bool is_complex = type == 'c' || type == 'z';
    const std::string pivots =
        is_complex ? "scale-underflow huge-pivot growth-understated " : "scale-underflow ";
    const auto faults_in = [&](const std::string& stem) {
      return faults_of("netlib", (type + stem).c_str());
    };
    EXPECT_EQ(faults_in("latps"), "norm-overflow empty-system " + pivots + "matrix-scaled-down");
    EXPECT_EQ(faults_in("latrs"), pivots + "halved-to-zero matrix-scaled-down");
    EXPECT_EQ(faults_in("latbs"), std::string(is_complex ? "dropped-subdiagonal " : "") + "norm-overflow " +
                                      pivots + "matrix-scaled-down");
    EXPECT_EQ(faults_in("latrs3"), faults_in("latrs") + between_blocks);
  }
}

TEST(Diagnoser, OpenBlasShowsEveryFaultThatItHasFromNetlib) {
  for (const oracle::Routine routine : oracle::all_routines()) {
    const std::string own = faults_of("openblas", routine.name().c_str());
    std::istringstream inherited(faults_of("netlib", routine.name().c_str()));
    for (std::string name; inherited >> name;)
      EXPECT_THAT(own + ' ', HasSubstr(name + ' ')) << routine.name();
  }
}

TEST(Diagnoser, OurSolverShowsNoFaultOnAnyWitness) {
  for (const oracle::Routine routine : oracle::all_routines())
    EXPECT_EQ(faults_of("trisafe", routine.name().c_str()), "") << routine.name();
}

TEST(Diagnoser, TheLibraryIsStartedOnceForEachQuestionAndNotWithoutOne) {
  int starts = 0;
  const oracle::Diagnoser diagnoser([&] {
    ++starts;
    return [](const oracle::Call& call) {
      Answer answer = right_answer(call.problem).value();
      answer.scale_written = call.problem.n > 0;
      return answer;
    };
  });
  const auto cause_at = [&](const Problem& problem) {
    Answer answer = right_answer(problem).value();
    answer.scale_written = false;
    return name(diagnoser.diagnose(oracle::Judge(problem), answer, Symptom::scale_unwritten));
  };
  EXPECT_EQ(cause_at(make_problem("clatps", "UNN", {2}, {1})), "new");
  EXPECT_EQ(starts, 0);
  EXPECT_EQ(cause_at(make_problem("clatps", "UNN", {}, {})), "empty-system");
  EXPECT_EQ(cause_at(make_problem("clatps", "LTU", {}, {})), "empty-system");
  EXPECT_EQ(starts, 1);
}

}  // namespace
}  // namespace trisafe::test
