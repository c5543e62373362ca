#include "suites/linking/elf_file.hpp"

#include <random>

#include "io/files.hpp"
#include "io/installation.hpp"
#include "io/tests/support.hpp"
#include "suites/linking/hidden_calls.hpp"
#include "suites/linking/names.hpp"

namespace trisafe::test {
namespace {

using linking::ElfFile;
using linking::is_routine;

TEST(Names, ARoutineIsKnownUnderEachDecorationAndNothingElseIs) {
  for (const char* symbol : {"zlatbs_", "dlatrs3", "scipy_clatps_64_", "slatrs64_", "mkl_lapack_zlatrs3"})
    EXPECT_TRUE(is_routine(symbol)) << symbol;
  for (const char* symbol : {"", "pdlatrs_", "dlatrz_", "trisafe_clatps", "mkl_lapack_zlatrsm_uxny"})
    EXPECT_FALSE(is_routine(symbol)) << symbol;
}

TEST(ElfFile, TellsWhatALibraryDefinesAndLooksUp) {
  const ElfFile file(io::drop_in_library(32).c_str());
  EXPECT_TRUE(is_routine(file.largest_function(is_routine).value().name));
  EXPECT_EQ(file.looks_up([](std::string_view name) { return name.starts_with("xerbla_6"); }), "xerbla_64_");
  EXPECT_NE(file.constants().find("ZLATBS"), std::string_view::npos);
  EXPECT_GT(file.thread_local_bytes(), 0);
  EXPECT_FALSE(own_calls(file).value().has_callers);
  EXPECT_FALSE(ElfFile("/proc/self/exe").is_static_program());
}

TEST(ElfFile, AnotherKindOfFileHasNothingInIt) {
  for (const char* path : {"/no/such/file", "/", "/dev/zero", SOURCE_FOLDER "/README.md"}) {
    const ElfFile file(path);
    EXPECT_TRUE(file.is_empty() && !file.is_static_program() && !hidden_copy(file) && !own_calls(file))
        << path;
  }
}

TEST(ElfFile, ADamagedFileIsReadWithinItsBounds) {
  const std::string whole = io::read_file(io::recorder_library(), 1 << 30);
  const std::size_t sections = reinterpret_cast<const Elf64_Ehdr*>(whole.data())->e_shoff;
  std::mt19937_64 random(1);
  int still_named = 0;
  for (int turn = 0; turn < 100; ++turn) {
    std::string bytes = whole;
    for (int change = 0; change < 40; ++change) {
      const std::size_t place =
          change == 0 ? random() % sizeof(Elf64_Ehdr) : sections + random() % (bytes.size() - sections);
      bytes[place] = static_cast<char>(random());
    }
    if (turn % 10 == 0) bytes.resize(turn == 0 ? 20 : random() % bytes.size());
    const io::TemporaryFile damaged(bytes);
    const ElfFile file(damaged.path().c_str());
    EXPECT_LE(file.constants().size(), bytes.size());
    EXPECT_FALSE(file.largest_function(is_routine));
    EXPECT_FALSE(file.looks_up(is_routine));
    if (file.largest_function([](std::string_view name) { return name == "la_objopen"; })) ++still_named;
  }
  EXPECT_GT(still_named, 10);
  EXPECT_LT(still_named, 100);
}

}  // namespace
}  // namespace trisafe::test
