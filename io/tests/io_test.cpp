#include <unistd.h>

#include <csignal>

#include <bit>

#include "io/child.hpp"
#include "io/files.hpp"
#include "io/json.hpp"
#include "io/memory.hpp"
#include "io/tests/support.hpp"
#include "io/text.hpp"

namespace trisafe::test {
namespace {

using namespace std::string_literals;

RC_GTEST_PROP(Text, HexReadsBackBitForBit, (std::uint64_t bits, bool subnormal)) {
  const double value = std::bit_cast<double>(subnormal ? bits >> 12 : bits * 0x9e3779b97f4a7c15);
  RC_PRE(!std::isnan(value));
  RC_ASSERT(std::bit_cast<std::uint64_t>(io::parse_number(io::hex(value)).value().value) ==
            std::bit_cast<std::uint64_t>(value));
}

TEST(Text, HexIsShortAndNormalised) {
  EXPECT_EQ(io::hex(-12.0), "-0x1.8p+3");
  EXPECT_EQ(io::hex(0x1p-1074), "0x1p-1074");
  EXPECT_EQ(io::hex(-0.0), "-0");
  EXPECT_EQ(io::hex(std::complex<double>(1, -2)), "0x1p+0 - 0x1p+1i");
}

TEST(Text, NumbersComeInManySpellings) {
  for (const char* text :
       {"150", "+150.", "1.5e2", "1.5D+02", "1.5d2", ".15E3", "1.5+002", "0x1.2Cp7", "0X96"}) {
    EXPECT_EQ(io::parse_number(text).value().value, 150) << text;
  }
  for (const char* text : {"", "1,5", "1e", "1 ", " 1", "--1", "one", "1-2"})
    EXPECT_FALSE(io::parse_number(text)) << text;
  EXPECT_TRUE(io::parse_number("1e999")->overflowed);
  EXPECT_TRUE(io::parse_number("1e-999")->underflowed);
  EXPECT_FALSE(io::parse_number("-Infinity")->overflowed);
  EXPECT_FALSE(io::parse_number("5e-324")->underflowed);
}

TEST(Text, PrintableKeepsUnicodeAndDefusesTheRest) {
  EXPECT_EQ(io::printable("Größe €"), "Größe €");
  EXPECT_EQ(io::printable("a\x1b[2J\n\xff\xc2\x9b"), "a\\x1b[2J\\x0a\\xff\\xc2\\x9b");
}

TEST(Text, AShellReadsAQuotedWordBackUnchanged) {
  const Scratch scratch;
  for (const std::string word : {"plain/path.so", "", "it's $(touch x) `y` \"z\" \\ *",
                                 "line\nbreak 'and' \\ \xff"
                                 "1"}) {
    const auto script =
        scratch.write("script", "printf %s " + io::shell_quote(word) + " >" + (scratch / "word").string());
    ASSERT_EQ(std::system(("bash " + script.string()).c_str()), 0);
    EXPECT_EQ(scratch.read("word"), word);
  }
}

TEST(Files, DecodeEveryUnicodeForm) {
  for (const std::string& bytes : {"%a\n"s, "\xef\xbb\xbf%a\n"s, "\xff\xfe%\0a\0\n\0"s, "\xfe\xff\0%\0a\0\n"s,
                                   "%\0a\0\n\0"s, "\0%\0a\0\n"s, "\xff\xfe\0\0%\0\0\0a\0\0\0\n\0\0\0"s}) {
    EXPECT_EQ(io::decode_text(bytes), "%a\n");
  }
  EXPECT_EQ(io::decode_text("\xff\xfe%\0\0\xd8"
                            "a\0"s),
            "%?a");
}

TEST(Files, ErrorsNameTheFileAndTheCause) {
  const Scratch scratch;
  EXPECT_THAT(error_of([&] { io::read_file(scratch / "absent", 10); }),
              HasSubstr("absent: cannot read: No such file"));
  EXPECT_THAT(error_of([&] { io::read_file(scratch.write("big", "0123456789"), 9); }),
              HasSubstr("big: too large"));
  EXPECT_THAT(error_of([&] { io::read_file(scratch / "", 9); }), HasSubstr("Is a directory"));
  EXPECT_THAT(error_of([&] { io::write_file("/dev/full", "x"); }), HasSubstr("No space left"));
}

TEST(Files, WritingFollowsALinkAndLeavesNothingElse) {
  const Scratch scratch;
  create_symlink(scratch.write("target", "old"), scratch / "link");
  io::write_file(scratch / "link", "new");
  EXPECT_EQ(scratch.read("target"), "new");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch / ""), {}), 2);
}

