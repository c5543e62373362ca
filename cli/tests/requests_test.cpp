#include "cli/requests.hpp"

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST(Requests, WhatWasNotTypedIsLeftToThePlan) {
  const suites::CampaignRequest request = cli::campaign_request({}, results::Command::gate);
  EXPECT_FALSE(request.contract || request.patience || request.subjects.timeout);
  EXPECT_FALSE(request.cases.sizes || request.cases.count || request.cases.seed);
  EXPECT_TRUE(request.cases.routines.routines.empty() && request.subjects.modifiers.empty());
  EXPECT_EQ(request.output.reuse, suites::Reuse::refuse);
}

TEST(Requests, SizesAreARangeOrOneOrder) {
  const auto sizes = [](const char* text) { return cli::case_request({.sizes = text}).sizes; };
  EXPECT_EQ(sizes("0:40"), (generators::SizeRange{0, 40}));
  EXPECT_EQ(sizes("7"), (generators::SizeRange{7, 7}));
  for (const char* text : {"9:3", ":3", "3:", "1:2:3", "-1:2", "many"})
    EXPECT_THAT(error_of([&] { sizes(text); }), HasSubstr("--size must be")) << text;
}

TEST(Requests, OptionsForEverySubjectBecomeModifiers) {
  const cli::Options options{.blas = "blis",
                             .environment = {"A=1", "B=2"},
                             .symbol = "f",
                             .integer_bits = "64",
                             .flush_to_zero = true};
  EXPECT_THAT(cli::subject_request(options).modifiers,
              testing::ElementsAre("blas=blis", "env=A=1", "env=B=2", "symbol=f", "integer-bits=64", "ftz"));
}

}  // namespace
}  // namespace trisafe::test
