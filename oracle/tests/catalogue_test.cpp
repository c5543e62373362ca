#include "oracle/faults/catalogue.hpp"

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST(Catalogue, AStoredNameLeadsBackToItsFault) {
  for (const oracle::KnownFault& fault : oracle::known_faults())
    EXPECT_EQ(known_fault(oracle::find_cause(fault.name).value()), &fault);
  EXPECT_EQ(oracle::find_cause("new"), oracle::Cause::unexplained);
  EXPECT_EQ(oracle::find_cause("unheard-of"), std::nullopt);
}

}  // namespace
}  // namespace trisafe::test
