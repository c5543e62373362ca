#pragma once

#include "suites/tests/support.hpp"

namespace trisafe::test {

using testing::AllOf;
using testing::ContainsRegex;

inline constexpr const char* kLaplacian =
    R"(cc -DINTEGER=int "$SOURCE"/solver/tests/clients/laplacian.c -o program )";

inline std::string last_line(const std::string& text) {
  const std::size_t start = text.rfind('\n', text.size() - 2) + 1;
  return text.substr(start, text.size() - 1 - start);
}

class Watch : public Program {
 protected:
  /// A command that must end with `status`, with netlib's LAPACK and BLAS first in the search path. CLIENTS
  /// and FRAGILE are set, and the second is a command's prefix that preloads the library with faults.
  Ran run(int status, const std::string& command) const {
    Ran ran =
        sh(R"(export LD_LIBRARY_PATH=$SYSTEM/lapack:$SYSTEM/blas; CLIENTS=$SOURCE/suites/watch/tests/clients
        FRAGILE="env LD_PRELOAD=$BUILD/lib/libfragile.so"; ulimit -c 0
        )" +
           command);
    EXPECT_EQ(ran.status, status) << command << '\n' << ran.out.substr(0, 4000) << ran.err.substr(0, 8000);
    return ran;
  }

  /// What `watch` prints.
  std::string watch(int status, const std::string& words) const {
    return run(status, "trisafe watch " + words).err;
  }

  /// The program must print the same with and without `watch`. Gives what that adds.
  std::string watch_unchanged(const std::string& program, const std::string& setting = "") const {
    const Ran plain = run(0, setting + program);
    const Ran watched = run(0, setting + "trisafe watch --verbose --out run -- " + program);
    EXPECT_NE(plain.out, "");
    EXPECT_EQ(watched.out, plain.out);
    return watched.err;
  }
};

}  // namespace trisafe::test
