// `trisafe solve`, on files that the real tools wrote.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;

class Solve : public Program {
 protected:
  void python(const std::string& code) const {
    scratch_.write("make.py", "import numpy as np\n" + code);
    expect(0, "$PYTHON make.py");
  }

  /// netlib's quotient overflows on it.
  void write_huge_pivot(const std::string& name) const {
    scratch_.write(name, "%%MatrixMarket matrix array complex general\n1 1\n3e38 3e38\n");
  }
};

TEST_F(Solve, ReadsWhatScipyWritesAndScipyReadsItsAnswer) {
  expect(0, "$PYTHON \"$SOURCE\"/suites/tests/scripts/check_scipy.py");
}

TEST_F(Solve, ReadsFilesAsPeopleHaveThem) {
  expect(0, "$PYTHON \"$SOURCE\"/suites/tests/scripts/check_files.py");
}

TEST_F(Solve, SaysHowFarRoundingMovedX) {
  python("np.save('A.npy', [[1, 0], [1 + 1e-9, 1e-9]])");
  const Ran ran = sh("trisafe solve A.npy");
  EXPECT_THAT(
      ran.out,
      AllOf(HasSubstr("clatps"), HasSubstr("2 of 3 non-zero values in A were rounded to single precision"),
            HasSubstr("moved the exact x by 100% of its largest entry"), HasSubstr("--routine auto")));
  EXPECT_THAT(ran.err, HasSubstr("warning: rounding"));
  EXPECT_THAT(expect(0, "trisafe solve A.npy --routine auto"),
              AllOf(HasSubstr("dlatps"), HasSubstr("x(1) = 1\n"), HasSubstr("x(2) = -1.0000000"),
                    Not(HasSubstr("rounded"))));
  // 0.1 as a float is larger by 1.49e-8 of itself.
  const Ran slight = sh("echo 0.1 >b.txt; echo 2 | trisafe solve - b.txt");
  EXPECT_THAT(slight.out,
              AllOf(HasSubstr("1 of 1 non-zero value in b was rounded"), HasSubstr("by 1.5e-08 times")));
  EXPECT_EQ(slight.err, "");
  EXPECT_THAT(expect(0, "echo 0.5 | trisafe solve -"), Not(HasSubstr("rounded")));
}

TEST_F(Solve, InfersTheTriangleBeforeRounding) {
  python("np.save('A.npy', 1e-50 * np.array([[1, 0], [2, 4]]))");
  EXPECT_THAT(expect(0, "trisafe solve A.npy"), AllOf(HasSubstr("A is lower triangular"),
                                                      HasSubstr("made A singular, which it is not in double"),
                                                      Not(HasSubstr("A is singular"))));
  EXPECT_THAT(
      expect(0, "trisafe solve A.npy --routine auto"),
      AllOf(HasSubstr("A is lower triangular"), HasSubstr("x(1) = 1e+50"), Not(HasSubstr("singular"))));
}

TEST_F(Solve, OutputFollowsItsExtensionOrIsRefused) {
  scratch_.write("A.csv", "2,0\n1,4\n");
  scratch_.write("b.txt", "2 4\n5 4\n");
  expect(0, "trisafe solve A.csv b.txt --output x.csv");
  EXPECT_EQ(scratch_.read("x.csv"), "1,2\n1,0.5\n");
  EXPECT_THAT(expect(0, "trisafe solve A.csv --output /dev/stdout | cat"),
              HasSubstr("%%MatrixMarket matrix array complex"));
  expect_refusal("trisafe solve absent.csv --output x.xlsx",
                 "cannot write x as '.xlsx'; end the name with one of .mtx");
  expect_refusal("trisafe solve absent.csv --output A.csv/x.csv", "cannot write: Not a directory");
  EXPECT_THAT(sh("echo 1e-30 0 >A; echo 1e30 1 >>A; trisafe solve A --output x.csv").err,
              HasSubstr("x is scaled by s"));
}

