// What the program writes, read by the real tools that its users have.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

class Outputs : public Program {
 protected:
  void script(const std::string& name_and_arguments) const {
    expect(0, "$PYTHON \"$SOURCE\"/suites/tests/scripts/" + name_and_arguments);
  }

  /// Both programs for the case must fail on `wrong` and pass on `right`, which are linker arguments.
  void expect_reproduced(const std::string& file, const std::string& wrong, const std::string& right,
                         const std::string& setting = "") const {
    SCOPED_TRACE(file);
    expect(0, fmt::format(R"(set -e; trisafe reproduce {} --out case --overwrite; cd case
        export LD_LIBRARY_PATH=$SYSTEM/lapack:$SYSTEM/blas:$BUILD/lib {}
        cc -std=c99 -Wall -Wextra -Werror -c reproducer.c -o c.o
        gfortran -c reproducer.f90 -o f.o
        for build in 'cc c.o' 'gfortran f.o'; do
          $build -o wrong {}; $build -o right {}
          if ./wrong >wrong.txt 2>&1; then cat wrong.txt; exit 1; fi
          grep -q expected: wrong.txt
          ./right | tee right.txt; grep -q got: right.txt; grep -q passed right.txt
        done)",
                          file, setting, wrong, right));
  }

  static constexpr const char* kDropIn = "\"$BUILD\"/lib/libtrisafe_lapack.so";
};

TEST_F(Outputs, ReproducersFailOnNetlibAndPassOnTheDropIn) {
  for (const char* name : {"known-norm-overflows", "known-empty", "known-huge-pivot", "known-zero-vector",
                           "known-scale-lost", "known-needless-scaling", "known-infinite-pivot",
                           "zlatps-wrong-norm", "dlatps-given-norm-changed", "slatps-wrong-null-vector"}) {
    expect_reproduced(fmt::format("\"$SOURCE\"/suites/corpus/{}.json", name), "-llapack", kDropIn);
  }
  EXPECT_THAT(scratch_.read("case/bug-report.md"),
              testing::AllOf(HasSubstr("# slatps: "), HasSubstr("Seen with netlib"), HasSubstr("-llapack")));
}

TEST_F(Outputs, ReproducersOfTheOtherClausesWorkToo) {
  for (const auto& [fault, symptom] : {std::pair{"stops", "exit"},
                                       {"info-off-by-one", "illegal-accepted"},
                                       {"writes-unit-diagonal", "matrix-changed"},
                                       {"reads-before-x", "stray-access"},
                                       {"peeks-at-unit-diagonal", "unreferenced-used"},
                                       {"negative-zero-pivot", "singular-missed"},
                                       {"six-ulps-off", "row-error"},
                                       {"scale-of-three-quarters", "scale-not-power"}}) {
    expect(1, "trisafe gate --contract strict --fail-fast --no-corpus --cases 10000 --out run --overwrite " +
                  faulty(fault));
    expect_reproduced(fmt::format("run/findings/*-{}.json", symptom), "\"$BUILD\"/lib/libfaulty.so", kDropIn,
                      fmt::format("FAULT={}", fault));
  }
}

TEST_F(Outputs, ReproducersLayOutFullAndBandStorage) {
  // Our solver has neither storage. netlib fixed this fault in clatrs, and libFLAME has not.
  expect_reproduced("\"$SOURCE\"/suites/corpus/known-norm-overflows-clatrs.json",
                    "-Wl,--no-as-needed $SYSTEM/libflame.so.1 -lblas -lm", "-llapack");
  // The fault needs TRANS other than N, so the same band passes untransposed.
  expect(0, R"(set -e; export LD_LIBRARY_PATH=$SYSTEM/lapack:$SYSTEM/blas
      cp "$SOURCE"/suites/corpus/zlatbs-last-subdiagonal.json wrong.json
      sed 's/"trans": "."/"trans": "N"/' wrong.json >right.json
      for case in wrong right; do
        trisafe reproduce $case.json
        cc $case/reproducer.c -o $case/c -llapack; gfortran -J $case $case/reproducer.f90 -o $case/f -llapack
      done
      right/c; right/f
      if wrong/c || wrong/f; then exit 1; fi)");
}

TEST_F(Outputs, JunitAndCsvParseAndTheirCommandsRunWhateverTheLibraryIsCalled) {
  expect(
      1,
      R"(folder=$'a b<&>"\'$(touch pwned),\n;'; mkdir "$folder"; cp "$BUILD"/lib/libregressed.so "$folder/=lib<i>.so"
      trisafe gate --subject "$folder/=lib<i>.so" --blas netlib --cases 1000 --csv --out "$folder/run"; status=$?; ln -s "$folder/run" run; exit $status)");
  script("check_ci_outputs.py run");
  EXPECT_FALSE(exists(scratch_ / "pwned"));
}

TEST_F(Outputs, ChromiumShowsTheSummarysFigures) {
  expect(0, "trisafe audit --subject trisafe --subject 'netlib,name=<b>netlib</b>' --cases 2000 --out run");
  script("check_page.py run");
}

TEST_F(Outputs, TheCmakeFunctionRegistersAGate) {
  scratch_.write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.25)
      project(user NONE)
      enable_testing()
      include($ENV{SOURCE}/cmake/TrisafeGate.cmake)
      add_library(mine SHARED IMPORTED)
      set_target_properties(mine PROPERTIES IMPORTED_LOCATION $ENV{BUILD}/lib/libtrisafe_lapack.so)
      trisafe_add_gate(right SUBJECT mine CONTRACT strict ARGS --cases 500)
      trisafe_add_gate(wrong SUBJECT netlib ARGS --cases 500)
      trisafe_add_gate(excused SUBJECT netlib BASELINE known.json))");
  expect(0,
         "trisafe gate --subject netlib --cases 500 --baseline known.json --update-baseline && cmake -S . -B "
         "build");
  expect(0,
         "ctest --test-dir build -R 'right|excused' --repeat until-fail:2 --no-tests=error && test -s "
         "build/trisafe/right/junit.xml");
  EXPECT_THAT(expect(8, "ctest --test-dir build -R wrong --output-on-failure"), HasSubstr("finite/"));
}

}  // namespace
}  // namespace trisafe::test
