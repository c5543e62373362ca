#include "suites/common/corpus.hpp"

#include "io/installation.hpp"
#include "oracle/faults/catalogue.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

oracle::Case case_with_pivot(double pivot) { return {make_problem("dlatps", "UNN", {pivot}, {1})}; }

TEST(Corpus, AnAddedCaseGetsItsRightAnswerAndIsNeverAddedTwice) {
  const Scratch scratch;
  const Setting folder("TRISAFE_CORPUS", scratch / "corpus");
  EXPECT_THAT(error_of(suites::read_corpus), HasSubstr("there is no corpus"));
  suites::add_to_corpus(case_with_pivot(4), "quarter");
  EXPECT_THAT(error_of([] { suites::add_to_corpus(case_with_pivot(4), "again"); }),
              HasSubstr("has this case already, as quarter"));
  EXPECT_THAT(error_of([] { suites::add_to_corpus(case_with_pivot(2), "quarter"); }),
              HasSubstr("choose another --name"));
  const std::vector<suites::StoredCase> corpus = suites::read_corpus();
  ASSERT_EQ(corpus.size(), 1);
  EXPECT_EQ(corpus[0].contents.right.value().x, std::vector<Complex>{0.25});

  oracle::Case called_otherwise = case_with_pivot(4);
  called_otherwise.circumstances.calling.whole_words = true;
  suites::add_to_corpus(called_otherwise, "words");
  EXPECT_THAT(error_of([&] { suites::add_to_corpus(called_otherwise, "again"); }),
              HasSubstr("already, as words"));
}

TEST(Corpus, AFolderGivesItsCasesByNameAndARunItsFindings) {
  const Scratch scratch;
  const Setting folder("TRISAFE_CORPUS", scratch / "findings");
  suites::add_to_corpus(case_with_pivot(1), "b");
  suites::add_to_corpus(case_with_pivot(2), "a");
  for (const char* other : {"findings/._a.json", "findings/notes.txt", "campaign.json"})
    scratch.write(other, "not a case");
  for (const char* path : {"findings", ""}) {
    const std::vector<suites::StoredCase> cases = suites::read_cases(scratch / path);
    ASSERT_EQ(cases.size(), 2);
    EXPECT_EQ(cases[0].name() + cases[1].name(), "ab");
  }
}

TEST(Corpus, HasEachKnownFaultsCaseAsTheCatalogueDescribesIt) {
  for (const oracle::KnownFault& fault : oracle::known_faults()) {
    const std::filesystem::path file = io::corpus_folder() / fmt::format("{}.json", fault.corpus_case);
    const oracle::Problem problem = suites::read_cases(file).front().contents.problem;
    EXPECT_EQ(problem.routine, fault.corpus_routine()) << fault.name;
    EXPECT_EQ(is_slow(problem), fault.needs_huge_order) << fault.name;
  }
}

}  // namespace
}  // namespace trisafe::test
