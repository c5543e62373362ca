# A verdict says what was not judged, and puts first what matters.
# bats file_tags=quick
load support

@test "one ends with the routines that the library has and the run left out" {
  gate=(trisafe gate --family benign --cases 48 --overwrite --out run --subject "$DROP_IN")
  others=$(($(routine_count) - 1))
  sentence="$others of its routines were not judged: slatps, dlatps, zlatps, slatrs"
  expect 0 "${gate[@]}"
  has "$out" "$sentence"
  matches "$out" 'To judge them, use --routine all\.$'
  subject_holds run ".not_judged | length == $others"
  expect 0 trisafe report run --out again
  for file in again/{summary.md,junit.xml,report.html}; do has "$(<"$file")" "$sentence"; done
  expect 0 "${gate[@]}" --routine all
  lacks "$out" "not judged"
  matches "$out" 'on their corpus cases: [a-z0-9, -]+\.$'
  # One symbol says nothing of the others.
  expect 0 "${gate[@]}" --symbol clatps_
  lacks "$out" "not judged"
  matches "$out" 'on their corpus cases: [a-z0-9, -]+\.$'
}

@test "a library with some routines is told of those alone" {
  expect 0 trisafe gate --family benign --cases 20 --subject "$FAULTY"none
  lacks "$out" --routine
  expect 0 trisafe gate --family benign --cases 20 --subject "$BUILD/lib/libtwice_wrong.so" --blas netlib
  has "$out" "4 of its routines were not judged: clatrs, dlatbs, zlatbs, clatrs3." \
    "--routine clatps,clatrs,dlatbs,zlatbs,clatrs3 (--routine all"
}

@test "what several subjects share is said once" {
  gate=(trisafe gate --family benign --cases 20 --subject trisafe --subject trisafe,ftz)
  expect 0 "${gate[@]}"
  has "$out" "For each of them: 15 of"
  expect 0 "${gate[@]}" --subject trisafe-classic
  has "$out" "  11 of its" "For each of trisafe, trisafe+ftz: 15 of"
  lacks "$out" "  15 of its"
}

@test "a routine that got no case is named" {
  expect 0 trisafe gate --subject trisafe --family benign --routine latps --cases 2
  has "$out" "No case of clatps, zlatps was judged"
  expect 0 trisafe hunt --subject trisafe --family benign --routine latps --cases 2
  has "$out" "did not reach clatps, zlatps;" "were not judged: slatrs"
}

@test "a routine that the library lacks is never a pass" {
  expect 2 trisafe gate --subject "$BUILD/lib/libfaulty.so" --routine clatps,slatrs --family benign --cases 200 --out run
  has "$out" "It lacks slatrs"
  subject_holds run '.total.lacking == 100'
}

@test "an audit of everyday matrices leads with the Laplacian" {
  grep -q 'audit --everyday' "$SOURCE/ci/audit"
  expect 0 trisafe audit --everyday --subject netlib --family laplacian-1d,huge-entries --size 130 --cases 48 --out run
  has "$out" $'FAULTS\n\n  dropped-subdiagonal' "judged on everyday matrices alone"
  for text in "$out" "$(<run/summary.md)" "$(<run/report.html)"; do comes_first "$text" Laplacian norm-overflow; done
  subject_holds run '.routines | .clatps.judged == 48 and .zlatbs.judged == 24'
  holds run/campaign.json '.version == 3'
}

@test "NEW means only that the catalogue has no explanation" {
  gate=(trisafe gate --baseline known.json --family huge-entries --size 2:3 --cases 100)
  expect 0 "${gate[@]}" --subject trisafe --update-baseline
  expect 1 "${gate[@]}" --subject netlib --out run
  for text in "$out" "$(<run/summary.md)" "$(<run/junit.xml)"; do
    has "$text" norm-overflow
    expect 1 grep -iw new <<<"$text"
  done
}

@test "a label is whole, and a given one is all of it" {
  expect 0 trisafe gate --family benign --cases 1 --out run --env A=first --subject netlib,name=mine,env=B=second,ftz \
    --subject netlib,env=C=longer-than-sixteen-letters,env=D=/a/path/that/is/too/long/for/any/label
  holds run/summary.json '[.subjects[].name] == ["mine", "netlib+first+longer-than-sixteen-letters+D"]'
}
