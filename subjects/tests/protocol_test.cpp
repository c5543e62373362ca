// The bytes on the wire, in both directions.
#include "io/files.hpp"
#include "oracle/tests/support.hpp"
#include "subjects/programs/requests.hpp"
#include "subjects/tests/reader.hpp"

#include <rapidcheck/gtest.h>

namespace trisafe::test {
namespace {

using oracle::Event;

/// To the first call, of slatps for n = 1.
Answer answer_to(const std::string& reply, const std::string& greeting = "illegal info\n", char uplo = 'U') {
  subjects::Replies replies;
  replies.add("trisafe-subject 1\n" + greeting + "ready\n" + reply);
  subjects::Loaded loaded;
  Problem problem = make_problem("slatps", "UNN", {2}, {1});
  problem.uplo = uplo;
  Answer answer;
  if (!replies.take_greeting(loaded) || !replies.take_answer(1, problem, loaded.abilities.value(), answer))
    throw Error("not whole");
  return answer;
}

std::string complaint(const std::string& reply, const std::string& greeting = "illegal info\n") {
  return error_of([&] { answer_to(reply, greeting); });
}

TEST(Protocol, TheRequestsInTheSpecificationAreTheOnesThatAreSent) {
  const Problem problem = make_problem("slatrs", "UNN", {2, 1, 4}, {4, 8});
  subjects::Requests requests;
  requests.set_problem(problem);
  requests.add_call({});
  Problem transposed = problem;
  transposed.trans = 'T';
  requests.set_problem(transposed);
  requests.add_call({});
  std::string documented;
  std::istringstream page(io::read_file(SOURCE_FOLDER "/docs/protocol.md", 1 << 20));
  for (std::string line; std::getline(page, line);)
    documented += line.starts_with("> ") ? line.substr(2) + '\n' : "";
  EXPECT_EQ(requests.unsent(), documented);
}

TEST(Protocol, AHugeSparseMatrixMakesAShortRequest) {
  Problem problem = make_problem("dlatrs", "LNN", {2, 1, 4}, {4, 8});
  problem.leading_dimension = 1 << 30;
  subjects::Requests requests;
  requests.set_problem(problem);
  requests.add_call({});
  EXPECT_THAT(std::string(requests.unsent()),
              HasSubstr("input A d 2147483648 40000000000000003ff0000000000000 1073741823*0000000000000000 "
                        "4010000000000000 1073741822*0000000000000000\n"));
}

TEST(Protocol, EveryBitOfAnAnswerArrives) {
  const Answer answer = answer_to("returned 1 0 80000001 7F7FFFFF 80000000\r\n");
  EXPECT_EQ(answer.x[0], Complex(-0x1p-149));
  EXPECT_EQ(answer.scale, 0x1.fffffep127);
  EXPECT_TRUE(answer.cnorm[0] == 0 && std::signbit(answer.cnorm[0]));
}

TEST(Protocol, AnExceptionRefusesOnlyAnIllegalCallOfASubjectThatSaidSo) {
  EXPECT_EQ(answer_to("raised 1 no\n", "illegal exception\n", '?').info, -1);
  EXPECT_EQ(answer_to("raised 1 no\n", "illegal exception\n").ending, oracle::Ending::crashed);
  EXPECT_EQ(answer_to("raised 1 no\n", "illegal info\n", '?').ending, oracle::Ending::crashed);
}

TEST(Protocol, NotesBecomeWhatAWorkerWouldHaveSeen) {
  const std::string greeting = "illegal info\nsees touched_outside xerbla_called from_the_future\n";
  const std::string reply = "returned 1 -1 3f800000 3f800000 00000000";
  const Answer answer = answer_to(reply + " touched_outside=X xerbla_called=SLATPS:1\n", greeting, '?');
  EXPECT_EQ(answer.observed.overrun, oracle::Argument::x);
  EXPECT_EQ(answer.observed.name_given_to_xerbla(), "SLATPS");
  EXPECT_FALSE(answer.saw(Event::xerbla_missed));
  EXPECT_TRUE(answer_to(reply + '\n', greeting, '?').saw(Event::xerbla_missed));
  EXPECT_FALSE(answer_to(reply + '\n', "illegal info\n", '?').saw(Event::xerbla_missed));
}

TEST(Protocol, WhatIsGarbledIsRefusedWithItsCause) {
  for (const auto& [reply, cause] : std::vector<std::pair<std::string, std::string>>{
           {"hello\x1b\n", "'hello\\x1b' starts with neither"},
           {"returned 2 0 3f800000 3f800000 00000000\n", "has the number '2'"},
           {"returned 1 None 3f800000 3f800000 00000000\n", "INFO is 'None'"},
           {"returned 1 0 3ff0000000000000 3f800000 00000000\n", "X has 16 digits where 8 are due"},
           {"returned 1 0 3f800000 3f800000\n", "CNORM has 0 digits"},
           {"returned 1 0 3f800000 1.000000 00000000\n", "SCALE has '1.000000', which is not hexadecimal"},
           {"returned 1 0 3f800000 3f800000 00000000 matrix_changed\n", "no note that the greeting"},
           {"returned 1 0 " + std::string(5000, '0'), "goes on past"}})
    EXPECT_THAT(complaint(reply), HasSubstr(cause));
  EXPECT_THAT(complaint("", ""), HasSubstr("no line 'illegal info'"));
  EXPECT_THAT(complaint("", "illegal panic\n"), HasSubstr("not 'panic'"));
  EXPECT_THAT(complaint("", "largest -1\n"), HasSubstr("must be a count"));
  EXPECT_THAT(complaint("", "routine dlatrs\n"), HasSubstr("starts with 'routine'"));
}

RC_GTEST_PROP(Protocol, DamageIsAnErrorHoweverTheBytesArrive, ()) {
  std::string bytes = io::read_file(SOURCE_FOLDER "/subjects/tests/seeds/conversation", 1 << 20);
  RC_ASSERT(count_replies(bytes, 3) == 5U);
  for (int round = 0; round < 4; ++round) {
    const auto at = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, bytes.size()));
    bytes.replace(at, *rc::gen::inRange<std::size_t>(0, 3),
                  *rc::gen::resize(2, rc::gen::string<std::string>()));
    RC_ASSERT(count_replies(bytes, bytes.size()) == count_replies(bytes, 1 + at % 9));
  }
}

}  // namespace
}  // namespace trisafe::test
