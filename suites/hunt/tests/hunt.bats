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
