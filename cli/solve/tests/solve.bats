# `trisafe solve`, on files that the real tools wrote.
load ../../../suites/tests/support

python() { "$PYTHON" -c "import numpy as np; $1"; }

# write_huge_pivot FILE: netlib's quotient overflows on it.
write_huge_pivot() { printf '%s\n' '%%MatrixMarket matrix array complex general' '1 1' '3e38 3e38' >"$1"; }

@test "it reads what SciPy writes, and SciPy reads its answer" {
  "$PYTHON" "$BATS_TEST_DIRNAME/check_scipy.py"
}

@test "it reads files as people have them" {
  "$PYTHON" "$BATS_TEST_DIRNAME/check_files.py"
}

@test "it says how far rounding moved x" {
  python "np.save('A.npy', [[1, 0], [1 + 1e-9, 1e-9]])"
  attempt trisafe solve A.npy
  has "$out" clatps "2 of 3 non-zero values in A were rounded to single precision" \
    "moved the exact x by 100% of its largest entry" "--routine auto"
  has "$err" "warning: rounding"
  expect 0 trisafe solve A.npy --routine auto
  has "$out" dlatps $'x(1) = 1\n' "x(2) = -1.0000000"
  lacks "$out" rounded
  # 0.1 as a float is larger by 1.49e-8 of itself.
  echo 0.1 >b.txt
  expect 0 trisafe solve - b.txt < <(echo 2)
  has "$out" "1 of 1 non-zero value in b was rounded" "by 1.5e-08 times"
  same "$err" ""
  expect 0 trisafe solve - < <(echo 0.5)
  lacks "$out" rounded
}

@test "it infers the triangle before rounding" {
  python "np.save('A.npy', 1e-50 * np.array([[1, 0], [2, 4]]))"
  expect 0 trisafe solve A.npy
  has "$out" "A is lower triangular" "made A singular, which it is not in double"
  lacks "$out" "A is singular"
  expect 0 trisafe solve A.npy --routine auto
  has "$out" "A is lower triangular" "x(1) = 1e+50"
  lacks "$out" singular
}

@test "it gives the exponent form where the scale underflows" {
  python "A = np.tril(np.random.default_rng(1).standard_normal((1000, 1000)), -1) + np.eye(1000)
np.save('A.npy', A.astype('float32'))"
  expect 0 trisafe solve A.npy --routine auto --output x.npz
  matches "$out" 'exponent form +2\^-[0-9]+ +pass'
  has "$out" "entries of x underflowed" "--routine dlatps"
  python "from scipy.linalg import solve_triangular
right = solve_triangular(np.load('A.npy').astype(float), np.ones(1000), lower=True)
got = np.load('x.npz')
assert got['s'] == 0
assert abs(np.ldexp(got['x'].astype(float).ravel(), -int(got['e'])) - right).max() < 1e-3 * abs(right).max()"
}

