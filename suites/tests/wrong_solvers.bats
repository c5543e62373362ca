# Tests the tester: each wrong library must be caught under its own contract, and its fault reproduced.
# A test is named after its fault in fakes/.
load support

# caught CONTRACT SYMPTOM [GATE OPTION]...
# --fail-fast runs a prefix of the default campaign, so whatever it catches, the default run catches. A --family here
# picks a fixed list, which a default gate runs whole.
caught() {
  local fault=$BATS_TEST_DESCRIPTION file
  local judged=(--contract "$1" --subject "$FAULTY$fault")
  expect 1 trisafe gate --no-corpus --fail-fast --jobs 1 --out run "${judged[@]}" "${@:3}"
  has "$out" "$2"
  file=$(last_finding run "$2")
  [[ $2 != returns/hang ]] || judged+=("${@:3}")
  expect 1 trisafe replay "${judged[@]}" "$file"
  has "$out" "$2"
  FAULT=$fault reproduced "$BUILD/lib/libfaulty.so" "$DROP_IN" "$file" --no-shrink
}

# bats test_tags=quick
@test "every symptom of the contract has a wrong library" {
  symptoms=$(sed -n 's/^TRISAFE_SYMPTOM([^"]*"\([^"]*\)".*/\1/p' "$SOURCE/oracle/contract.def")
  has "$symptoms" crash query-wrong
  for symptom in $symptoms; do
    grep -Eq "^@test .*\{ caught [^;]*/$symptom[ ;]" "$BATS_TEST_DIRNAME"/wrong_{,column_}solvers.bats ||
      fail "No library shows $symptom."
  done
}

@test "stops" { caught documented returns/exit; }
@test "aligned-odd-tail" { caught documented residual/wrong-solution; }
@test "static-workspace" { caught strict threads/concurrent-wrong; }
@test "stale-after-three" { caught documented residual/wrong-solution; }

# bats file_tags=quick
@test "abort-if-singular" { caught documented returns/crash; }
@test "six-ulps-off" { caught strict componentwise/row-error; }
@test "xerbla-negative" { caught documented arguments/xerbla-wrong; }

