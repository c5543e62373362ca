// A library's way of doing things is named or allowed, and never taken for a fault.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

class Conventions : public Program {
 protected:
  /// Builds fakes/c_port.c with these macros, and returns the command that gates it on illegal arguments.
  [[nodiscard]] std::string gate_of_port(std::initializer_list<std::string> macros) const {
    std::string definitions;
    for (const std::string& macro : macros) definitions += " -D" + io::shell_quote(macro);
    expect(
        0,
        R"(cc -w -shared -fPIC -I"$SOURCE"/solver/include "$SOURCE"/suites/tests/fakes/c_port.c -o port.so \
                 -L"$BUILD"/lib -ltrisafe -Wl,-rpath,"$BUILD"/lib)" +
            definitions);
    return "trisafe gate --subject ./port.so --contract strict --family illegal-arguments --cases 12 "
           "--overwrite --out run";
  }
};

TEST_F(Conventions, AFunctionThatOnlySharesXerblasNameIsTheLibrarysOwn) {
  for (const auto& [head, call] :
       {std::pair{"int xerbla(const char* name, int k)", R"(xerbla("CLATPS", position), -position)"},
        {"int xerbla_(const char* name, int k)", R"(xerbla_("CLATPS", -position), -position)"},
        {"int xerbla(int k, const char* name)", R"(xerbla(position, "clatps"), -position)"},
        {"int xerbla(const char* name, int k)", R"(xerbla("CLATPS", position - 1) - 1)"},
        {"int xerbla(const char* name, void* k)",
         R"(xerbla("CLATPS", mmap(0, 1, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0)), -position)"},
        {"int xerbla(const char* name, const char* k)", R"(xerbla("CLATPS", "bad argument"), -position)"}}) {
    SCOPED_TRACE(call);
    expect(0, gate_of_port({fmt::format("XERBLA={}", head), fmt::format("REPORT={}", call),
                            "HANDLER=return -(long)k"}));
  }
  const std::string head = "XERBLA=void xerbla(const char* name, int k)";
  expect(0, gate_of_port({head, R"(REPORT=xerbla("CLATPS", position), -position)", "HANDLER=exit(3)"}));
  EXPECT_THAT(expect(1, gate_of_port({head, R"(REPORT=xerbla("CLATPS", position), -9)", "HANDLER="})),
              HasSubstr("illegal-accepted"));
  EXPECT_THAT(
      expect(1, gate_of_port({head, R"(REPORT=xerbla("CLATPS", position), raise(SIGSEGV))", "HANDLER="})),
      HasSubstr("returns/crash"));
}

// LLVM's compilers work out that a XERBLA in the same file stops, and leave no code after its calls.
TEST_F(Conventions, AXerblaThatIsKnownToStopIsLeftInPlace) {
  const std::string head = "XERBLA=void xerbla_(const char* name, const int* k, size_t length)";
  const std::string report = R"(REPORT=xerbla_("CLATPS", &position, 6), raise(SIGSEGV))";
  for (const char* stop : {R"(HANDLER=printf("%.6s: parameter %d\n", name, *k); exit(0))", "HANDLER=abort()"})
    EXPECT_THAT(expect(0, gate_of_port({head, report, stop})), HasSubstr("its own XERBLA"));
  EXPECT_THAT(expect(1, gate_of_port({head, R"(REPORT=xerbla_("CLATPS", &(int){9}, 6), raise(SIGSEGV))",
                                      "HANDLER=exit(0)"})),
              HasSubstr("illegal-accepted"));
  // With one that comes back, the crash is the library's own.
  EXPECT_THAT(expect(1, gate_of_port({head, report, R"(HANDLER=printf("%.6s: parameter %d\n", name, *k))"})),
              HasSubstr("returns/crash"));
}

TEST_F(Conventions, AnotherWayOfPassingArgumentsIsRefusedByName) {
  expect_refusal(gate_of_port({"INTEGER=BY_VALUE"}), "its clatps_ takes its integers by value");
  expect_refusal(gate_of_port({"INTEGER=BY_VALUE"}) + " --routine dlatrs3",
                 "its dlatrs3_ takes its integers by value");
  expect_refusal(gate_of_port({"OPTION=BY_VALUE"}), "takes its options by value");
  expect_refusal(gate_of_port({"OPTION=BY_VALUE", "INTEGER=BY_VALUE"}) + " --symbol clatps_",
                 "takes its options and its integers by value");
  expect_refusal(gate_of_port({"LENGTHS"}), "each option's length right after the option");
}

TEST_F(Conventions, AFileForAnotherMachineIsNamedAsSuch) {
  // The header alone tells, so these are a native library with that changed.
  expect(
      0,
      R"(set -e; change() { cp $SYSTEM/libm.so.6 $1; printf $2 | dd of=$1 bs=1 seek=4 conv=notrunc; printf $3 | dd of=$1 bs=1 seek=18 conv=notrunc; }
      change arm64.so '\2\1' '\267\0'; change s390x.so '\2\2' '\0\26'; change i386.so '\1\1' '\3\0'
      printf '\317\372\355\376' >mac.dylib; printf MZ >windows.dll; echo 'int unused;' | cc -c -x c - -o object.o)");
  for (const auto& [arguments, cause] :
       {std::pair{"arm64.so", "is built for AArch64, and this machine is x86-64; link it with server.c"},
        {"netlib --blas arm64.so", "arm64.so is built for AArch64"},
        {"s390x.so", "built for big-endian s390"},
        {"i386.so", "built for 32-bit x86"},
        {"mac.dylib", "built for macOS"},
        {"windows.dll", "built for Windows"},
        {"object.o", "is an object file"}})
    expect_refusal(fmt::format("trisafe gate --subject {}", arguments), cause);
}

}  // namespace
}  // namespace trisafe::test