TEST(Files, WritingKeepsLinksAndPermissions) {
  const Scratch scratch;
  std::filesystem::create_symlink("folder/absent", scratch / "dangling");
  io::write_file(scratch / "dangling", "made");
  EXPECT_TRUE(is_symlink(scratch / "dangling"));
  EXPECT_EQ(scratch.read("folder/absent"), "made");

  create_hard_link(scratch.write("first", "a longer text"), scratch / "second");
  io::write_file(scratch / "second", "new");
  EXPECT_EQ(scratch.read("first"), "new");

  permissions(scratch.write("private", "old"), std::filesystem::perms::owner_all);
  io::write_file(scratch / "private", "new");
  EXPECT_EQ(status(scratch / "private").permissions(), std::filesystem::perms::owner_all);
}

TEST(Json, DocumentsAreCheckedForFormatVersionAndDepth) {
  const auto problem_with = [](const std::string& text) {
    return error_of([&] { io::parse_document(text, {"sample", 2}); });
  };
  EXPECT_EQ(problem_with(R"({"format": "sample", "version": 1})"), "no error");
  EXPECT_THAT(problem_with(R"({"format": "sample", "version": 3})"), HasSubstr("upgrade trisafe"));
  EXPECT_THAT(problem_with(R"({"format": "other", "version": 1})"), HasSubstr("not a sample file"));
  EXPECT_THAT(problem_with(R"({"format": "sample")"), HasSubstr("not valid JSON: parse error at line 1"));
  EXPECT_THAT(problem_with(std::string(100'000, '[')), HasSubstr("nested"));
}

TEST(Child, GivesItsResultOrItsErrorAndSurvivesItsDeath) {
  EXPECT_EQ(io::run_in_child([] { return std::string(200'000, 'x'); }), std::string(200'000, 'x'));
  EXPECT_EQ(error_of([] { io::run_in_child([]() -> std::string { throw Error("the cause"); }); }),
            "the cause");
  EXPECT_THROW(io::run_in_child([]() -> std::string { throw std::bad_alloc(); }), std::bad_alloc);
  EXPECT_EQ(io::run_in_child([]() -> std::string { std::abort(); }), std::nullopt);
}

TEST(Memory, OnlyRunningOutTurnsTerminationIntoAnExit) {
  const auto terminate = [](bool run_out) {
    io::exit_when_out_of_memory("no room", 2);
    if (run_out) {
      EXPECT_THROW(std::get_new_handler()(), std::bad_alloc);
    }
    std::terminate();
  };
  EXPECT_EXIT(terminate(true), testing::ExitedWithCode(2), "no room");
  EXPECT_EXIT(terminate(false), testing::KilledBySignal(SIGABRT), "");
}

TEST(Interrupts, WaitForAFileAndRemoveScratchFilesAndSayWhatIsKept) {
  const Scratch scratch;
  const auto interrupted_write = [&] {
    io::handle_interrupts();
    const io::ScratchFile doomed(scratch.write("scratch", "text"));
    const io::Uninterrupted uninterrupted;
    std::raise(SIGTERM);
    io::write_file(scratch / "result", "whole");
    io::set_interrupt_notice("the result is kept");
  };
  EXPECT_EXIT(interrupted_write(), testing::KilledBySignal(SIGTERM), "interrupted; the result is kept");
  EXPECT_EQ(scratch.read("result"), "whole");
  EXPECT_FALSE(exists(scratch / "scratch"));
}

TEST(Output, IsTriedForWritingWithoutATrace) {
  const Scratch scratch;
  io::check_writable(scratch / "new/folder/file");
  EXPECT_TRUE(is_empty(scratch / ""));
  EXPECT_THAT(error_of([] { io::check_writable("/proc/file"); }), HasSubstr("/proc/file: cannot write"));
  EXPECT_THAT(error_of([&] { io::check_writable(scratch.write("plain", "") / "file"); }),
              HasSubstr("Not a directory"));
  // Root may write anything, so the child gives that up.
  const std::filesystem::path locked = scratch.write("locked", "mine");
  permissions(scratch / "", std::filesystem::perms::all);
  permissions(locked, std::filesystem::perms::owner_read);
  const auto try_as_user = [&] {
    if (geteuid() == 0 && setuid(65534) != 0) std::abort();
    std::fputs(error_of([&] { io::check_writable(locked); }).c_str(), stderr);
    _exit(0);
  };
  EXPECT_EXIT(try_as_user(), testing::ExitedWithCode(0), "locked: cannot write: Permission denied");
}

}  // namespace
}  // namespace trisafe::test
