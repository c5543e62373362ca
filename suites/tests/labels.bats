# The catalogue labels a known fault wherever it shows, and no other.
load support

# Of the findings that no baseline lists.
fresh_causes() { causes run '.count > 0'; }

# write_identity UPLO ORDER: a case of clatps with a unit diagonal and nothing else.
write_identity() {
  cat >case.json <<END
{"format": "trisafe-case", "version": 1, "routine": "clatps", "uplo": "$1", "trans": "N", "diag": "U", "normin": "N",
 "n": $2, "a": [], "b": {"fill": 1, "except": []}}
END
}

# bats test_tags=quick
@test "an overflowing norm explains a NaN scale and no other" {
  expect 1 trisafe replay "$CORPUS/known-norm-overflows.json" --subject "$TWICE_WRONG"none
  has "$out" "; norm-overflow]"
  expect 1 trisafe replay "$CORPUS/known-norm-overflows.json" --subject "$TWICE_WRONG"infinite-scale
  has "$out" "; NEW]"
}

@test "an understated growth explains no overflow before its place" {
  expect 1 trisafe replay "$CORPUS/zlatbs-growth-understated.json" --subject "$TWICE_WRONG"none
  has "$out" "; growth-understated]"
  expect 1 trisafe replay "$CORPUS/zlatbs-growth-understated.json" --subject "$TWICE_WRONG"overflows-early
  has "$out" "; NEW]"
}

@test "the scratch in the norms of xLATRS3 explains no other change to them" {
  gate=(trisafe gate --routine clatrs3 --family benign --size 34:40 --cases 60 --overwrite --out run)
  expect 1 "${gate[@]}" --subject "$TWICE_WRONG"none
  found=$(fresh_causes)
  lacks " ${found:?} " " new "
  expect 1 "${gate[@]}" --subject "$TWICE_WRONG"scratch-norms-doubled
  has " $(fresh_causes) " " new "
}

@test "a crash at the least integer is one on an illegal argument" {
  expect 1 trisafe gate --family illegal-arguments --cases 400 --out run --subject "$TWICE_WRONG"crashes-at-least-n
  has "$out" "N is an illegal argument"
  lacks "$out" Everyday
  same "$(fresh_causes)" new
}

@test "an index overflow explains a bad address where the index is formed" {
  write_identity U 46342
  expect 1 trisafe replay case.json --subject "$TWICE_WRONG"crashes-at-huge-n
  has "$out" "; index-overflow]"
  expect 1 trisafe replay case.json --subject "$TWICE_WRONG"aborts-at-huge-n
  has "$out" "; NEW]"
  # The low half of a 64-bit integer reads the same.
  cc -shared -fPIC -x c - -o wide.so <<'END'
void clatps_(void* a, void* b, void* c, void* d, long* n, void* e, float* x, float* s, float* f, long* info) {
  if (*n > 3) *(volatile int*)0 = 0;
  x[0] = 1, x[2] = 2, x[4] = 3, *s = 1, *info = 0;
}
END
  expect 1 trisafe replay case.json --subject ./wide.so
  has "$out" "; NEW]"
  write_identity L 46342
  expect 1 trisafe replay case.json --subject "$TWICE_WRONG"crashes-at-huge-n
  has "$out" "; NEW]"
}

# bats test_tags=long
@test "a right sum is never taken for the one that repeats its start" {
  expect 1 trisafe gate --subject netlib --routine clatrs3 --no-corpus --cases 600 --out run \
    --family huge-sums,huge-column-norms,pessimistic-bound
  has " $(fresh_causes) " " block-norms "
  lacks " $(fresh_causes) " " long-column-sum " " new "
}

# bats test_tags=long
@test "a sum that repeats its start is recognised in each storage" {
  # Few processors run the real kernel, so this stands in for it beside netlib's BLAS.
  cat >sum.c <<'END'
float scasum_(int* n, float* x) {
  const int blocks = *n - *n % 8;
  float sum = 0;
  for (int i = 0; i < 2 * *n; i++) sum += __builtin_fabsf(x[i < 2 * blocks ? i : i - 2 * blocks]);
  return sum;
}
END
  cc -shared -fPIC sum.c -o sum.so -Wl,--no-as-needed "$SYSTEM/blas/libblas.so.3" "-Wl,-rpath,$SYSTEM/blas"
  expect 0 trisafe gate --subject netlib --blas ./sum.so --routine clatps,clatrs,clatbs --size 9:26 --cases 4000 \
    --baseline all.json --update-baseline
  matches "$out" "clatbs +cnorm/wrong-norm +long-column-sum"
  lacks "$out" NEW

  # The sum leaves out the large entries of the first block, so x overflows there.
  cat >case.json <<'END'
{"format": "trisafe-case", "version": 3, "routine": "clatrs3", "uplo": "U", "trans": "T", "diag": "U", "normin": "N",
 "n": 33, "ld": 33, "nrhs": 2, "ldx": 33, "column": 1, "workspace": "exact",
 "a": [[13, 14, ["0x1p+40", "0"]], [14, 15, ["0x1p+40", "0"]]],
 "b": {"fill": ["0", "0"], "except": [[13, ["0x1p+60", "0"]]]}, "other_b": [{"fill": ["0", "0"], "except": []}]}
END
  expect 1 trisafe replay --subject netlib --blas ./sum.so case.json
  has "$out" x-not-finite long-column-sum
  lacks "$out" NEW
}

