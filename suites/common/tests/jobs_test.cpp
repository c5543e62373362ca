#include "suites/common/jobs.hpp"

#include "io/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST(Jobs, EachTicketIsTakenOnce) {
  for (const unsigned jobs : {1U, 3U, 2000U}) {
    std::vector<std::atomic<int>> taken(100);
    suites::run_jobs(jobs, taken.size(), [&](suites::Tickets& tickets) {
      while (const std::optional<std::uint64_t> ticket = tickets.take()) ++taken.at(*ticket);
    });
    EXPECT_EQ(std::count(taken.begin(), taken.end(), 1), 100) << jobs;
  }
}

TEST(Jobs, AFailureEndsTheOthersAndIsThrownAgain) {
  const auto run = [] {
    suites::run_jobs(3, UINT64_MAX, [](suites::Tickets& tickets) {
      while (const std::optional<std::uint64_t> ticket = tickets.take()) {
        if (*ticket == 50) throw Error("ticket {}", *ticket);
      }
    });
  };
  EXPECT_EQ(error_of(run), "ticket 50");
}

}  // namespace
}  // namespace trisafe::test
