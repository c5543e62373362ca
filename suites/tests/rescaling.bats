# Faults that show only where a solver changes its scale on the way.
load support

# bats test_tags=long
@test "each fault is met many times, whatever the seed and the block" {
  # A default gate runs these lists whole. A baseline spares the shrinking.
  record() {
    rm -f all.json
    expect 0 trisafe gate --seed "$seed" --baseline all.json --update-baseline --out run --overwrite "$@"
  }
  for seed in 1 2 3; do
    for fault in stale-far-rows-by-4 stale-far-rows-by-8; do
      record --family long-path-level --subject "$FAULTY$fault"
      subject_holds run '.total.documented >= 5'
    done
    record --family long-path-spikes --contract strict --subject "$FAULTY"conjugate-underflows
    subject_holds run '.total.documented + .total.strict >= 5'
  done
}

# bats test_tags=long
@test "the hunt draws paths too" {
  expect 1 trisafe hunt --contract strict --cases 150000 --out found --subject "$FAULTY"conjugate-underflows
  has "$out" forward/entry-error
}

# bats test_tags=long
@test "reproducers judge solutions and null vectors in every type" {
  # netlib lets entries of x underflow that later steps magnify.
  for choice in slatrs:long-path-singular zlatbs:long-path-singular dlatps:path-mixed clatrs:path-mixed; do
    expect 1 trisafe gate --subject netlib --contract strict --size 12:12 --cases 200 --overwrite --out run \
      --routine "${choice%:*}" --family "${choice#*:}"
    reproduced -llapack "$DROP_IN" run/findings/*-entry-error.json --no-shrink
  done
}
