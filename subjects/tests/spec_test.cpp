#include "subjects/host/spec.hpp"

#include "io/tests/support.hpp"
#include "subjects/host/connection.hpp"

namespace trisafe::test {
namespace {

using subjects::parse_subject;
using subjects::SubjectSpec;

RC_GTEST_PROP(SubjectArguments, GiveTheSameSubjectAgainWhateverItsSettings, ()) {
  const auto piece = rc::gen::element<std::string>(" ", "\"", "'", "\\", ",", ",ftz", ",env=", ",name=\"",
                                                   "=", "a", "\n", "$");
  std::vector<std::string> modifiers(*rc::gen::inRange<std::size_t>(1, 4), "env=A=");
  for (std::string& modifier : modifiers) {
    for (const std::string& part : *rc::gen::resize(6, rc::gen::container<std::vector<std::string>>(piece)))
      modifier += part;
  }
  const SubjectSpec first =
      parse_subject(*rc::gen::element<std::string>("exec:./server \"a b\"", "/bin/sh"), modifiers);
  const SubjectSpec again = parse_subject(first.argument);
  RC_ASSERT(first.environment.size() == modifiers.size());
  RC_ASSERT(again.environment == first.environment);
  RC_ASSERT(again.load.path == first.load.path);
  RC_ASSERT(again.argument == first.argument);
}

TEST(SubjectArguments, HaveQuotesOnlyWhereTheyNeedThem) {
  const std::vector<std::string> setting{"env=OPTS=-a -b"};
  EXPECT_EQ(parse_subject("exec:./server", setting).argument, R"(exec:./server,env="OPTS=-a -b")");
  EXPECT_EQ(parse_subject("/bin/sh", setting).argument, "/bin/sh,env=OPTS=-a -b");
}

TEST(SubjectArguments, MayNameAPathThatLooksLikeAModifier) {
  const Scratch scratch;
  scratch.write("a,name=b.so", "");
  const std::string path = scratch / "a,name=b.so";
  const SubjectSpec spec = parse_subject(path + ",ftz");
  EXPECT_EQ(spec.load.path, path);
  EXPECT_TRUE(spec.load.flush_to_zero);
}

TEST(LastWords, AreTheSubjectsOwnAndNotThoseOfItsRuntime) {
  const auto words = [](const char* output) {
    subjects::Exchange exchange;
    exchange.cause = "Aborted";
    exchange.output = output;
    return exchange.last_words();
  };
  EXPECT_EQ(words(""), "Aborted");
  EXPECT_EQ(words("pool exhausted\nAborted (core dumped)\n"), "Aborted; it printed: pool exhausted");
  EXPECT_EQ(words("noise\nAt line 7\nIndex '0' below bound\n\nError termination. Backtrace:\n#0  0x7f in "
                  "???\n\tat a.f:7\n"),
            "Aborted; it printed: At line 7 | Index '0' below bound");
}

}  // namespace
}  // namespace trisafe::test