TEST_F(Solve, GivesTheExponentFormWhereTheScaleUnderflows) {
  python(
      "A = np.tril(np.random.default_rng(1).standard_normal((1000, 1000)), -1) + np.eye(1000)\n"
      "np.save('A.npy', A.astype('float32'))");
  EXPECT_THAT(expect(0, "trisafe solve A.npy --routine auto --output x.npz"),
              AllOf(ContainsRegex("exponent form +2\\^-[0-9]+ +pass"), HasSubstr("entries of x underflowed"),
                    HasSubstr("--routine dlatps")));
  python(R"(from scipy.linalg import solve_triangular
right = solve_triangular(np.load('A.npy').astype(float), np.ones(1000), lower=True)
got = np.load('x.npz')
assert got['s'] == 0 and abs(np.ldexp(got['x'].astype(float).ravel(), -int(got['e'])) - right).max() < 1e-3 * abs(right).max())");
}

TEST_F(Solve, EachRoutineAndColumnHasItsOwnExponent) {
  // With t for the pivot, x is (1/t, -i/t^2, -1/t^3) for the first column, and (0, 0, 1) for the second.
  for (const std::string routine : {"clatps", "clatrs", "zlatbs"}) {
    const int bits = routine[0] == 'z' ? 1000 : 120;
    python(
        fmt::format("t = 2.0**-{}; np.save('A.npy', [[t, -1j, 0], [0, t, -1j], [0, 0, t]]); np.save('b.npy', "
                    "[[1, 0], [0, 0], [0, t]])",
                    bits));
    for (const char* format : {"mat", "mtx"})
      expect(0,
             fmt::format("trisafe solve A.npy b.npy --trans C --routine {} --output x.{}", routine, format));
    python(fmt::format(R"(from scipy.io import loadmat
got = loadmat('x.mat'); x = got['x'].astype(complex); e = got['e'].ravel()
assert x[2, 0] == -2.0**({0} * 3 + e[0]) and x[1, 0] == -1j * 2.0**({0} * 2 + e[0]) and x[2, 1] == 1 and e[1] == 0
assert 'column 1: s underflows; op(A) x = 2^e b with e = %d' % e[0] in open('x.mtx').read())",
                       bits));
  }
  EXPECT_THAT(expect(0, "echo 0 | trisafe solve -"), Not(HasSubstr("exponent")));
}

TEST_F(Solve, WritesAnEmptyXInEveryFormat) {
  scratch_.write("A.mtx", "%%MatrixMarket matrix array real general\n0 0\n");
  for (const char* format : {"mtx", "npy", "npz", "mat", "csv"})
    expect(0, fmt::format("trisafe solve A.mtx --output x.{0} && test -f x.{0}", format));
}

TEST_F(Solve, KeepsXIfTheCaseCannotBeSaved) {
  EXPECT_THAT(expect(2, "echo 2 | trisafe solve - --output x.csv --save-case /dev/full"),
              HasSubstr("Wrote x"));
  EXPECT_EQ(scratch_.read("x.csv"), "0.5\n");
}

TEST_F(Solve, ComparesVendorsAndSavesTheCase) {
  write_huge_pivot("A.mtx");
  const std::string out = expect(0, "trisafe solve A.mtx --subject netlib --save-case saved.json");
  EXPECT_THAT(out, AllOf(HasSubstr("b is all ones"), ContainsRegex("trisafe +1 +pass"),
                         ContainsRegex("netlib +1 +FAIL residual")));
  expect(1, "trisafe replay --subject netlib saved.json");
  EXPECT_THAT(expect(0, "trisafe solve A.mtx --routine latbs --trans c"),
              AllOf(HasSubstr("zlatbs"), HasSubstr("x(1) = 1.666666")));
}

