# Large input, and too little memory for it. A sanitizer cannot start under such limits.
# bats file_tags=uninstrumented
load ../../../suites/tests/support

python() { "$PYTHON" -c "import gzip, tarfile, numpy as np, scipy.io, scipy.sparse; $1"; }

# within KIBIBYTES COMMAND...
within() { prlimit --as=$(($1 * 1024)) "${@:2}"; }

# stops_with CAUSE COMMAND...: standard error may show progress too.
stops_with() {
  expect 2 "${@:2}"
  has "$err" "$1"
}

@test "a case file that outgrows memory is no abort" {
  # The last key is a flaw that only a reader with enough memory finds.
  awk -v n=1950 'BEGIN {
    printf "{\"format\": \"trisafe-case\", \"version\": 1, \"routine\": \"clatps\", \"uplo\": \"U\", \"trans\": \"N\","
    printf "\"diag\": \"N\", \"normin\": \"N\", \"n\": %d, \"a\": [", n
    for (j = 1; j <= n; j++) for (i = 1; i <= j; i++) printf "%s[%d,%d,[\"0x1.8p+0\",\"0x1p-1\"]]", (j > 1 ? "," : ""), i, j
    print "], \"b\": {\"fill\": 1, \"except\": []}, \"clause\": \"unknown\"}"
  }' >case.json
  (($(stat -c %s case.json) > 60000000))
  stops_with "out of memory" within 400000 trisafe replay case.json
  expect 2 within 1000000 trisafe replay case.json
  matches "$err" "out of memory|'unknown'"
}

@test "every matrix reader says when memory runs out" {
  python "n = 2500
A = np.ones((n, n), 'u1')
np.save('A.npy', A)
scipy.sparse.save_npz('A.npz', scipy.sparse.csr_matrix(A), compressed=False)
scipy.io.savemat('A.mat', {'A': A})
rows = ('1 ' * n + '\n') * n
open('A.txt', 'w').write(rows)
open('A.octave', 'w').write(f'# name: A\n# type: matrix\n# rows: {n}\n# columns: {n}\n' + rows)
gzip.open('A.mtx.gz', 'wt', 1).write(f'%%MatrixMarket matrix array real general\n{n} {n}\n' + '1\n' * n * n)"
  for file in A.{npy,npz,mat,txt,octave,mtx.gz}; do stops_with "out of memory" within 250000 trisafe solve --uplo U $file; done
}

@test "a decompression bomb is refused without being unpacked" {
  # Each unpacks to 5 GiB, and the program has a twentieth of that.
  python "banner = b'%%MatrixMarket matrix array real general\n'
def bomb(name, start, filler):
    open(name, 'wb').write(gzip.compress(start) + gzip.compress(filler * (2**22 // len(filler))) * 1280)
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
bomb('member.tar.gz', member.tobuf(), b'\0')"
  stops_with "is binary" within 250000 trisafe solve zeros.gz
  stops_with "more entries" within 250000 trisafe solve entries.gz
  stops_with "more values" within 250000 trisafe solve octave.gz
  for file in {order,blanks,comments,rows,words,member.tar}.gz; do stops_with "too large" within 250000 trisafe solve $file; done
}

@test "a case that is too large to save is refused before the work" {
  python "np.save('A.npy', np.full(3000 * 3001 // 2, 0.1 + 0.3j))"
  stops_with "too large for a case file: its 4,501,500 entries" trisafe solve A.npy --uplo U --routine zlatps --save-case case.json
  same "$out" ""
}

@test "the right-hand sides count in the size of a case" {
  python "scipy.io.mmwrite('A.mtx', scipy.sparse.eye(8000)); np.save('B.npy', np.ones((8000, 129)))"
  stops_with "too large for a case file" trisafe solve A.mtx B.npy --uplo U --routine dlatrs3 --subject trisafe --save-case case.json
  same "$out" ""
}

@test "a bidiagonal matrix of order 40000 costs by its entries" {
  python "scipy.io.mmwrite('A.mtx', scipy.sparse.diags([1, -1], [0, 1], (40000, 40000)))"
  # Its packed triangle would take 6 GB.
  for option in "" --routine={auto,zlatrs}; do
    expect 0 within 1000000 trisafe solve A.mtx $option
    matches "$out" "latbs stands in" "trisafe +1 +pass" 'x\(1\) = 40000'
  done
}

@test "a named subject gets the routine that was asked for" {
  python "scipy.io.mmwrite('A.mtx', scipy.sparse.eye(6000))"
  attempt trisafe solve A.mtx --routine slatps --subject trisafe
  matches "$out" '^slatps '
  lacks "$out" slatbs
  has "$err" "--routine slatbs is quicker"
}
