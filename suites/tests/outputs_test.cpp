// What the program writes, read by the real tools that its users have.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

class Outputs : public Program {
 protected:
  void script(const std::string& name_and_arguments) const {
    expect(0, "$PYTHON \"$SOURCE\"/suites/tests/scripts/" + name_and_arguments);
  }
};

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

TEST_F(Outputs, TheCiTemplatesWorkOnFirstUse) {
  for (const char* name : {"github-actions", "gitlab-ci"}) {
    expect(0,
           fmt::format(R"sh(set -e; rm -rf gate trisafe-baseline.json; template="$SOURCE"/ci/templates/{}.yml
        sed -n '/^ *gate=/,/^ *fi$/p' "$template" >step)sh",
                       name));
    const std::string step = "TRISAFE=trisafe LIBRARY='netlib --cases 500' sh -e step";
    EXPECT_THAT(expect(1, step), HasSubstr("No baseline yet"));
    EXPECT_TRUE(exists(scratch_ / "gate/junit.xml"));
    expect(0, step);
  }
}

TEST_F(Outputs, InstallingAVendorLeavesTheDefaultBlasAsItWas) {
  // The real update-alternatives, on a root of its own.
  EXPECT_THAT(expect(0, R"sh(set -e; source "$SOURCE"/ci/common.sh; export DPKG_ROOT=$PWD
      mkdir -p lib etc/alternatives var/lib/dpkg/alternatives var/log; touch lib/netlib lib/openblas
      install() { update-alternatives --quiet --install /lib/libblas.so.3 libblas.so.3-test "/lib/$1" "$2"; }
      install netlib 10; before=$(update-alternatives --get-selections)
      install openblas 100; readlink etc/alternatives/*
      keep_alternatives "$before"; readlink etc/alternatives/*)sh"),
              HasSubstr("/lib/openblas\n/lib/netlib\n"));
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
