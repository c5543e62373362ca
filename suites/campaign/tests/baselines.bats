# Recording, using and updating baselines.
load ../../tests/support

# bats test_tags=quick,long
@test "a baseline excuses known faults and nothing else" {
  gate=(trisafe gate --baseline known.json)
  expect 0 "${gate[@]}" --subject netlib --cases 4000 --update-baseline
  has "$out" "Wrote known.json"
  expect 0 "${gate[@]}" --subject netlib --out same
  holds same/summary.json '.campaign.selection.cases == 4000'
  expect 0 "${gate[@]}" --subject netlib --family overflow-edge
  refuses "does not cover this run" "${gate[@]}" --subject netlib --seed 2

  expect 1 "${gate[@]}" --subject "$REGRESSED" --blas netlib --out worse
  subject_holds worse 'first(.findings[] | select(.count > 0)) | .symptom == "scale-not-finite" and .cause == "new"'
  subject_holds worse 'any(.findings[]; .symptom == "scale-not-finite" and .known > 0)'
  expect 0 trisafe replay --subject netlib worse

  expect 1 "${gate[@]}" --subject trisafe
  has "$out" "no longer failing"
  expect 0 "${gate[@]}" --subject trisafe --allow-fixed
}

# bats test_tags=long
@test "a baseline never narrows a gate unseen" {
  gate=(trisafe gate --subject netlib --baseline known.json)
  expect 0 "${gate[@]}" --update-baseline --cases 500 --patience 999
  expect 0 "${gate[@]}" --out run
  holds run/summary.json '.campaign.patience == 999'
  attempt "${gate[@]}" --ftz
  matches "$err" "is LAPACK [0-9.]+, flush-to-zero on"
  mkdir few
  cp "$CORPUS"/trap-* few
  TRISAFE_CORPUS=few refuses "this corpus does not" "${gate[@]}"
  attempt "${gate[@]}" --update-baseline --family corpus
  has "$err" "leaves out cases"
  expect 0 "${gate[@]}"
  has "$out" "from the corpus alone"
  refuses "--cases has no effect" "${gate[@]}" --cases 500
}

# bats test_tags=quick
@test "a doubtful run writes no baseline" {
  refuses "the baseline was not written" \
    trisafe gate --family benign --cases 200 --baseline new.json --update-baseline --subject "$FAULTY"killed
  [[ ! -e new.json ]]
}

# bats test_tags=long
@test "new faults lead every output, and no update is advised beside them" {
  gate=(trisafe gate --baseline known.json)
  expect 0 "${gate[@]}" --subject netlib --size 0:8 --cases 4000 --update-baseline
  # One entry that no longer fails, so that there would be a reason to advise an update.
  sed -i 's/"corpus": \["known-empty"\]/"corpus": ["known-empty", "trap-huge-quotient"]/' known.json
  expect 1 "${gate[@]}" --subject netlib
  has "$out" "run --update-baseline"
  expect 1 "${gate[@]}" --subject "$REGRESSED" --blas netlib --out run
  for text in "$out" "$(<run/summary.md)" "$(<run/junit.xml)" "$(<run/report.html)"; do
    comes_first "$text" NEW norm-overflow
    lacks "$text" --update-baseline
  done
  expect 0 "${gate[@]}" --subject "$REGRESSED" --blas netlib --update-baseline
  matches "$out" "Added $(subject run .new_faults) entries:"$'\n'" +clatps +finite/scale-not-finite +NEW" \
    $'Removed 1 entry:\n +clatps +finite/scale-unwritten'
}

@test "a case that joins the corpus is a notice until it is adopted" {
  export TRISAFE_CORPUS=corpus
  gate=(trisafe gate --subject netlib --baseline known.json)
  mkdir corpus
  cp "$CORPUS"/trap-* corpus
  expect 0 "${gate[@]}" --cases 100 --update-baseline
  cp "$CORPUS/known-huge-pivot.json" corpus
  expect 0 "${gate[@]}"
  has "$out" known-huge-pivot
  expect 0 "${gate[@]}" --update-baseline
  has "$out" "Added 1 entry"
  expect 0 "${gate[@]}"
  lacks "$out" Notice
}

# bats test_tags=quick
@test "from a folder of them, one is chosen by what was loaded" {
  gate=(trisafe gate --baseline known --family subnormal-b --cases 100)
  mkdir known
  expect 0 "${gate[@]}" --subject netlib --update-baseline
  refuses ", flush-to-zero on; make one with --update-baseline" "${gate[@]}" --subject netlib,ftz
  expect 0 "${gate[@]}" --subject netlib,ftz --update-baseline
  expect 0 "${gate[@]}" --subject netlib
  expect 0 "${gate[@]}" --subject netlib,ftz
  same "$(ls known | wc -l)" 2
}

@test "versions that differ in punctuation keep a file each" {
  mkdir known
  for language in C C++; do
    cc "$SOURCE"/subjects/servers/{server,row_major}.c -DNO_ARGUMENT_CHECKS "-DVERSION=\"port ($language)\"" -o server
    expect 0 trisafe gate --subject exec:./server --routine dlatrs --family benign --cases 20 --baseline known --update-baseline
  done
  has "$(cat known/*)" 'port (C)' 'port (C++)'
}
