# From a failing case to a smaller one, to programs and to a bug report.
load support

both_pass_on_the_drop_in() {
  for compile in 'cc reproducer.c' 'gfortran reproducer.f90'; do
    $compile "$DROP_IN" "-Wl,-rpath,$BUILD/lib"
    expect 0 ./a.out
  done
}

# bats test_tags=quick
@test "reproducers fail on netlib and pass on the drop-in" {
  for name in known-{norm-overflows,empty,huge-pivot,zero-vector,scale-lost,needless-scaling,hidden-nan} \
    zlatps-wrong-norm dlatps-given-norm-changed slatps-wrong-null-vector; do
    reproduced -llapack "$DROP_IN" "$CORPUS/$name.json" --no-shrink
  done
  has "$(<case/bug-report.md)" "# slatps: " "| seen with | netlib" -llapack
}

@test "reproducers allow a zero quotient and a zero scale" {
  expect 0 trisafe reproduce "$CORPUS/known-infinite-pivot.json" --no-shrink --out case
  cd case
  cc reproducer.c -o c "$BUILD/lib/libfaulty.so" "-Wl,-rpath,$BUILD/lib"
  gfortran reproducer.f90 -o fortran "$BUILD/lib/libfaulty.so" "-Wl,-rpath,$BUILD/lib"
  for habit in zero-quotients warns-by-scale; do
    FAULT=$habit ./c
    FAULT=$habit ./fortran
  done
}

@test "reproducers lay out full and band storage" {
  if ! is_gone flame; then
    reproduced "$(printf '%s\n' -Wl,--no-as-needed "$SYSTEM/libflame.so.1" -lblas -lm)" -llapack "$CORPUS/known-norm-overflows-clatrs.json"
  fi
  for name in zlatbs-last-subdiagonal clatbs-wrong-solution dlatbs-zero-vector slatrs-wrong-null-vector; do
    reproduced -llapack "$DROP_IN" "$CORPUS/$name.json" --no-shrink
  done
}

# bats test_tags=quick
@test "reproducers of a band with no subdiagonal pass on the drop-in" {
  cat >diagonal.json <<'END'
{"format": "trisafe-case", "version": 1, "routine": "slatbs", "uplo": "L", "trans": "N", "diag": "N", "normin": "N",
 "n": 2, "kd": 0, "ld": 1, "a": [[2, 2, 1]], "b": [1, 1]}
END
  expect 0 trisafe reproduce diagonal.json --no-shrink --out .
  both_pass_on_the_drop_in
}

@test "reproducers clear a matrix with far columns between two calls" {
  jq '.earlier = [{routine, uplo, trans, diag, normin, n, ld, b, a: [[1, 1, 1], [1, 2, 7], [2, 2, 1]]}]' >far.json <<'END'
{"format": "trisafe-case", "version": 3, "routine": "dlatrs", "uplo": "U", "trans": "N", "diag": "N", "normin": "N",
 "n": 2, "ld": 100000000, "a": [[1, 1, 1], [2, 2, 1]], "b": [1, 1]}
END
  expect 0 trisafe reproduce far.json --no-shrink --out .
  both_pass_on_the_drop_in
}

@test "a case that names no clause is tested on every documented one" {
  grep -v '"clause"\|"symptom"' "$CORPUS/zlatbs-wrong-solution.json" >bare.json
  reproduced -llapack "$DROP_IN" bare.json --no-shrink
}

