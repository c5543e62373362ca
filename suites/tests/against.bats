# A build gated against another, case by case.
load ../../subjects/tests/support

SIX=(--size 6:6 --cases 3000)

# changes RUN: prints how many cases were mended, broken and changed, and how many still fail.
changes() { subject "$1" '.changes | "\(.mended) \(.broken) \(.changed) \(.still_fail)"'; }

# bats test_tags=quick
@test "a library that is no worse passes, with all the faults that it has or has lost" {
  expect 1 trisafe gate --subject netlib "${SIX[@]}" --no-shrink --out alone
  failing=$(subject alone .total.documented)
  expect 0 trisafe gate --subject netlib --against netlib "${SIX[@]}" --out same
  same "$(changes same)" "0 0 0 $failing"
  has "$out" "PASS  new/netlib  None of 3,000 cases is worse than with old/netlib"
  expect 0 trisafe gate --subject trisafe --against netlib "${SIX[@]}" --out mended
  same "$(changes mended)" "$failing 0 0 0"
  matches "$out" 'norm-overflow +[1-9][0-9]* +0 +0 +0' 'finite +[1-9][0-9]* +0 +0 +0' 'bits of scale lost .* [1-9][0-9]* +[0-9]+'
  subject_holds mended '.quality.bits_lost | .after.median < .before.median and .better > .worse'
  [[ ! -e mended/findings ]]
  holds mended/campaign.json '.version == 4'
}

# bats test_tags=quick
@test "a regression under a symptom that the old build has too is shown shrunk, and still passes there" {
  expect 1 trisafe gate --subject "$REGRESSED" --against netlib "${SIX[@]}" --out run
  subject_holds run '.changes | .broken > 0 and .mended == 0 and .faults["finite/scale-not-finite"].broken == .broken'
  comes_first "$out" "NEW: Finite input gave a scale" "WHAT CHANGED"
  has "$out" "cases passed before" "netlib passes this case"
  finding=$(last_finding run scale-not-finite)
  holds "$finding" '(.origin | endswith("shrunk")) and (.a | length) < 9'
  expect 1 trisafe replay --subject "$REGRESSED" "$finding"
  expect 0 trisafe replay --subject netlib "$finding"
  for report in run/{summary.md,junit.xml,report.html}; do
    has "$(unwrapped <"$report")" "netlib passes this case" "changed in symptom" "bits of scale lost"
  done
  same "$(grep -c '<testsuite ' run/junit.xml) $(grep -c '<failure ' run/junit.xml)" "1 1"
}

@test "a NaN that gives way to a lesser fault is worse, and is not called broken" {
  expect 1 trisafe gate --subject "$TWICE_WRONG"nan-becomes-zero --against netlib "${SIX[@]}" --out run
  subject_holds run '.changes | .broken == 0 and .changed > 0 and .changed_from_nan == .changed'
  has "$out" "a NaN or an infinity gave way to this lesser fault" "netlib fails this case too, with finite/scale-not-finite"
  lacks "$out" "cases passed before" "passes this case"
}

@test "a baseline tells broken cases from changed ones in the same way" {
  expect 0 trisafe gate --subject netlib "${SIX[@]}" --baseline known.json --update-baseline
  for wrong in "$REGRESSED" "$TWICE_WRONG"nan-becomes-zero; do
    expect 1 trisafe gate --subject "$wrong" --against netlib "${SIX[@]}" --no-shrink --out live --overwrite
    expect 1 trisafe gate --subject "$wrong" --baseline known.json --out stored --overwrite
    same "$(subject stored '.changes')" "$(subject live '.changes | del(.faults)')"
  done
  has "$out" "gave way to this lesser fault"
}

@test "shards, more jobs and a resume give the same summary and the same example" {
  gate=(trisafe gate --subject "$REGRESSED" --against netlib "${SIX[@]}")
  expect 1 "${gate[@]}" --jobs 1 --out whole
  for shard in 1 2 3; do attempt "${gate[@]}" --shard "$shard/3" --out "parts/$shard"; done
  expect 1 trisafe report parts --out merged
  has "$out" "netlib passes this case"
  cp -r whole resumed
  rm resumed/summary.json resumed/records/00001*.tsv
  expect 1 trisafe gate --out resumed --resume --jobs 3
  for run in merged resumed; do
    cmp whole/summary.json "$run/summary.json"
    diff -r whole/findings "$run/findings"
  done
  refuses "another campaign" trisafe gate --out resumed --resume --against openblas
  expect 1 trisafe gate --subject "$REGRESSED" --subject netlib "${SIX[@]}" --no-shrink --out plain
  refuses "only one of them has --against" "${gate[@]}" --out plain --resume
}

@test "an old build that is a program is not run on the word of a run's folder" {
  link_server "${STATIC_NETLIB[@]}"
  expect 0 trisafe gate --subject netlib --against exec:./server --size 1:5 --cases 500 --out run
  refuses "with --against exec:./server" trisafe gate --out run --resume
  expect 0 trisafe gate --out run --resume --against exec:./server
}

@test "what the old build gave no verdict on is a doubt, unless the new one passes it" {
  # The old one is netlib too, until its crashes use up its patience.
  gate=(trisafe gate --against "$TWICE_WRONG"crashes-at-least-n --patience 1 --family illegal-arguments,huge-column-norms
    --cases 3000 --out run --overwrite)
  expect 0 "${gate[@]}" --subject trisafe
  expect 2 "${gate[@]}" --subject netlib
  has "$out" "could not be compared" "(see --patience)"
  subject_holds run '.changes | .not_compared > 0 and .broken == 0'
}

@test "a routine that was lost is no pass, and one that was added is judged by itself" {
  gate=(trisafe gate --routine all --family benign --size 33:36 --cases 320 --out run --overwrite)
  expect 2 "${gate[@]}" --subject "$SPACE_FAULTY"none --against trisafe
  has "$out" "It lacks slatrs3"
  expect 1 "${gate[@]}" --subject netlib --against "$SPACE_FAULTY"none,name=twelve
  has "$out" block-norms "twelve lacks this routine" "The old build lacks some of the routines"
}

@test "fail-fast stops both builds at the first case that is worse" {
  expect 1 trisafe gate --subject "$FAULTY"zeros --against netlib "${SIX[@]}" --fail-fast --out run
  holds run/summary.json '.subjects | .[0].total.not_run > 2000 and .[0].total.not_run == .[1].total.not_run'
}

# bats test_tags=quick
@test "it takes a new build, and no baseline" {
  refuses "--subject is required" trisafe gate --against netlib
  refuses "excludes" trisafe gate --subject netlib --against netlib --baseline known.json
  refuses "missing.so" trisafe gate --subject netlib --against ./missing.so
}
