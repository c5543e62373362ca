# Libraries that crash, hang, stop or get killed must be contained.
load support

# bats test_tags=quick
@test "a stop is a verdict on that case, and the run goes on" {
  expect 1 trisafe gate --family benign --cases 300 --out run --subject "$FAULTY"stops
  has "$out" "it printed: STOP 3"
  subject_holds run '.total | .judged == 300 and .documented > 0 and .documented < 40'
}

# bats test_tags=quick
@test "a lost worker is neither a pass nor an accusation" {
  gate=(trisafe gate --family benign --cases 300 --out run --overwrite)
  expect 2 "${gate[@]}" --subject "$FAULTY"killed
  has "$out" "cases were lost"
  subject_holds run '.total.documented == 0'
  # Whether this one loses a case depends on whether its replies outgrow their file meanwhile.
  attempt "${gate[@]}" --subject "$FAULTY"closes-files
  ((status != 1))
  subject_holds run '.total.judged > 250'
}

@test "resuming tries lost cases again" {
  gate=(trisafe gate --family benign --cases 300 --out run --resume --subject "$BUILD/lib/libfaulty.so")
  FAULT=killed expect 2 "${gate[@]}"
  expect 0 "${gate[@]}"
}

# bats test_tags=long
@test "endless crashes and hangs end the run, which says what was not run" {
  gives_up() {
    expect 1 trisafe gate --cases 1000000 --out run --overwrite --subject "$FAULTY$1" "${@:2}"
    has "$out" "cases were not run"
    subject_holds run '.total.not_run > 990000 and (.clauses.returns | numbers) > 0'
  }
  gives_up always-crashes --patience 20
  gives_up spins --timeout 0.1
  gives_up sleeps --timeout 0.1
}

# bats test_tags=long
@test "giving up does not depend on jobs or shards" {
  gate=(trisafe gate --cases 2000 --patience 10 --subject "$FAULTY"abort-if-singular)
  attempt "${gate[@]}" --jobs 1 --out one
  attempt "${gate[@]}" --jobs 3 --out three
  attempt "${gate[@]}" --shard 1/2 --out a
  attempt "${gate[@]}" --shard 2/2 --out b
  expect 1 trisafe report a b --out merged
  cmp {one,three}/summary.json
  cmp {one,merged}/summary.json
  subject_holds one '.total.not_run > 0'
}

@test "no worker outlives a killed run" {
  trisafe gate --timeout 500 --jobs 2 --out run --subject "$FAULTY"spins 3>&- &
  gate=$!
  workers() { grep -ls "^PPid:.$gate$" /proc/[0-9]*/status | cut -d/ -f3; }
  is_running() { [[ -e run/host.json && $(workers | wc -w) == 2 ]]; }
  eventually is_running
  sleep 0.5
  pids=$(workers)
  kill -9 $gate
  for pid in ${pids:?}; do WITHIN=10 eventually has_ended "$pid"; done
}