@test "a read past an x that is scaled to zero is named, and no other" {
  # Debian 12's OpenBLAS does not have the real kernel, so this stands in for it beside netlib's BLAS.
  cat >scal.c <<'END'
void zdscal_(int* n, double* factor, volatile double* x) {
  for (int i = 0; i < 2 * *n; i++) x[i] *= *factor;
  if (*n % 8 == 0 && (ALWAYS || !(*factor > 0))) (void)x[2 * *n];
}
END
  for always in 0 1; do
    cc -DALWAYS=$always -shared -fPIC scal.c -o scal$always.so -Wl,--no-as-needed "$SYSTEM/blas/libblas.so.3" "-Wl,-rpath,$SYSTEM/blas"
  done
  expect 1 trisafe replay --subject netlib --blas ./scal0.so "$CORPUS/zlatbs-read-past-scaled-x.json"
  has "$out" "; read-past-scaled-x]"
  gate=(trisafe gate --subject netlib --routine zlatps --size 8:8 --cases 2000 --no-shrink --out run --overwrite)
  expect 1 "${gate[@]}" --blas ./scal0.so
  same "$(causes run '.symptom == "stray-access"')" read-past-scaled-x
  expect 1 "${gate[@]}" --blas ./scal1.so
  has " $(causes run '.symptom == "stray-access"') " " new "
}

# bats test_tags=quick
@test "a library that passes a fault's witnesses does not get its name" {
  # Each of these answers is one that the known fault could give.
  expect 1 trisafe gate --subject "$FAULTY"zero-null-vector --size 6:6 --cases 3000 --out run
  same "$(fresh_causes)" new
  expect 1 trisafe replay "$CORPUS/known-huge-pivot.json" --subject "$FAULTY"zeros
  has "$out" "; NEW]"
  expect 1 trisafe gate --subject "$COLUMNS_FAULTY"nan-spreads --routine dlatrs3 --size 30:70 --cases 600 --out run --overwrite
  same "$(fresh_causes)" new
}

@test "a pivot that is scaled to zero is the scaled matrix's doing" {
  cat >case.json <<'END'
{"format": "trisafe-case", "version": 1, "routine": "clatps", "uplo": "U", "trans": "N", "diag": "N", "normin": "Y",
 "n": 1, "a": [[1, 1, ["0x1p-138", "0"]]], "b": [["0x1p+7", "0"]], "cnorm": ["0x1p+114"]}
END
  expect 1 trisafe replay case.json --subject netlib
  has "$out" "; matrix-scaled-down]"
}

@test "a small numerator that the norm's factor wipes out is the scale's underflow" {
  cat >case.json <<'END'
{"format": "trisafe-case", "version": 1, "routine": "clatrs", "uplo": "U", "trans": "N", "diag": "N", "normin": "N", "n": 2,
 "ld": 2, "a": [[1, 1, 1], [1, 2, ["0x1p+127", "0x1p+127"]], [2, 2, "0x1.8p-126"]], "b": [0, "0x1p-15"]}
END
  expect 1 trisafe replay case.json --subject netlib
  has "$out" "; scale-underflow]"
}

@test "the faults of xLATRS3 are named whatever the size of its blocks" {
  # LAPACK asks ILAENV for that size. ATLAS's answer depends on the order.
  echo 'int ilaenv_(void) { return 8; }' | cc -shared -fPIC -x c - -o eight.so
  subjects=("netlib,env=LD_PRELOAD=$PWD/eight.so")
  is_gone atlas || subjects+=(atlas)
  for subject in "${subjects[@]}"; do
    expect 1 trisafe gate --subject "$subject" --routine dlatrs3 --size 9:90 --cases 500 --no-shrink --out run --overwrite
    has " $(fresh_causes) " " block-norms " " wrong-column-cleared "
    lacks " $(fresh_causes) " " new "
  done
}

# gets_no_label [GATE OPTION]...: the test is named after a second fault that fakes/twice_wrong_netlib.cpp adds to netlib's.
gets_no_label() {
  expect 0 trisafe gate --baseline known.json "$@" --update-baseline --subject "$TWICE_WRONG"none
  lacks "$out" NEW
  expect 1 trisafe gate --baseline known.json --out run --subject "$TWICE_WRONG$BATS_TEST_DESCRIPTION"
  same "$(fresh_causes)" new
}

@test "last-entry-negated" { gets_no_label --routine zlatbs --size 2:6 --cases 3000; }

# bats file_tags=long
@test "keeps-the-matrix-scale" { gets_no_label --routine dlatbs --size 1:8 --cases 8000; }
@test "zero-scale-under-huge-norms" { gets_no_label --routine dlatbs --size 1:8 --cases 3000; }
@test "empty-under-huge-norms" { gets_no_label --size 1:8 --cases 3000; }
@test "gives-up-at-tiny-pivots" { gets_no_label --size 1:8 --cases 3000; }
@test "huge-pivot-wipes-x" { gets_no_label --family huge-entries,boundary-values --size 2:4 --cases 3000; }
@test "long-norms-too-small" { gets_no_label --family benign --size 10:20 --cases 200; }
@test "drops-when-unguarded" { gets_no_label --routine zlatbs --family benign --size 2:8 --cases 600; }
@test "writes-past-x" { gets_no_label --routine clatrs --family benign --size 65:66 --cases 8; }
@test "reads-past-x-when-scaling" { gets_no_label --routine clatrs --family zero-pivot-last --size 65:66 --cases 8; }