TEST_F(Solve, NamesTheNextStepAfterAFailure) {
  write_huge_pivot("my A.mtx");
  EXPECT_THAT(expect(0, "trisafe solve 'my A.mtx'"), Not(HasSubstr("--save-case")));
  EXPECT_THAT(expect(0, "trisafe solve 'my A.mtx' --subject netlib | tee advice"),
              HasSubstr("\n  trisafe solve 'my A.mtx' --subject netlib --save-case case.json\n"));
  EXPECT_THAT(
      expect(0, "eval \"$(tail -n 1 advice)\""),
      HasSubstr(
          "\n  trisafe shrink case.json --subject netlib\n  trisafe reproduce case.json --subject netlib\n"));
  EXPECT_THAT(expect(0, "trisafe solve --subject netlib -- 'my A.mtx'"),
              HasSubstr("--save-case case-2.json -- 'my A.mtx'\n"));
  EXPECT_THAT(expect(0, "trisafe solve 'my A.mtx' --subject netlib --env 'K=a b' --save-case 'my case'"),
              HasSubstr("trisafe shrink 'my case' --subject 'netlib,env=K=a b'\n"));
}

TEST_F(Solve, SavesTheRightHandSideThatFails) {
  write_huge_pivot("A.mtx");
  EXPECT_THAT(expect(0, "echo 0 1 0 | trisafe solve A.mtx - --subject netlib --save-case case.json"),
              AllOf(ContainsRegex("1 +netlib +1 +pass"), ContainsRegex("2 +netlib +1 +FAIL"),
                    HasSubstr("with column 2 of b")));
  expect(1, "trisafe replay --subject netlib case.json");
}

TEST_F(Solve, WritesNothingForBadInputAndNeverOverItsInput) {
  scratch_.write("A.mtx", "%%MatrixMarket matrix array real general\n1 1\n2\n");
  scratch_.write("b.mtx", "%%MatrixMarket matrix array real general\n1 1\n1,5\n");
  expect_refusal("trisafe solve A.mtx b.mtx --output x.mtx", "b.mtx: line 3: '1,5' has a comma");
  expect_refusal("trisafe solve A.mtx --output ./A.mtx", "is an input file");
  expect_refusal("trisafe solve A.mtx:name --output A.mtx", "is an input file");
  expect_refusal("trisafe solve A.mtx --output x.mtx --save-case ./x.mtx", "the same file");
  expect_refusal("trisafe solve A.mtx ''", "empty");
  expect_refusal("trisafe solve - - <A.mtx", "cannot be both A and b");
  expect_refusal("trisafe solve A.mtx --routine all", "one --routine");
  EXPECT_FALSE(exists(scratch_ / "x.mtx"));
  const std::string german = R"(env LOCPATH="$PWD" LC_ALL=de_DE.ISO-8859-1 )";
  ASSERT_EQ(expect(0, "localedef -i de_DE -f ISO-8859-1 ./de_DE.ISO-8859-1 && " + german + "printf %.1f 1"),
            "1,0");
  EXPECT_THAT(expect(0, german + "trisafe solve A.mtx"), HasSubstr("x(1) = 0.5 + 0i"));
}

TEST_F(Solve, SeveralColumnsGoToXlatrs3Together) {
  python(
      "np.save('A.npy', np.triu(np.ones((40, 40)))); np.save('B.npy', np.arange(40 * 200.0).reshape(40, "
      "200))");
  EXPECT_THAT(expect(0, "trisafe solve A.npy B.npy --routine auto --output x.npy"),
              HasSubstr("so dlatrs3 stands in; --routine dlatps"));
  python("assert (np.load('A.npy') @ np.load('x.npy') == np.load('B.npy')).all()");
  EXPECT_THAT(expect(0, "trisafe solve A.npy B.npy --routine dlatps --output x.npy"),
              Not(HasSubstr("latrs3")));

  // netlib's is wrong in the second column, and only if there is a first.
  python("np.save('A.npy', [[2.0**970, 2.0**971], [0, 1]]); np.save('B.npy', [[0.0, 1], [0, 0]])");
  expect(0, "trisafe solve A.npy B.npy --routine latrs3 --subject netlib --save-case mine.json");
  EXPECT_EQ(json("mine.json")["column"], 2);
  EXPECT_THAT(expect(1, "trisafe replay --subject netlib mine.json"), HasSubstr("block-scale-dropped"));
}

}  // namespace
}  // namespace trisafe::test
