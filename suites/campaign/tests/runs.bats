# Run folders, and runs that are interrupted.
load ../../tests/support

# interrupt SIGNAL FOLDER COMMAND...: stops the run after its first batches. What it said goes to the file `said`.
interrupt() {
  # Without job control, a command in the background ignores SIGINT.
  set -m
  # On a busy machine the run may be over before the signal.
  for _ in {1..10}; do
    rm -rf "$2" known/*
    "${@:3}" --out "$2" 2>said 3>&- &
    eventually test -e "$2/records/000002.tsv"
    kill "-$1" $! || true
    wait $! || true
    [[ -e $2/summary.json ]] || break
  done
  set +m
  [[ ! -e $2/summary.json ]]
}

follow_the_advice() { expect 0 bash -c "$(grep -o 'trisafe gate .*' said || echo false)"; }

@test "a changed dependency is another subject" {
  cp "$BUILD/lib/librenamed.so" libback.so
  cc -shared -fPIC -x c - -o front.so -L. -lback <<'END'
void acme_clatps();
void clatps_(void* a, void* b, void* c, void* d, void* e, void* f, void* g, void* h, void* i, void* j) {
  acme_clatps(a, b, c, d, e, f, g, h, i, j);
}
END
  gate=(trisafe gate --subject ./front.so --env LD_LIBRARY_PATH=. --cases 100 --out run --resume)
  expect 0 "${gate[@]}"
  echo >>libback.so
  refuses "another campaign (subjects.files.sha256" "${gate[@]}"
}

# bats test_tags=long
@test "an interrupted run resumes to the same summary" {
  gate=(trisafe gate --subject trisafe --cases 20000 --jobs 1)
  expect 0 "${gate[@]}" --out whole
  for signal in INT KILL; do
    interrupt $signal $signal "${gate[@]}"
    kept=$(stat -c %i $signal/records/000002.tsv)
    refuses "is unfinished" trisafe report $signal --out x
    refuses "another campaign" "${gate[@]}" --out $signal --resume --seed 2
    expect 0 "${gate[@]}" --out $signal --resume
    cmp {whole,$signal}/summary.json
    same "$(stat -c %i $signal/records/000002.tsv)" "$kept"
  done
}

# bats test_tags=long
@test "an interrupt prints the command that resumes with the options in the folder" {
  gate=(trisafe gate --subject netlib --blas blis --family benign,kahan --seed 5 --cases 60000 --csv --jobs 1 --baseline known.json)
  expect 0 "${gate[@]}" --update-baseline
  expect 0 "${gate[@]}" --out whole
  interrupt INT 'my run' "${gate[@]}"
  rm known.json
  follow_the_advice
  for file in summary.json cases.csv; do cmp {whole,'my run'}/$file; done
  refuses "of 'trisafe gate'" trisafe audit --out whole --resume
}

# bats test_tags=quick,long
@test "an interrupted update of a folder of baselines resumes" {
  mkdir known
  interrupt INT run trisafe gate --subject netlib --family benign --cases 60000 --jobs 1 --baseline known --update-baseline
  follow_the_advice
  expect 0 trisafe gate --subject netlib --baseline known --cases 100
}

# bats test_tags=quick
@test "resuming runs a damaged batch again" {
  expect 0 trisafe audit --subject trisafe --subject netlib --cases 640 --size 1:6 --shard 1/2 --out run
  cp -r run whole
  truncate -s 50 run/records/000004.tsv
  echo noise >run/records/000006.tsv
  rm run/records/000008.tsv run/summary.json
  expect 0 trisafe audit --out run --resume
  has "$err" "000004.tsv: the batch is cut short; running that batch again"
  cmp {run,whole}/summary.json
  diff -r {run,whole}/records
}

# bats test_tags=quick
@test "a gate that cannot start leaves no older result" {
  gate=(trisafe gate --family benign --cases 50 --out run)
  leaves_none() {
    expect 0 "${gate[@]}" --overwrite --subject trisafe
    [[ -e run/junit.xml && ! -e run/junit.xml.earlier ]]
    expect 2 "${gate[@]}" "$@"
    for report in run/{junit.xml,summary.md,report.html,summary.json}; do [[ ! -e $report && -e $report.earlier ]]; done
  }
  leaves_none --overwrite --subject absent.so
  leaves_none --overwrite --subject trisafe --baseline absent.json
  leaves_none --subject trisafe
  leaves_none --subjet trisafe
  expect 0 trisafe report run --out again
  has "${out//$'\n'/ }" "The verdict is about the earlier run"
  expect 0 trisafe gate --out run --resume
  expect 0 trisafe gate --out run --help
  expect 2 flock run "${gate[@]}" --overwrite --subject absent.so
  cmp {run,again}/summary.json
  same "$(find run -name '*.earlier')" ""
}

# bats test_tags=quick
@test "a gate measures its failures and a sample, and says so" {
  gate=(trisafe gate --subject netlib --family benign,huge-entries --size 1:8 --cases 1000)
  expect 1 "${gate[@]}" --out some
  has "$out" "--csv measures every case"
  expect 1 "${gate[@]}" --out all --csv
  lacks "$out" "--csv measures every case"
  failures=$(subject all .total.documented)
  holds some/summary.json ".measured > $failures and .measured <= $failures + 10"
  holds all/summary.json '.measured == 1000'
  for counts in total clauses findings scales; do subject_holds some ".$counts == $(subject all .$counts)"; done
  # Shards that differ in --csv still merge.
  attempt "${gate[@]}" --shard 1/2 --out a --csv
  attempt "${gate[@]}" --shard 2/2 --out b
  expect 1 trisafe report a b --out merged
  cmp {some,merged}/summary.json
}

# bats test_tags=quick
@test "a write that fails leaves no file, and the run resumes" {
  gate=(trisafe gate --subject netlib --size 1:2 --cases 640 --no-corpus)
  # A size limit fails a write in the middle, as a full disk does. The records fit under it and the report does not.
  refuses "run/report.html: cannot write" prlimit --fsize=40960 "${gate[@]}" --out run
  [[ ! -e run/report.html && ! -e run/summary.json && -z $(find run -name '*.partial') ]]
  expect 1 "${gate[@]}" --out run --resume
  expect 1 "${gate[@]}" --out whole
  cmp {run,whole}/summary.json
}

# bats test_tags=quick
@test "an earlier run is replaced only on request, and other files never" {
  gate=(trisafe gate --subject trisafe --cases 100)
  mkdir run other
  echo mine | tee run/notes.txt other/summary.json
  expect 0 "${gate[@]}" --out run
  refuses "holds an earlier run" "${gate[@]}" --out run
  expect 0 "${gate[@]}" --out run --overwrite --seed 2
  same "$(<run/notes.txt)" mine
  refuses "is not part of a trisafe run" "${gate[@]}" --out other --overwrite
  refuses "another trisafe is writing" flock run "${gate[@]}" --out run --overwrite
}

# bats test_tags=long
@test "every routine gets its large orders, and few cases are empty" {
  # A run in which the subject is dropped at once shows its plan without taking the time.
  attempt trisafe gate --routine latps,latrs,latbs --no-corpus --patience 1 --out run --subject "$FAULTY"always-crashes
  subject_holds run '.families | map_values(.judged + .not_run + .lacking)
    | .["exact-sparse"] == 12 * 24 * 38 and .["block-singular"] == 12 * 24 * 7 and .empty == 12 * 100'
}

# bats test_tags=quick
@test "the user's baseline and files outlive every run in their folder" {
  gate=(trisafe gate --subject netlib --family huge-entries,empty --size 0:2 --cases 200 --out . --overwrite)
  expect 0 "${gate[@]}" --baseline baseline.json --update-baseline
  findings=(findings/*)
  expect 0 trisafe shrink "${findings[0]}"
  echo mine | tee findings/notes.txt records/notes.txt draft.partial >>"${findings[1]}"
  sha256sum baseline.json findings/*-shrunk.json {findings,records}/notes.txt draft.partial "${findings[1]}" >mine.sum
  expect 0 "${gate[@]}" --baseline baseline.json
  jq '.patience = 7' baseline.json >other.json
  expect 0 "${gate[@]}" --baseline other.json
  expect 0 trisafe report . --out .
  expect 0 trisafe gate --subject trisafe --cases 10 --out . --overwrite
  sha256sum -c mine.sum
  [[ ! -e ${findings[0]} && ! -e run-baseline.json ]]
}

# bats test_tags=quick
@test "a run's copy of the baseline is the user's once the user names it" {
  gate=(trisafe gate --subject trisafe --family benign --cases 20 --out run --overwrite)
  expect 0 "${gate[@]}" --baseline known.json --update-baseline
  expect 0 "${gate[@]}" --baseline known.json
  expect 0 "${gate[@]}" --baseline run/baseline.json
  expect 0 "${gate[@]}"
  cmp known.json run/baseline.json
  expect 0 "${gate[@]}" --baseline known.json
  echo | tee -a run/{,run-}baseline.json
  refuses "no longer the baseline that the run had" trisafe report run --out again
}

# bats test_tags=quick
@test "a run of an earlier release is replaced without the user's files" {
  cp -r "$RELEASED/1.2/run" run
  echo mine >run/findings/mine.json
  expect 0 trisafe gate --subject trisafe --cases 10 --out run --overwrite
  same "$err" ""
  same "$(ls run/findings)" mine.json
}

# bats test_tags=quick
@test "a resume honours each option or refuses it" {
  gate=(trisafe gate --subject netlib --family benign --cases 50)
  mkdir known
  expect 0 "${gate[@]}" --baseline known --update-baseline
  expect 0 "${gate[@]}" --baseline other.json --update-baseline --patience 7
  expect 0 "${gate[@]}" --baseline known --out run
  resume=(trisafe gate --out run --resume)
  refuses "absent.json: no such file" "${resume[@]}" --baseline absent.json
  refuses "baseline_sha256" "${resume[@]}" --baseline other.json
  for option in --ftz --blas=openblas --env=A=1 --symbol=clatps_ --integer-bits=32; do
    refuses "--subject is required with an option that sets one up" "${resume[@]}" $option
  done
  for option in --seed=2 --cases=49 --size=1:2 --routine=dlatps --family=kahan --contract=strict --patience=3 --timeout=9 \
    --fail-fast '--allow-fixed --baseline known'; do
    refuses "another campaign" "${resume[@]}" $option
  done
  refuses "--large has no effect" "${resume[@]}" --large
  expect 0 "${resume[@]}" --baseline known
  expect 0 "${resume[@]}"

  expect 0 trisafe audit --subject trisafe --family convection --size 2:3 --cases 5 --out audit
  refuses "another campaign (everyday_routines" trisafe audit --out audit --resume --everyday
  refuses "typo holds no run to resume" trisafe audit --out typo --resume
  [[ ! -e typo ]]
}

@test "a run of all routines resumes where a subject has no xLATRS3" {
  is_gone flame && return
  attempt trisafe gate --subject netlib --subject flame --routine all --family benign --size 1:2 --cases 64 --out run
  cp run/summary.json whole.json
  attempt trisafe gate --out run --resume
  cmp run/summary.json whole.json
}

# bats test_tags=quick
@test "every output is tried before the work" {
  stalling=(--subject "$FAULTY"sleeps --timeout 1000 --size 5)
  touch file
  refuses "file/known.json: cannot write" timeout 60 trisafe gate "${stalling[@]}" --baseline file/known.json --update-baseline
  mkdir run
  touch run/findings
  refuses "cannot write" timeout 60 trisafe gate "${stalling[@]}" --out run
  expect 0 trisafe gate --subject trisafe --cases 10 --baseline new/ --update-baseline
  expect 0 trisafe gate --subject trisafe --baseline new
}
