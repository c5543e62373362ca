#include "oracle/faults/catalogue.hpp"

#include "io/files.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST(Catalogue, TheFindingsPageHasARowForEachFault) {
  std::string page = io::read_file(SOURCE_FOLDER "/docs/findings.md", 1 << 20);
  std::erase(page, '`');
  for (const oracle::KnownFault& fault : oracle::known_faults()) {
    const std::string row =
        fmt::format("| {} | {} | {} | {} | {} | {} | {} |", fault.name, fault.sentence, fault.cause,
                    fault.where, fault.everyday ? "yes" : "no", fault.upstream, fault.corpus_case);
    EXPECT_NE(page.find(row), std::string::npos) << row;
  }
}

TEST(Catalogue, AStoredNameLeadsBackToItsFault) {
  for (const oracle::KnownFault& fault : oracle::known_faults())
    EXPECT_EQ(known_fault(oracle::find_cause(fault.name).value()), &fault);
  EXPECT_EQ(oracle::find_cause("new"), oracle::Cause::unexplained);
  EXPECT_EQ(oracle::find_cause("unheard-of"), std::nullopt);
}

}  // namespace
}  // namespace trisafe::test
