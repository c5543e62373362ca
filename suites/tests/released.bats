# What users stored with earlier releases still opens. released/ has a sample from each.
load support

# bats test_tags=quick
@test "files of every released format still open" {
  for release in "$RELEASED"/*; do
    rm -rf old new
    cp -r "$release" old
    expect 1 trisafe report old/run --out new --csv
    stands old/run new
    has "$(<new/report.html)" "trisafe gate --subject netlib"
    expect 1 trisafe replay --subject netlib old/case.json
    expect 0 trisafe gate --subject netlib --baseline old/baseline.json
    # Its subject is the same only while Debian's files are, and any other is refused.
    rm old/run/{records/000002.tsv,summary.json}
    attempt trisafe gate --out old/run --resume
    if ((status == 2)); then
      matches "$err" "another campaign .subjects.(files|version)"
    else
      subject_holds old/run ".total == $(subject "$release/run" .total)"
    fi
  done
}

# bats test_tags=quick
@test "a run folder of version 3 still opens" {
  cp -r "$SOURCE/subjects/tests/run-version-3" old
  holds old/campaign.json '.version == 3'
  expect 0 trisafe report old --out new
  stands old new
}

# bats test_tags=quick
@test "a run folder of version 4 still opens" {
  cp -r "$SOURCE/suites/tests/run-version-4" old
  holds old/campaign.json '.version == 4'
  expect 1 trisafe report old --out new
  stands old new
  has "$out" "netlib passes this case"
}

# bats test_tags=quick
@test "the folder of a watch still opens" {
  cp -r "$RELEASED/1.1/watch" old
  expect 1 trisafe report old --out new --csv
  stands old new
  expect 1 trisafe replay --subject netlib old/findings
  sed -i 's/"family": 0/"family": 9/' old/campaign.json
  refuses '"family"' trisafe report old --out newer
}

# bats test_tags=long
@test "a baseline of release 1.0 passes an unchanged library and fails a worse one" {
  cp "$RELEASED"/1.0/baselines/*.json .
  expect 0 trisafe gate --baseline netlib.json --cases 8000 --subject netlib --out run
  has "$out" "withdrawn that accusation" "revision 2 of the contract" --update-baseline
  subject_holds run '.fixed == 0'
  expect 1 trisafe gate --baseline netlib.json --cases 8000 --subject "$REGRESSED" --blas netlib
  # ATLAS resets the x87 unit, which revision 1 did not look at.
  is_gone atlas || expect 0 trisafe gate --baseline atlas.json --cases 4000 --subject atlas
  expect 0 trisafe gate --baseline netlib-strict.json --subject netlib
}

# bats test_tags=long
@test "an update of such a baseline adopts the newer checks" {
  # It is empty and has every family, as that of a right library.
  cp "$RELEASED/1.0/baselines/right.json" .
  gate=(trisafe gate --baseline right.json)
  newly_seen=(aligned-odd-tail borrows-the-matrix leaves-rounding-upward beyond-512)
  for fault in "${newly_seen[@]}"; do expect 0 "${gate[@]}" --subject "$FAULTY$fault"; done
  expect 1 "${gate[@]}" --subject "$FAULTY"half-scale
  expect 2 "${gate[@]}" --subject "$FAULTY"null-vector-always
  expect 0 "${gate[@]}" --update-baseline --subject "$FAULTY"none
  has "$out" "from revision 1 of the contract to revision 4"
  same "$err" ""
  for fault in "${newly_seen[@]}"; do expect 1 "${gate[@]}" --fail-fast --subject "$FAULTY$fault"; done
}

# bats test_tags=long
@test "a baseline of release 1.1 leaves out revision 3, and withdraws what that allows" {
  cp "$RELEASED"/1.1/baselines/*.json .
  expect 0 trisafe gate --baseline netlib-strict.json --subject netlib --out run
  has "$out" "withdrawn that accusation" "revision 3 of the contract"
  lacks "$out" "revision 2 of the contract"
  subject_holds run '.clauses | has("residual") and (has("forward") | not)'
  gate=(trisafe gate --baseline right-strict.json)
  expect 0 "${gate[@]}" --subject "$FAULTY"one-ulp-off --family special-sweep
  expect 0 "${gate[@]}" --update-baseline --subject "$FAULTY"none
  has "$out" "from revision 2 of the contract to revision 4"
  same "$err" ""
  holds right-strict.json '.selection.families[-1] == "slow-decay"'
  expect 1 "${gate[@]}" --subject "$FAULTY"one-ulp-off --family special-sweep
}

# bats test_tags=long
@test "a baseline of release 1.1 has one share of cases for all its routines, until it is updated" {
  jq '.corpus = [] | .selection += {cases: 50000, sizes: [1, 1], routines: ["slatps", "clatps"], families: ["special-sweep"], lists: []}' \
    "$RELEASED/1.1/baselines/right-strict.json" >old.json
  plans() {
    expect 0 trisafe gate --subject trisafe --baseline old.json --shard 2/64 --overwrite --out run "${@:2}"
    holds run/campaign.json ".campaign.selection.cases == $1"
  }
  plans 50000
  plans 50000 --routine slatps,clatps
  expect 0 trisafe gate --subject trisafe --baseline old.json --update-baseline
  plans 100000
}

@test "a strict baseline of either release allows what propagation now allows" {
  sed 's/"documented"/"strict"/' "$RELEASED/1.0/baselines/right.json" >1.0.json
  cp "$RELEASED/1.1/baselines/right-strict.json" 1.1.json
  for baseline in 1.0.json 1.1.json; do
    gate=(trisafe gate --baseline "$baseline" --family non-finite)
    for right in "$DROP_IN" "$FAULTY"{zero-quotients,warns-by-scale}; do expect 0 "${gate[@]}" --subject "$right"; done
    for wrong in "$FAULTY"{nan-pivot-gives-zero,infinite-pivot-hidden}; do expect 1 "${gate[@]}" --subject "$wrong"; done
  done
}
