// Runs the program as a user would, in a scratch folder.
#pragma once

#include <sys/wait.h>

#include <nlohmann/json.hpp>

#include "io/text.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {

using Json = nlohmann::json;

struct Ran {
  int status;
  std::string out;
  std::string err;
};

/// Whether `subject` starts with the name of a vendor that this release of the system does not have.
inline bool is_gone(std::string_view subject) {
  return (subject.starts_with("atlas") || subject.starts_with("flame")) &&
         std::string_view(GONE_VENDORS).find(subject.substr(0, 5)) != std::string_view::npos;
}

inline std::string test_name(std::string fault) {
  std::replace(fault.begin(), fault.end(), '-', '_');
  return fault;
}

class Program : public testing::Test {
 protected:
  /// A bash command, with the program on PATH and these set: BUILD, SOURCE, SYSTEM (the vendors' folder),
  /// PYTHON.
  Ran sh(const std::string& command) const {
    const std::string prelude =
        fmt::format("export BUILD={} SOURCE={} SYSTEM={} PYTHON={}; PATH=$BUILD/bin:$PATH; cd {}\n",
                    io::shell_quote(BUILD_FOLDER), io::shell_quote(SOURCE_FOLDER), SYSTEM_LIBRARIES,
                    PYTHON_PROGRAM, (scratch_ / "").string());
    const std::string script = scratch_.write("script", prelude + command).string();
    const int status = std::system(fmt::format("bash {0} >{0}.out 2>{0}.err", script).c_str());
    return {WEXITSTATUS(status), scratch_.read("script.out"), scratch_.read("script.err")};
  }

  /// Runs a command that must end with `status`, and returns its standard output.
  std::string expect(int status, const std::string& command) const {
    const Ran ran = sh(command);
    EXPECT_EQ(ran.status, status) << command << '\n' << ran.out.substr(0, 4000) << ran.err.substr(0, 4000);
    return ran.out;
  }

  /// The command must give status 2, and one line that holds `cause`.
  void expect_refusal(const std::string& command, const std::string& cause) const {
    const Ran ran = sh(command);
    EXPECT_EQ(ran.status, 2) << command;
    EXPECT_THAT(ran.err, HasSubstr(cause)) << command;
    EXPECT_EQ(std::count(ran.err.begin(), ran.err.end(), '\n'), 1) << command << '\n' << ran.err;
  }

  [[nodiscard]] Json json(const std::string& file) const { return Json::parse(scratch_.read(file)); }
  [[nodiscard]] Json subject(const std::string& run, std::size_t index = 0) const {
    return json(run + "/summary.json")["subjects"].at(index);
  }

  static std::string faulty(const std::string& fault) {
    return fmt::format("--subject \"$BUILD\"/lib/libfaulty.so,env=FAULT={}", fault);
  }

  /// Both programs for the case must fail on `wrong` and pass on `right`, which are linker arguments.
  void expect_reproduced(const std::string& file, const std::string& wrong, const std::string& right,
                         const std::string& setting = "") const {
    SCOPED_TRACE(file);
    expect(0, fmt::format(R"(set -e; trisafe reproduce {} --out case --overwrite; cd case
        export LD_LIBRARY_PATH=$SYSTEM/lapack:$SYSTEM/blas:$BUILD/lib; {}
        cc -std=c99 -Wall -Wextra -Werror -c reproducer.c -o c.o
        builds=('cc c.o')
        if ! grep -q clobbered reproducer.c; then gfortran -c reproducer.f90 -o f.o; builds+=('gfortran f.o'); fi
        for build in "${{builds[@]}}"; do
          $build -o wrong {}; $build -o right {}
          if ./wrong >wrong.txt 2>&1; then echo "$build passes:"; cat wrong.txt; exit 1; fi
          grep -q expected: wrong.txt
          ./right | tee right.txt; grep -q got: right.txt; grep -q passed right.txt
        done)",
                          file, setting, wrong, right));
  }

  static constexpr const char* kDropIn = "\"$BUILD\"/lib/libtrisafe_lapack.so";

  Scratch scratch_;
};

}  // namespace trisafe::test
