# Tests the tester: a library that is odd but right must pass. A test is named after its habit in fakes/.
load support

STRICTLY=(--contract strict --size 0:20 --cases 3000)
BY_THE_MANUAL=(--size 0:20 --cases 3000)
ILLEGAL_CALLS=(--contract strict --family illegal-arguments,benign --cases 60)

# passes [GATE OPTION]...
passes() {
  expect 0 trisafe gate --subject "$FAULTY$BATS_TEST_DESCRIPTION" "$@"
  lacks "$out$err" chatter
}

@test "chatty" { passes "${STRICTLY[@]}"; }
@test "own-xerbla-stops" { passes "${ILLEGAL_CALLS[@]}"; }
@test "slow-to-start" { passes --timeout 0.1 --family benign --cases 200; }

# bats file_tags=quick
@test "none" { passes --contract strict --cases 2000; }
@test "scales-up" { passes "${BY_THE_MANUAL[@]}"; }

# bats file_tags=long
@test "zero-quotients" { passes --contract strict --family non-finite --cases 2000; }
@test "warns-by-scale" { passes --contract strict --family non-finite --cases 2000; }
@test "rounds-by-chance" { passes --family benign --cases 2000; }
@test "rounds-by-alignment" { passes "${BY_THE_MANUAL[@]}"; }
@test "scales-to-one" { passes "${BY_THE_MANUAL[@]}"; }
@test "norms-to-twelve-bits" { passes "${BY_THE_MANUAL[@]}"; }
@test "restores-its-rounding" { passes "${STRICTLY[@]}"; }
@test "uses-x87-and-mmx" { passes "${STRICTLY[@]}"; }
@test "clears-flags-first" { passes "${STRICTLY[@]}"; }
@test "locked-workspace" { passes "${STRICTLY[@]}"; }
@test "static-workspace" { passes "${BY_THE_MANUAL[@]}"; }
@test "underflows-in-passing" { passes "${STRICTLY[@]}"; }
@test "inverts-zero-pivot" { passes "${BY_THE_MANUAL[@]}"; }
@test "reads-whole-words" { passes "${STRICTLY[@]}"; }
@test "borrows-given-norms" { passes "${STRICTLY[@]}"; }
@test "xerbla-never" { passes "${BY_THE_MANUAL[@]}"; }
@test "own-xerbla-aborts" { passes "${ILLEGAL_CALLS[@]}"; }
@test "own-xerbla-traps" { passes "${ILLEGAL_CALLS[@]}"; }
@test "own-xerbla-returns" { passes "${ILLEGAL_CALLS[@]}"; }
@test "refreshes-its-cache" { passes "${BY_THE_MANUAL[@]}"; }
