# Each long command is interrupted, killed and given a full disk at many moments. The user's files must stay whole,
# and no earlier green report may stand.
# bats file_tags=uninstrumented
load ../../subjects/tests/support

setup() {
  enter_scratch_folder
  cc -shared -fPIC "$SOURCE/suites/tests/fakes/mishap.c" -o "$BATS_TEST_TMPDIR/mishap.so"
  mkdir start
  cd start
}

# with_mishaps CHECK COMMAND...: runs the command in copies of this folder, with each mishap at each of the first
# files that it creates and at every third after those, and then calls CHECK there. The files in mine.sum must not change.
with_mishaps() {
  local -x MISHAP MISHAP_AT MISHAP_MARK=$BATS_TEST_TMPDIR/mark
  local -A statuses=([INT]=130 [TERM]=143 [KILL]=137 [FULL]=2)
  for ((MISHAP_AT = 1; ; MISHAP_AT += MISHAP_AT < 9 ? 1 : 3)); do
    for MISHAP in FULL KILL "$( ((MISHAP_AT % 2)) && echo INT || echo TERM)"; do
      cd "$BATS_TEST_TMPDIR/work"
      rm -rf copy "$MISHAP_MARK"
      cp -a start copy
      cd copy
      echo "$MISHAP at file $MISHAP_AT"
      attempt env --default-signal=INT "LD_PRELOAD=$BATS_TEST_TMPDIR/mishap.so" "${@:2}"
      [[ -e $MISHAP_MARK ]] || break 2
      same "$status" "${statuses[$MISHAP]}"
      sha256sum --quiet -c mine.sum
      [[ $MISHAP == KILL ]] || same "$(find . -name '*.partial')" ""
      [[ $MISHAP != FULL ]] || has "$err" "No space left"
      [[ $MISHAP == FULL || $MISHAP == KILL ]] || has "$err" "trisafe: interrupted; "
      "$1"
    done
  done
  # The last attempt had no mishap.
  ((MISHAP_AT > 1))
  ((status < 2))
  sha256sum --quiet -c mine.sum
}

SMALL=(--family benign --size 3:5 --cases 12 --no-corpus --jobs 2)
RED=(--subject "$FAULTY"negates)

# green_run COMMAND [OPTION]...: leaves a green run in run/, with files of the user's among its own.
green_run() {
  expect 0 trisafe "$@" --subject trisafe "${SMALL[@]}" --out run
  mkdir -p run/findings
  echo mine | tee run/notes.txt run/findings/mine.json run/records/notes.txt
  sha256sum run/notes.txt run/findings/mine.json run/records/notes.txt >mine.sum
}

no_earlier_report() {
  local report
  for report in {junit.xml,summary.md,summary.json,report.html}; do
    if cmp -s {../start/,}run/$report; then fail "The earlier $report stands."; fi
  done
}

# Once the folder holds the new run, a resume must finish it.
finishes() {
  no_earlier_report
  grep -q negates run/campaign.json || return 0
  if [[ $MISHAP == INT || $MISHAP == TERM ]]; then
    expect "$wanted" bash -c "${err#*To go on: }"
  else
    expect "$wanted" trisafe "$(jq -r .campaign.command run/campaign.json)" --out run --resume
  fi
  cmp run/summary.json whole/summary.json
  same "$(find . -name '*.partial' -o -name '*.earlier' -o -name '*.kept')" ""
  sha256sum --quiet -c mine.sum
}

@test "a gate with the user's baseline in its folder" {
  green_run gate
  expect 0 trisafe gate --subject "$FAULTY"none "${SMALL[@]}" --baseline run/baseline.json --update-baseline
  sha256sum run/baseline.json >>mine.sum
  gate=(trisafe gate "${RED[@]}" --baseline run/baseline.json --csv --overwrite)
  wanted=1
  expect 1 "${gate[@]}" --out whole
  with_mishaps finishes "${gate[@]}" --out run
}