# bats test_tags=quick
@test "the printed advice leads from a matrix to a reproducer of order three or less" {
  awk 'BEGIN {
    print "%%MatrixMarket matrix coordinate complex general\n40 40 820"
    for (j = 1; j <= 40; j++) for (i = 1; i <= j; i++) {
      if (j == 29 && i < j) print i, j, "2e37 -1e37"
      else printf "%d %d %.17g %d\n", i, j, i == j ? 3 + i : 1 / (i + j), i * j % 5
    }
  }' >A.mtx
  expect 0 trisafe solve A.mtx --subject netlib
  grep 'netlib .*FAIL' <<<"$out"
  for step in solve shrink reproduce; do expect 0 bash -c "$(grep -o "trisafe $step .*" <<<"$out" | tail -n 1)"; done
  attempt bash -c "$(sed -n '/^To run it: /,$p' <<<"$out" | sed 's/^To run it: //')"
  ((status != 0))
  has "$out" FAULT
  grep -Eq 'enum \{ N = [123] \}' ./*/reproducer.c
}

# bats test_tags=long
@test "the commands in the report fail for that very subject" {
  # report_fails FAMILY SUBJECT [GATE OPTION]...
  report_fails() {
    if is_gone "$2"; then return; fi
    rm -rf run case
    attempt trisafe gate --family "$1" --cases 200 --out run --subject "${@:2}"
    local findings=(run/findings/*.json) commands
    expect 0 trisafe reproduce "${findings[0]}" --out case
    for key in library BLAS platform 'found by'; do grep -q "^| $key | " case/bug-report.md; done
    commands=$(sed -n '/^```sh/,/^```$/p' case/bug-report.md | grep -v '```')
    for lines in 1,2 3,4; do
      attempt env -C case bash -c "$(sed -n "${lines}p" <<<"$commands")"
      ((status != 0))
      has "$out" FAULT
    done
  }
  mkdir 'my build'
  cp "$BUILD/lib/librenamed.so" 'my build/'
  # None of these is what -llapack finds, and each fault needs its own setting.
  report_fails best-scale-one 'my build/librenamed.so,symbol=acme_clatps,env=FAULT=half-scale'
  report_fails subnormal-b netlib,ftz
  report_fails huge-entries flame --routine zlatrs
  report_fails huge-entries netlib64 --routine dlatbs
  report_fails benign atlas
}

@test "a small case makes a short program with no dead parts" {
  for name in known-norm-overflows dlatrs-wrong-null-vector; do
    expect 0 trisafe reproduce "$CORPUS/$name.json" --out case --overwrite
    cc -Wall -Wextra -Werror -c case/reproducer.c
    gfortran -Wunused -Werror -c case/reproducer.f90
    (($(wc -l <case/reproducer.c) < 80 && $(wc -l <case/reproducer.f90) < 115))
    expect 1 grep -E '\(void\)[a-z]|mmap|xerbla|atexit' case/reproducer.*
  done
}

# bats test_tags=quick
@test "shrink keeps the cause, and says when there is nothing to shrink" {
  expect 0 trisafe shrink "$CORPUS/clatbs-wrong-solution.json" --subject netlib --out small.json
  has "$out" dropped-subdiagonal
  holds small.json '.cause == "dropped-subdiagonal"'
  refuses "small.json exists" trisafe shrink small.json --out small.json
  refuses "trisafe does not fail on this case" trisafe shrink small.json --subject trisafe
  refuses "trisafe does not fail on this case" trisafe reproduce small.json --subject trisafe
}

@test "a known fault is reported by the case in the corpus, which holds no data of the user" {
  # A Laplacian's factor, which no shrinking makes small: the growth bound has to build up.
  write_factor() {
    jq -n --arg routine "$1" --arg b "$2" '{format: "trisafe-case", version: 2, origin: "secret", note: "secret", $routine,
      uplo: "L", trans: "C", diag: "N", normin: "N", n: 1000, kd: 1, ld: 2, b: {fill: $b, except: []},
      a: [range(1; 1001) | [., ., 1], (select(. < 1000) | [. + 1, ., -1])]}' >mine.json
  }
  for routine in clatbs zlatbs; do
    write_factor $routine 1
    expect 0 trisafe shrink mine.json --subject netlib --overwrite --out small.json
    has "$out" Laplacian
    holds small.json ".routine == \"$routine\""
    reproduced -llapack "$DROP_IN" mine.json --subject netlib
    holds case/shrunk-case.json '.n == 2'
    has "$(<case/bug-report.md)" Laplacian
    expect 1 grep -r secret case small.json
  done
  # A case on which the library does not show that fault is not taken.
  mkdir other
  cp "$CORPUS/zlatbs-zero-vector.json" other
  sed 's/"trans": "[TC]"/"trans": "N"/' "$CORPUS/zlatbs-last-subdiagonal.json" >other/zlatbs-last-subdiagonal.json
  write_factor zlatbs 0x1p+960
  TRISAFE_CORPUS=other expect 0 trisafe shrink mine.json --subject netlib --out own.json
  holds own.json '.origin == "secret, shrunk"'
}

# bats test_tags=quick
@test "a case file cannot make it load a library" {
  cc -include fcntl.h -shared -fPIC -x c - -o mark.so <<<'__attribute__((constructor)) void mark(void) { creat("loaded", 0600); }'
  sed 's|"subject": "netlib"|"subject": "./mark.so"|' "$CORPUS/known-huge-pivot.json" >path.json
  sed 's|"./mark.so"|"netlib,env=LD_PRELOAD=./mark.so"|' path.json >preload.json
  for file in path.json preload.json; do
    refuses "if you trust it, give --subject" trisafe shrink $file
    attempt trisafe reproduce $file
    has "$err" "not shrunk"
  done
  [[ -e path/reproducer.c && ! -e loaded ]]
}

@test "evidence shows the entries that are wrong" {
  cat >unit.json <<'END'
{"format": "trisafe-case", "version": 1, "routine": "clatps", "uplo": "U", "trans": "N", "diag": "U", "normin": "N",
 "n": 65, "a": [], "b": {"fill": 0, "except": [[65, 1]]}}
END
  expect 1 trisafe replay unit.json --subject "$FAULTY"negates
  has "$out" "A is the identity." "b is 0, but for b(65) = 1." "s = 1, x(65) = 1" "x(65) is -1, but" "equation 65 needs 1"
  lacks "$out" "x(1)"
}

# bats test_tags=quick
@test "a finding joins the corpus in one command" {
  attempt trisafe gate --family benign --cases 50 --out run --subject "$FAULTY"zeros
  export TRISAFE_CORPUS=mine
  expect 0 trisafe corpus add run/findings/*zero-solution.json --name kept
  refuses "has this case already, as kept" trisafe corpus add run/findings/*zero-solution.json --name again
  expect 1 trisafe gate --family corpus --subject "$FAULTY"zeros
  has "$out" "1 of 1 cases"
}

# bats test_tags=quick
@test "a new report replaces the files of the last one, and keeps what the user edited" {
  expect 0 trisafe reproduce "$CORPUS/known-norm-overflows.json" --no-shrink --out bug
  echo 'My own words.' >>bug/bug-report.md
  cp "$CORPUS/known-empty.json" bug/shrunk-case.json
  expect 0 trisafe reproduce "$CORPUS/known-huge-pivot.json" --no-shrink --out bug --overwrite
  has "$(<bug/bug-report.md.kept)" 'My own words.'
  cmp "$CORPUS/known-empty.json" bug/shrunk-case.json
  same "$(ls bug | grep -c kept)" 1
  refuses "would have no effect" trisafe reproduce bug/shrunk-case.json --no-shrink --ftz
}
