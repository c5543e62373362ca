# Each wrong xLATRS3 must be caught, shrunk and reproduced. A test is named after its fault in fakes/columns_faults.cpp.
load support

# caught SYMPTOM [COLUMNS OF THE SHRUNK CASE]
caught() {
  local fault=$BATS_TEST_DESCRIPTION file
  local judged=(--routine dlatrs3 --subject "$COLUMNS_FAULTY$fault")
  expect 1 trisafe gate --no-corpus --fail-fast --jobs 1 --out run "${judged[@]}"
  file=$(last_finding run "$1")
  holds "$file" '.cause == "new"'
  (($# == 1)) || holds "$file" ".nrhs == $2"
  expect 1 trisafe replay "$file" "${judged[@]}"
  has "$out" "$1"
  FAULT=$fault reproduced "$BUILD/lib/libcolumns.so" "$DROP_IN" "$file" --no-shrink
}

@test "workspace-one-short" { caught memory/stray-access 5; }
@test "query-solves" { caught workspace/query-wrong; }

# bats file_tags=long
@test "nan-spreads" { caught finite/x-not-finite 2; }
@test "scales-between-columns" { caught memory/stray-access; }
@test "scale-for-no-column" { caught memory/stray-access 0; }
@test "query-unanswered" { caught workspace/query-wrong 0; }
@test "query-answered-in-lwork" { caught workspace/query-wrong; }
@test "size-not-left" { caught workspace/size-lost 2; }
@test "six-letter-name" { caught arguments/xerbla-wrong; }
@test "one-scale-for-all" { caught residual/wrong-solution 2; }
@test "columns-32-and-33-swapped" { caught residual/zero-solution 33; }
@test "last-of-65-unsolved" { caught residual/wrong-solution 65; }
@test "odd-scale-unwritten" { caught finite/scale-unwritten 3; }
@test "asks-too-little" { caught arguments/legal-refused; }
@test "ldx-named-as-lda" { caught arguments/illegal-accepted; }
@test "lwork-unchecked" { caught arguments/illegal-accepted; }
@test "gives-up-early" { caught nontrivial/zero-vector; }