@test "each routine and column has its own exponent" {
  # With t for the pivot, x is (1/t, -i/t^2, -1/t^3) for the first column, and (0, 0, 1) for the second.
  for pair in clatps:120 clatrs:120 zlatbs:1000; do
    bits=${pair#*:}
    python "t = 2.0**-$bits
np.save('A.npy', [[t, -1j, 0], [0, t, -1j], [0, 0, t]])
np.save('b.npy', [[1, 0], [0, 0], [0, t]])"
    for file in x.mat x.mtx; do expect 0 trisafe solve A.npy b.npy --trans C --routine "${pair%:*}" --output $file; done
    python "from scipy.io import loadmat
got = loadmat('x.mat')
x, e = got['x'].astype(complex), got['e'].ravel()
assert x[2, 0] == -2.0**($bits * 3 + e[0]) and x[1, 0] == -1j * 2.0**($bits * 2 + e[0]) and x[2, 1] == 1 and e[1] == 0
assert 'column 1: s underflows; op(A) x = 2^e b with e = %d' % e[0] in open('x.mtx').read()"
  done
  expect 0 trisafe solve - < <(echo 0)
  lacks "$out" exponent
}

@test "several columns go to xLATRS3 together" {
  python "np.save('A.npy', np.triu(np.ones((40, 40)))); np.save('B.npy', np.arange(40 * 200.0).reshape(40, 200))"
  expect 0 trisafe solve A.npy B.npy --routine auto --output x.npy
  has "$out" "so dlatrs3 stands in; --routine dlatps"
  python "assert (np.load('A.npy') @ np.load('x.npy') == np.load('B.npy')).all()"
  expect 0 trisafe solve A.npy B.npy --routine dlatps --output x.npy
  lacks "$out" latrs3

  # netlib's is wrong in the second column, and only if there is a first.
  python "np.save('A.npy', [[2.0**970, 2.0**971], [0, 1]]); np.save('B.npy', [[0.0, 1], [0, 0]])"
  expect 0 trisafe solve A.npy B.npy --routine latrs3 --subject netlib --save-case mine.json
  holds mine.json '.column == 2'
  expect 1 trisafe replay --subject netlib mine.json
  has "$out" block-scale-dropped
}

@test "a locale with a decimal comma changes nothing" {
  localedef -i de_DE -f ISO-8859-1 ./de_DE.ISO-8859-1
  german=(env "LOCPATH=$PWD" LC_ALL=de_DE.ISO-8859-1)
  same "$("${german[@]}" printf %.1f 1)" 1,0
  printf '%s\n' '%%MatrixMarket matrix array real general' '1 1' 2 >A.mtx
  expect 0 "${german[@]}" trisafe solve A.mtx
  has "$out" "x(1) = 0.5 + 0i"
}

# bats file_tags=quick

@test "the output follows its extension, or is refused" {
  printf '2,0\n1,4\n' >A.csv
  printf '2 4\n5 4\n' >b.txt
  expect 0 trisafe solve A.csv b.txt --output x.csv
  printf '1,2\n1,0.5\n' | diff - x.csv
  has "$(trisafe solve A.csv --output /dev/stdout)" "%%MatrixMarket matrix array complex"
  refuses "cannot write x as '.xlsx'; end the name with one of .mtx" trisafe solve absent.csv --output x.xlsx
  refuses "cannot write: Not a directory" trisafe solve absent.csv --output A.csv/x.csv
  printf '1e-30 0\n1e30 1\n' >A
  attempt trisafe solve A --output x.csv
  has "$err" "x is scaled by s"
}

@test "it writes an empty x in every format" {
  printf '%s\n' '%%MatrixMarket matrix array real general' '0 0' >A.mtx
  for file in x.{mtx,npy,npz,mat,csv}; do
    expect 0 trisafe solve A.mtx --output $file
    [[ -f $file ]]
  done
}

@test "it keeps x if the case cannot be saved" {
  expect 2 trisafe solve - --output x.csv --save-case /dev/full < <(echo 2)
  has "$out" "Wrote x"
  echo 0.5 | diff - x.csv
}

@test "it compares vendors and saves the case" {
  write_huge_pivot A.mtx
  expect 0 trisafe solve A.mtx --subject netlib --save-case saved.json
  matches "$out" "b is all ones" "trisafe +1 +pass" "netlib +1 +FAIL residual"
  expect 1 trisafe replay --subject netlib saved.json
  expect 0 trisafe solve A.mtx --routine latbs --trans c
  has "$out" zlatbs "x(1) = 1.666666"
}

@test "it names the next step after a failure" {
  has_lines() { has "$out"$'\n' "$(printf '\n  %s' "$@")"$'\n'; }
  write_huge_pivot 'my A.mtx'
  expect 0 trisafe solve 'my A.mtx'
  lacks "$out" --save-case
  expect 0 trisafe solve 'my A.mtx' --subject netlib
  has_lines "trisafe solve 'my A.mtx' --subject netlib --save-case case.json"
  expect 0 bash -c "${out##*$'\n'}"
  has_lines "trisafe "{shrink,reproduce}" case.json --subject netlib"
  expect 0 trisafe solve --subject netlib -- 'my A.mtx'
  has "$out"$'\n' "--save-case case-2.json -- 'my A.mtx'"$'\n'
  expect 0 trisafe solve 'my A.mtx' --subject netlib --env 'K=a b' --save-case 'my case'
  has_lines "trisafe shrink 'my case' --subject 'netlib,env=K=a b'"
}

@test "it saves the right-hand side that fails" {
  write_huge_pivot A.mtx
  expect 0 trisafe solve A.mtx - --subject netlib --save-case case.json < <(echo 0 1 0)
  matches "$out" "1 +netlib +1 +pass" "2 +netlib +1 +FAIL" "with column 2 of b"
  expect 1 trisafe replay --subject netlib case.json
}

@test "it writes nothing for bad input, and never over its input" {
  printf '%s\n' '%%MatrixMarket matrix array real general' '1 1' 2 >A.mtx
  printf '%s\n' '%%MatrixMarket matrix array real general' '1 1' 1,5 >b.mtx
  refuses "b.mtx: line 3: '1,5' has a comma" trisafe solve A.mtx b.mtx --output x.mtx
  refuses "is an input file" trisafe solve A.mtx --output ./A.mtx
  refuses "is an input file" trisafe solve A.mtx:name --output A.mtx
  refuses "the same file" trisafe solve A.mtx --output x.mtx --save-case ./x.mtx
  refuses empty trisafe solve A.mtx ''
  refuses "cannot be both A and b" trisafe solve - - <A.mtx
  refuses "one --routine" trisafe solve A.mtx --routine all
  [[ ! -e x.mtx ]]
}
