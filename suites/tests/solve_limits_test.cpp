// Large input, and too little memory for it.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

class Limits : public Program {
 protected:
  void python(const std::string& code) const {
    scratch_.write("make.py", "import gzip, numpy as np, scipy.io, scipy.sparse\n" + code);
    expect(0, "$PYTHON make.py");
  }

  /// Standard error may show progress too.
  void expect_cause(int kibibytes, const std::string& command, const std::string& cause) const {
    const Ran ran = sh(fmt::format("ulimit -v {}; {}", kibibytes, command));
    EXPECT_EQ(ran.status, 2) << command;
    EXPECT_THAT(ran.err, HasSubstr(cause)) << command;
  }
};

TEST_F(Limits, ACaseFileThatOutgrowsMemoryIsNoAbort) {
  python(R"(n = 1950
a = ','.join(f'[{i},{j},["0x1.8p+0","0x1p-1"]]' for j in range(1, n + 1) for i in range(1, j + 1))
open('case.json', 'w').write('{"format": "trisafe-case", "version": 1, "routine": "clatps", "uplo": "U", "trans": "N", "diag": "N",'
    f'"normin": "N", "n": {n}, "a": [{a}], "b": {{"fill": 1, "except": []}}, "clause": "unknown"}}'))");
  ASSERT_GT(file_size(scratch_ / "case.json"), 60'000'000);
  // The last key is a flaw that only a reader with enough memory finds.
  expect_cause(400'000, "trisafe replay case.json", "out of memory");
  const Ran ran = sh("ulimit -v 1000000; trisafe replay case.json");
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, testing::AnyOf(HasSubstr("out of memory"), HasSubstr("'unknown'")));
}

TEST_F(Limits, EveryMatrixReaderSaysWhenMemoryRunsOut) {
  python(R"(n = 2500
A = np.ones((n, n), 'u1')
np.save('A.npy', A)
scipy.sparse.save_npz('A.npz', scipy.sparse.csr_matrix(A), compressed=False)
scipy.io.savemat('A.mat', {'A': A})
rows = ('1 ' * n + '\n') * n
open('A.txt', 'w').write(rows)
open('A.octave', 'w').write(f'# name: A\n# type: matrix\n# rows: {n}\n# columns: {n}\n' + rows)
gzip.open('A.mtx.gz', 'wt', 1).write(f'%%MatrixMarket matrix array real general\n{n} {n}\n' + '1\n' * n * n))");
  for (const std::string file : {"A.npy", "A.npz", "A.mat", "A.txt", "A.octave", "A.mtx.gz"})
    expect_cause(250'000, "trisafe solve --uplo U " + file, "out of memory");
}

TEST_F(Limits, ADecompressionBombIsRefusedWithoutBeingUnpacked) {
  // Each unpacks to 5 GiB, and the program has a twentieth of that.
  python(R"(import tarfile
def bomb(name, start, filler):
    open(name, 'wb').write(gzip.compress(start) + gzip.compress(filler * (2**22 // len(filler))) * 1280)
banner = b'%%MatrixMarket matrix array real general\n'
bomb('zeros.gz', b'x' + bytes(9), b'\0')
bomb('order.gz', banner + b'50000 50000\n', b'0\n')
bomb('entries.gz', banner + b'1 1\n', b'0\n')
bomb('blanks.gz', banner + b'1 1\n', b' ')
bomb('comments.gz', banner, b'% more\n')
bomb('rows.gz', b'1\n', b'0\n')
bomb('words.gz', b'title\n', b'word\n')
bomb('octave.gz', b'# name: A\n# type: scalar\n', b'0\n')
member = tarfile.TarInfo('A.mtx')
member.size = 5 << 30
bomb('member.tar.gz', member.tobuf(), b'\0'))");
  expect_cause(250'000, "trisafe solve zeros.gz", "is binary");
  expect_cause(250'000, "trisafe solve entries.gz", "more entries");
  expect_cause(250'000, "trisafe solve octave.gz", "more values");
  for (const std::string file :
       {"order.gz", "blanks.gz", "comments.gz", "rows.gz", "words.gz", "member.tar.gz"})
    expect_cause(250'000, "trisafe solve " + file, "too large");
}

TEST_F(Limits, ACaseThatIsTooLargeToSaveIsRefusedBeforeTheWork) {
  python("np.save('A.npy', np.full(3000 * 3001 // 2, 0.1 + 0.3j))");
  const Ran ran = sh("trisafe solve A.npy --uplo U --routine zlatps --save-case case.json");
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("too large for a case file: its 4,501,500 entries"));
  EXPECT_EQ(ran.out, "");
}

TEST_F(Limits, TheRightHandSidesCountInTheSizeOfACase) {
  python("scipy.io.mmwrite('A.mtx', scipy.sparse.eye(8000)); np.save('B.npy', np.ones((8000, 129)))");
  const Ran ran =
      sh("trisafe solve A.mtx B.npy --uplo U --routine dlatrs3 --subject trisafe --save-case case.json");
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("too large for a case file"));
  EXPECT_EQ(ran.out, "");
}

TEST_F(Limits, ABidiagonalMatrixOfOrder40000CostsByItsEntries) {
  python("scipy.io.mmwrite('A.mtx', scipy.sparse.diags([1, -1], [0, 1], (40000, 40000)))");
  // Its packed triangle would take 6 GB.
  for (const std::string routine : {"", "--routine auto", "--routine zlatrs"}) {
    EXPECT_THAT(expect(0, "ulimit -v 1000000; trisafe solve A.mtx " + routine),
                testing::AllOf(HasSubstr("latbs stands in"), testing::ContainsRegex("trisafe +1 +pass"),
                               HasSubstr("x(1) = 40000")));
  }
}

TEST_F(Limits, ANamedSubjectGetsTheRoutineThatWasAskedFor) {
  python("scipy.io.mmwrite('A.mtx', scipy.sparse.eye(6000))");
  const Ran ran = sh("trisafe solve A.mtx --routine slatps --subject trisafe");
  EXPECT_THAT(ran.out, testing::AllOf(testing::StartsWith("slatps "), Not(HasSubstr("slatbs"))));
  EXPECT_THAT(ran.err, HasSubstr("--routine slatbs is quicker"));
}

}  // namespace
}  // namespace trisafe::test
