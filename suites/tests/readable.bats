# What is printed can be read, and only what is shown is shrunk.
load support

# fits WIDTH TEXT: no line is longer, but for commands and paths to copy, and no value is in hexadecimal.
fits() {
  same "$(grep -v 'trisafe [a-z]* \|LD_PRELOAD=\|^ *\(manual \|Report: \|Wrote \)\?/\|^Wrote ' <<<"$2" | awk -v width="$1" 'length > width')" ""
  lacks "$2" 0x1
}

# shrunk RUN: prints how many of its case files are shrunk.
shrunk() { jq -s 'map(select(.origin | endswith("shrunk"))) | length' "$1"/findings/*.json; }

# bats test_tags=quick
@test "every command keeps to 100 columns, or to the terminal's width" {
  unset COLUMNS
  expect 0 trisafe audit --subject trisafe --subject netlib --routine clatps,dlatrs3 --size 0:40 --cases 600 --verbose --out run
  fits 100 "$out"
  expect 1 trisafe replay --subject netlib --routine dlatrs3,slatrs
  fits 100 "$out"
  expect 0 trisafe list
  fits 100 "$out"
  COLUMNS=70 expect 1 trisafe hunt --subject netlib --routine zlatbs --size 1:5 --cases 2000 --out found
  fits 70 "$out"
  expect 1 script -qec "stty cols 72; trisafe gate --subject netlib --against trisafe --size 0:6 --cases 500 --out gate" /dev/null </dev/null
  fits 72 "$(tr -d '\r' <<<"$out" | sed -n '/^WORSE/,$p')"
  has "$out" "QUALITY"
}

@test "one example of each fault is shrunk, without given norms if it can be, and every finding replays" {
  expect 1 trisafe gate --subject netlib --routine latps --size 0:8 --cases 8000 --out run
  same "$(shrunk run)" "$(causes run | wc -w)"
  (($(ls run/findings | wc -l) > 2 * $(shrunk run)))
  same "$(jq -r 'select(.cause == "scale-underflow" and (.origin | endswith("shrunk"))) | .normin' run/findings/*.json)" N
  same "$(grep -c '^      input ' run/summary.md)" "$(shrunk run)"
  has "$out" "manual $SOURCE/docs/faults.md#norm-overflow"
  expect 1 trisafe replay --subject netlib run
  matches "$out" "documented +0 +[0-9]+ +0"
  expect 1 trisafe gate --subject netlib --size 0:8 --cases 500 --no-shrink --out run --overwrite
  same "$(shrunk run)" 0
}

@test "beside a baseline an example is shrunk too, and a case that could become a listed one is kept as it was" {
  expect 0 trisafe gate --subject netlib --size 6:6 --cases 3000 --baseline known.json --update-baseline
  expect 1 trisafe gate --subject "$REGRESSED" --baseline known.json --out run
  same "$(shrunk run)" 1
  jq '.faults |= map(select(.symptom != "zero-vector"))' known.json >fewer.json
  expect 1 trisafe gate --subject netlib --baseline fewer.json --out run --overwrite
  has "$out" "NORMIN=N n=2" "the baseline cannot say whether it failed before"
  holds run/findings/netlib-clatps-zero-vector.json '.n == 6'
  holds run/examples/netlib-clatps-zero-vector.json '.n == 2'
  expect 1 trisafe report run --out again
  has "$out" "NORMIN=N n=2"
}

# bats test_tags=quick
@test "shrink says plainly that it took a corpus case, unless it is told to keep one's own" {
  cat >mine.json <<'END'
{"format": "trisafe-case", "version": 1, "routine": "clatps", "uplo": "L", "trans": "N", "diag": "U", "normin": "N", "n": 6,
 "a": [[5, 4, ["0x1p+127", "0"]], [6, 4, ["0x1p+127", "0"]]], "b": {"fill": 1}, "origin": "my program"}
END
  expect 0 trisafe shrink mine.json --subject netlib --out small.json
  has "$out" "This is not your case." "give --no-corpus"
  lacks "$out" "order 6"
  expect 0 trisafe reproduce mine.json --subject netlib --no-corpus --out bug
  has "$out" "Shrunk from order 6 to order 3."
  holds bug/shrunk-case.json '.origin == "my program, shrunk"'
}

@test "a bug report quotes the routine's manual, and its everyday caller fails until the fault is mended" {
  for routine in clatbs zlatbs; do
    expect 0 trisafe reproduce "$CORPUS/$routine-last-subdiagonal.json" --subject netlib --out bug --overwrite
    has "$(<bug/bug-report.md)" "The documentation of ${routine^^} says:" "To mend it: Take the dot product" "docs/faults.md#dropped-subdiagonal"
    sed -n '/^```fortran/,/^```$/{/```/!p}' bug/bug-report.md >caller.f90
    gfortran caller.f90 -o caller "$SYSTEM/lapack/liblapack.so.3" "-Wl,-rpath,$SYSTEM/lapack:$SYSTEM/blas"
    expect 1 ./caller
    gfortran caller.f90 -o caller -Wl,--no-as-needed "$DROP_IN" "$SYSTEM/lapack/liblapack.so.3" "-Wl,-rpath,$BUILD/lib:$SYSTEM/lapack:$SYSTEM/blas"
    expect 0 ./caller
  done
}

# bats test_tags=quick
@test "a bug report has its whole input exactly, however large" {
  jq -n '{format: "trisafe-case", version: 1, routine: "clatps", uplo: "U", trans: "N", diag: "N", normin: "N", n: 79,
          a: ([range(1; 80) | [., ., . + 2]] + [[71, 79, "0x1.234568p+0"]]), b: {fill: 1}}' >case.json
  expect 0 trisafe reproduce case.json --subject "$FAULTY"negates --no-shrink --out bug
  report=$(unwrapped <bug/bug-report.md)
  has "$report" "first: A(71,79) = 1.138," "A(71,79) = 1.1377778 (0x1.234568p+0)"
  for k in {1..79}; do matches "$report" "A\($k,$k\) = [0-9]"; done
}

@test "a fault with the norms of an earlier call is shown with those norms given" {
  expect 1 trisafe gate --subject "$FAULTY"doubles-with-given-norms --family benign --size 4:8 --cases 1 --seed 24 --csv --out run
  matches "$(<run/cases.csv)" ',[UL][NTC][NU]N,regular'
  holds "$(last_finding run wrong-solution)" '.normin == "Y" and .n == 1 and .earlier == null'
}
