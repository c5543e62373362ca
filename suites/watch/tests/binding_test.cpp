// The ways in which a call finds its library.
#include "suites/watch/tests/support.hpp"

namespace trisafe::test {
namespace {

constexpr const char* kEveryRoutine = R"(-- $PYTHON "$CLIENTS"/every_routine.py )";

TEST_F(Watch, EachPrivateLibraryGetsItsOwnCallsInItsOwnWidth) {
  watch(0, fmt::format("--all --out run {} $SYSTEM/lapack/liblapack.so.3:{{}}_:32 "
                       "$SYSTEM/lapack64/liblapack64.so.3:{{}}_:64 "
                       "$SYSTEM/openblas-pthread/liblapack.so.3:{{}}_:32",
                       kEveryRoutine));
  const Json summary = json("run/summary.json");
  std::vector<int> widths;
  for (std::size_t k = 0; k < summary["subjects"].size(); ++k) {
    widths.push_back(summary["campaign"]["subjects"][k]["integer_bits"]);
    EXPECT_EQ(summary["subjects"][k]["total"]["judged"], 288);
    EXPECT_EQ(summary["subjects"][k]["log2_normwise_error"]["count"], 288) << "some input was not finite";
  }
  EXPECT_THAT(widths, testing::UnorderedElementsAre(32, 32, 64));
}

TEST_F(Watch, OtherSymbolNamesAreKnown) {
  run(0,
      R"(cc -shared -fPIC -Ddlatrs_=scipy_dlatrs_ -Wl,--hash-style=sysv "$CLIENTS"/fragile.c -o librenamed.so
      cc -Ddlatrs_=scipy_dlatrs_ "$CLIENTS"/client.c ./librenamed.so -lm -o program)");
  const std::string shown = watch(1, "--out run -- ./program loop 2 3 2 17");
  EXPECT_THAT(shown, AllOf(HasSubstr("scipy_dlatrs_ from"), HasSubstr("has no symbol"),
                           Not(HasSubstr("LD_PRELOAD"))));
  scratch_.write("shown", shown);
  run(0, R"sh(eval "$(grep -m 1 -o 'trisafe shrink .*' shown)")sh");
  EXPECT_THAT(
      run(0,
          fmt::format("ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0 trisafe watch {} {}:{{}}_64_:64",
                      kEveryRoutine, kDropIn))
          .err,
      AllOf(HasSubstr("288 calls, 288 judged"), HasSubstr("64-bit integers"),
            Not(HasSubstr("binds its own"))));
}

TEST_F(Watch, AFaultWithWideIntegersNamesTheWideDropIn) {
  run(0,
      R"(cc -DINTEGER=long "$SOURCE"/solver/tests/clients/laplacian.c -o program "$SYSTEM"/lapack64/liblapack64.so.3)");
  const Ran ran =
      run(1, "LD_LIBRARY_PATH=$SYSTEM/lapack64:$SYSTEM/blas64 trisafe watch --out run -- ./program");
  EXPECT_THAT(ran.err,
              AllOf(HasSubstr("dropped-subdiagonal"), HasSubstr("libtrisafe_lapack64.so.1 ./program")));
  EXPECT_EQ(json("run/findings/liblapack64-zlatbs-wrong-solution.json")["failed"][0]["setup"]["integer_bits"],
            64);
}

TEST_F(Watch, ACallWithoutThePltIsSeen) {
  run(0, R"(cc -fno-plt -no-pie "$CLIENTS"/client.c "$SYSTEM"/lapack/liblapack.so.3 -lm -o program)");
  EXPECT_THAT(watch(0, "--verbose -- ./program loop 3 4 1 1"),
              ContainsRegex("solve in program +liblapack +3 +3 +0"));
}

}  // namespace
}  // namespace trisafe::test