# bats file_tags=long
@test "subnormal-pivot-doubled" { caught strict componentwise/row-error; }
@test "subnormal-x-flushed" { caught strict componentwise/row-error; }
@test "spins" { caught documented returns/hang --timeout 0.1; }
@test "always-halves" { caught strict tight/needless-scaling; }
@test "skips-zero-blocks" { caught documented residual/wrong-solution --family block-sparse-b; }
@test "xerbla-other-name" { caught documented arguments/xerbla-wrong; }
@test "xerbla-never" { caught strict xerbla/xerbla-missed; }
@test "stale-scale" { caught documented residual/wrong-solution; }
@test "stale-far-rows-by-8" { caught documented residual/wrong-null-vector --family long-path-level; }
@test "crash-at-one-order" { caught documented returns/crash; }
@test "lower-case-refused" { caught documented arguments/legal-refused; }
@test "normin-unchecked" { caught documented arguments/illegal-accepted; }
@test "info-off-by-one" { caught documented arguments/illegal-accepted; }
@test "writes-unit-diagonal" { caught documented memory/matrix-changed; }
@test "reads-past-matrix" { caught documented memory/stray-access; }
@test "reads-before-x" { caught documented memory/stray-access; }
@test "writes-past-cnorm" { caught documented memory/stray-access; }
@test "peeks-at-unit-diagonal" { caught documented memory/unreferenced-used; }
@test "empty-leaves-scale" { caught documented finite/scale-unwritten; }
@test "nan-if-norm-overflows" { caught documented finite/scale-not-finite; }
@test "negative-scale" { caught documented finite/scale-negative; }
@test "scale-overflows-x" { caught documented finite/x-not-finite; }
@test "negative-zero-pivot" { caught documented singular/singular-missed; }
@test "zero-null-vector" { caught documented nontrivial/zero-vector; }
@test "no-conjugate-at-one-tail" { caught documented residual/wrong-solution; }
@test "half-scale" { caught documented residual/wrong-solution; }
@test "zeros" { caught documented residual/zero-solution; }
@test "norm-tail-dropped" { caught documented cnorm/wrong-norm; }
@test "given-norms-overwritten" { caught documented cnorm/given-norm-changed; }
@test "scale-of-three-quarters" { caught strict ceiling/scale-not-power; }
@test "scales-one-bit-too-little" { caught strict ceiling/norm-too-large; }
@test "scales-two-bits-too-much" { caught strict tight/excess-scaling; }
@test "small-scale-dropped" { caught strict nonzero-scale/scale-lost; }
@test "infinite-pivot-hidden" { caught strict propagation/non-finite-hidden; }
@test "norm-is-nan" { caught documented cnorm/norm-not-finite; }
@test "null-vector-reversed" { caught documented residual/wrong-null-vector; }
@test "norms-to-twelve-bits" { caught strict cnorm-digits/norm-inexact; }
@test "doubles-both" { caught strict ceiling/scale-above-one; }
@test "null-vector-always" { caught documented nontrivial/empty-answer; }
@test "least-scale-always" { caught documented nontrivial/empty-answer; }
@test "gives-up-on-scaling" { caught documented nontrivial/empty-answer; }
@test "tiny-null-vector" { caught documented nontrivial/empty-answer; }
@test "peeled-head" { caught documented residual/wrong-solution; }
@test "four-byte-aligned-norms" { caught documented cnorm/wrong-norm; }
@test "beyond-512" { caught documented residual/wrong-solution --family exact-sparse; }
@test "last-block-of-256" { caught documented residual/wrong-solution --family exact-sparse; }
@test "buffer-of-1024" { caught documented residual/wrong-solution --family exact-dominant; }
@test "one-update-at-300" { caught documented residual/wrong-solution --family exact-dense; }
@test "far-update-at-1030" { caught documented residual/wrong-solution --family exact-sparse; }
@test "large-null-vector" { caught documented residual/wrong-null-vector --family block-singular; }
@test "large-quotient-unguarded" { caught documented finite/x-not-finite --family block-quotient; }
@test "large-subnormals-flushed" { caught documented residual/zero-solution --family block-denormal; }
@test "leaves-flush-to-zero" { caught documented state/mode-changed; }
@test "leaves-rounding-upward" { caught documented state/mode-changed; }
@test "leaves-a-trap" { caught documented state/mode-changed; }
@test "resets-rounding" { caught documented state/mode-changed; }
@test "leaves-x87-value" { caught documented state/x87-in-use; }
@test "forgets-emms" { caught documented state/x87-in-use; }
@test "clobbers-a-register" { caught documented state/registers-clobbered; }
@test "trusts-overflow-flag" { caught documented residual/wrong-solution; }
@test "never-frees" { caught strict leaks/memory-grows; }
@test "inverts-zero-pivot" { caught strict exceptions/division-raised; }
@test "unused-overflow" { caught strict exceptions/overflow-raised; }
@test "unused-nan" { caught strict exceptions/invalid-raised; }
@test "reads-eight-bytes-of-n" { caught documented arguments/legal-refused; }
@test "refuses-words" { caught documented arguments/legal-refused; }
@test "borrows-the-matrix" { caught documented memory/input-written; }
@test "capitalises-an-option" { caught documented memory/input-written; }
@test "counts-down-n" { caught documented memory/input-written; }
@test "own-xerbla-miscounts" { caught documented arguments/illegal-accepted; }
@test "caches-pivots" { caught documented residual/wrong-solution; }
@test "one-ulp-off" { caught strict forward/entry-error; }
@test "lost-scale-not-power" { caught strict forward/entry-error --family path-mixed --cases 500; }
@test "nan-pivot-gives-zero" { caught strict propagation/non-finite-hidden --family non-finite --cases 2000; }
@test "conjugate-underflows" { caught strict forward/entry-error --family long-path-spikes; }
