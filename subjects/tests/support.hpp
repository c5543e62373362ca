// Subjects that are programs, for the tests.
#pragma once

#include "suites/tests/support.hpp"

namespace trisafe::test {

class WithServers : public Program {
 protected:
  /// Makes ./server of server.c and these arguments for the linker.
  void link(const std::string& arguments) const {
    expect(0, fmt::format("cc {} {} -o server", io::shell_quote(SERVER_OBJECT), arguments));
  }
  void link_faulty() const {
    link(R"(-Wl,--no-as-needed,--allow-shlib-undefined "$BUILD"/lib/libfaulty.so)");
  }

  /// Sets SERVERS to the folder that is installed as share/trisafe/subject.
  static constexpr const char* kServers =
      R"(export SERVERS=$BUILD/share/trisafe/subject PYTHONDONTWRITEBYTECODE=1; export PYTHONPATH=$SERVERS; )";
  static constexpr const char* kStaticNetlib =
      "$SYSTEM/lapack/liblapack.a $SYSTEM/blas/libblas.a -lgfortran -lm";
};

}  // namespace trisafe::test
