# The search for rare faults.
load ../../tests/support

# bats test_tags=quick,long
@test "it finds and shrinks the breaches of netlib, whatever the jobs" {
  expect 1 trisafe hunt --subject netlib --cases 20000 --out found
  for file in found/*; do holds "$file" '(.n | numbers) <= 3'; done
  has "$(jq .clause found/*)" '"finite"' '"nontrivial"' '"residual"'
  expect 1 trisafe hunt --subject netlib --cases 20000 --jobs 1 --out again
  diff -r found again
  expect 0 trisafe replay --subject trisafe found
}

# bats test_tags=long
@test "it climbs to a breach that its family never holds" {
  expect 0 trisafe gate --subject netlib --family benign --size 1:4 --cases 8192
  expect 1 trisafe hunt --subject netlib --family benign --size 1:4 --cases 32768
  has "$out" finite/
  expect 0 trisafe hunt --subject trisafe --routine latps --cases 32768
  has "$out" "No breach found"
}

# bats test_tags=quick
@test "a short one reaches every routine" {
  expect 0 trisafe hunt --subject trisafe --routine all --family benign --cases 100
  lacks "$out" routine
  expect 1 trisafe hunt --routine clatps,clatrs --family benign --size 65 --cases 4 --subject "$TWICE_WRONG"writes-past-x
  has "$out" clatrs-stray-access
}

# bats test_tags=quick
@test "a later hunt leaves none of the earlier findings, and all of the user's files" {
  hunt=(trisafe hunt --family benign --size 1:4 --cases 50 --out found --overwrite)
  expect 1 "${hunt[@]}" --subject "$FAULTY"negates
  findings=(found/*)
  expect 0 bash -c "$(sed -n 's/^For a bug report: //p' <<<"$out" | grep .)"
  cp "${findings[0]}" found/mine.json
  expect 0 "${hunt[@]}" --subject "$FAULTY"none
  same "$(ls -A found)" mine.json
  has "$err" "found holds 1 JSON file that will stay"
}

# bats test_tags=quick
@test "a folder that cannot be written, or an option that would be ignored, is refused at once" {
  touch file
  for folder in file/found /proc/found; do
    refuses "cannot write" timeout 60 trisafe hunt --subject netlib --seconds 1000 --out $folder
  done
  refuses "does not take the family 'corpus'" trisafe hunt --subject netlib --family benign,corpus
}
