// The manual's section on each known fault says what the catalogue says, and its example is what netlib
// gives.
#include "reports/manual.hpp"

#include <regex>

#include "io/files.hpp"
#include "io/installation.hpp"
#include "oracle/tests/support.hpp"
#include "reports/evidence_text.hpp"
#include "reports/input_text.hpp"
#include "suites/common/corpus.hpp"
#include "suites/common/evidence.hpp"

namespace trisafe::test {
namespace {

std::string as_one_line(const std::string& text) {
  return std::regex_replace(std::regex_replace(text, std::regex("`"), ""), std::regex(R"(\s+)"), " ");
}

/// The first witness with netlib's answer. A fault that netlib lacks, or that takes gigabytes, has its corpus
/// case.
std::string example_of(const oracle::KnownFault& fault) {
  const oracle::Routine routine = fault.corpus_routine();
  const subjects::Subject netlib =
      subjects::open_subject(subjects::parse_subject("netlib"), std::span(&routine, 1));
  const oracle::Cause cause = oracle::find_cause(fault.name).value();
  if (fault.needs_huge_order || !netlib.diagnoser.has(cause, routine)) {
    const oracle::Case stored =
        suites::read_cases(io::corpus_folder() / fmt::format("{}.json", fault.corpus_case)).front().contents;
    return reports::input_text("      input  ", stored.problem, io::kPlainWidth) +
           reports::labelled_lines("with", reports::describe_circumstances(stored.circumstances),
                                   io::kPlainWidth);
  }
  const Problem problem = fault.witnesses(routine, 32).front().call.problem;
  const oracle::Judge judge(problem);
  const Answer answer = subjects::Worker(netlib.spec).call_exactly(problem, {});
  for (const oracle::FindingKind& kind :
       netlib.diagnoser.kinds_of(judge, answer, judge.decide(answer), oracle::Contract::documented)) {
    if (kind.cause == cause)
      return reports::case_lines(suites::case_as_seen(netlib, {problem, {}}, kind, answer), io::kPlainWidth);
  }
  return "Its first witness does not get its name.";
}

TEST(Manual, HasASectionOnEachKnownFaultWhereTheReportsSayItIs) {
  for (const oracle::KnownFault& fault : oracle::known_faults()) {
    const std::string link = reports::manual_section(fault);
    const std::string page = io::read_file(link.substr(0, link.rfind('#')), 1 << 20);
    const std::size_t start =
        std::min(page.size(), page.find("\n## " + link.substr(link.rfind('#') + 1) + '\n'));
    const std::string section = as_one_line(page.substr(start, page.find("\n## ", start + 1) - start));
    const std::string example = example_of(fault);
    for (const std::string_view part : {fault.sentence, fault.cause, fault.mending, fault.where,
                                        fault.upstream, fault.corpus_case, std::string_view(example)}) {
      EXPECT_NE(section.find(as_one_line(std::string(part))), std::string::npos)
          << "The section " << fault.name << " lacks:\n"
          << part << "\n--";
    }
  }
}

}  // namespace
}  // namespace trisafe::test