@test "a shard of an audit" {
  green_run audit
  audit=(trisafe audit "${RED[@]}" "${SMALL[@]}" --shard 2/2 --overwrite)
  wanted=0
  expect 0 "${audit[@]}" --out whole
  with_mishaps finishes "${audit[@]}" --out run
}

@test "an update of a baseline" {
  green_run gate
  update=(trisafe gate "${SMALL[@]}" --update-baseline --overwrite)
  expect 0 "${update[@]}" --subject trisafe --baseline run/baseline.json --out run
  cp run/baseline.json new.json
  expect 0 "${update[@]}" "${RED[@]}" --baseline new.json
  old_or_new() {
    no_earlier_report
    cmp -s run/baseline.json new.json || cmp {../start/,}run/baseline.json
  }
  with_mishaps old_or_new "${update[@]}" "${RED[@]}" --baseline run/baseline.json --out run
}

@test "a merge" {
  green_run gate
  for shard in 1 2; do expect 1 trisafe gate "${RED[@]}" "${SMALL[@]}" --shard $shard/2 --out part$shard; done
  find part? -type f -exec sha256sum {} + >>mine.sum
  with_mishaps no_earlier_report trisafe report part1 part2 --out run --overwrite --csv
}

@test "a watch" {
  green_run gate
  with_mishaps no_earlier_report trisafe watch --out run --overwrite -- watched_client loop 1 4 1 1
}

@test "a hunt" {
  mkdir found
  echo mine >found/notes.txt
  sha256sum found/notes.txt >mine.sum
  keeps_its_findings() {
    [[ $MISHAP != FULL || $MISHAP_AT == 1 ]] || has "$out" finite/scale-not-finite
    [[ $MISHAP == FULL || $MISHAP == KILL || $MISHAP_AT == 1 ]] || expect 1 bash -c "${err#*To replay: }"
    expect 0 trisafe hunt --subject trisafe --cases 5 --out found --overwrite
    same "$(ls -A found)" notes.txt
  }
  with_mishaps keeps_its_findings trisafe hunt --subject netlib --family huge-entries --size 2:4 --cases 300 --out found --overwrite
}

@test "a bug report, a shrinking and a solve" {
  cp "$CORPUS/known-norm-overflows.json" case.json
  echo 2 >A.csv
  echo mine | tee small.json x.csv
  sha256sum case.json A.csv >mine.sum
  is_old_or_whole() {
    [[ $(<small.json) == mine ]] || holds small.json '.n > 0'
    [[ $(<x.csv) == mine ]] || has "$(<x.csv)" 0.5
  }
  with_mishaps true trisafe reproduce case.json --subject netlib --out .
  cd ../start
  with_mishaps is_old_or_whole trisafe shrink case.json --subject netlib --out small.json --overwrite
  cd ../start
  with_mishaps is_old_or_whole trisafe solve A.csv --routine auto --output x.csv
}

@test "a slow shrinking keeps the smallest case so far" {
  link_faulty_server
  export FAULT=negates
  expect 0 trisafe gate --subject exec:./server --family benign --size 12 --cases 1 --baseline known.json --update-baseline --env FAULT=none
  expect 1 trisafe gate --subject exec:./server --baseline known.json --out run --no-shrink
  cat >slow.sh <<'END'
./server | while read -r line; do
  case $line in returned*) if [ -e small.json ]; then sleep 1000; else sleep 0.2; fi ;; esac
  echo "$line"
done
END
  env --default-signal=INT trisafe shrink run/findings/*.json --subject 'exec:sh slow.sh' --timeout 1000 --out small.json 2>said 3>&- &
  eventually test -e small.json
  kill -INT $!
  wait $! || true
  has "$(<said)" "what was written is kept: small.json"
  expect 1 trisafe replay --subject exec:./server small.json
}

@test "a gate that is ended while it waits for a slow server leaves no green report" {
  green_run gate
  trisafe gate --subject 'exec:touch started; sleep 100' --out run --overwrite 2>said 3>&- &
  eventually test -e started
  kill -TERM $!
  wait $! || true
  has "$(<said)" "renamed to *.earlier"
  no_earlier_report
}
