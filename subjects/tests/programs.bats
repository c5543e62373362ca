# Every command on a subject that is a program, and programs that misbehave.
load support

# port FAULT [HOW IT REPORTS AN ILLEGAL ARGUMENT]: prints the subject for the port in Python.
port() { echo "exec:\$PYTHON \"\$SOURCE\"/subjects/tests/port.py $1 ${2:-info},name=port"; }

GATE=(trisafe gate --routine dlatrs --size 1:6 --jobs 1 --out run --overwrite)

@test "Python gets the verdicts of the loaded library" {
  expect 1 trisafe gate --subject netlib --subject "$(port none none)" --out run --csv --routine clatps,dlatrs --no-corpus \
    --size 0:8 --cases 600 --jobs 1 --fail-fast
  # A record has the symptoms of the first subject in field 11, and the ending and symptoms of the second in 17 and 18.
  awk -F'\t' 'NF > 20 && $17 == "returned" { ++n; if ($11 != $18 && $11 $18 !~ /raised/) exit 1 }
              END { if (n < 20) exit 1 }' run/records/*
}

@test "what cannot be seen is never reported as passed" {
  expect 0 "${GATE[@]}" --subject "$(port none none)" --cases 120 --family benign,illegal-arguments
  has "$out" "Not checked: part of arguments (illegal-accepted" ", state" "60 cases were not checked"
  subject_holds run '.total.judged == 60 and (.clauses | .state == "not checked" and .memory == "partly checked" and .residual == 0)'
  has "$(grep -A1 'name="dlatrs state"' run/junit.xml)" '<skipped message="not checked'
  expect 0 trisafe report run --out again
  cmp {run,again}/summary.json
  for page in again/{report.html,summary.md}; do has "$(<"$page")" "Not checked: "; done
  expect 2 trisafe replay --subject "$(port none)" "$CORPUS/clatps-write-past-x.json"
  has "$out" "[not checked]"
}

@test "an illegal argument is reported in the way that the subject chose" {
  gate=("${GATE[@]}" --family illegal-arguments --cases 12)
  expect 0 "${gate[@]}" --subject "$(port none info)"
  expect 0 "${gate[@]}" --subject "$(port none exception)"
  expect 0 "${gate[@]}" --subject "$(port panics exception)"
  subject_holds run '.total.judged == 12'
  expect 1 "${gate[@]}" --subject "$(port accepts exception)"
  has "$out" arguments/illegal-accepted
}

@test "a note that only suits an illegal call cannot hold up the run" {
  cat >noisy.sh <<'END'
$PYTHON "$SOURCE"/subjects/tests/port.py none info | sed -uE 's/^(sees|returned) .*/& xerbla_missed/'
END
  expect 1 timeout 300 "${GATE[@]}" --subject 'exec:sh noisy.sh' --cases 20 --family benign --contract strict
  has "$out" xerbla-missed
}

@test "an exception or a write is pinned on its cases" {
  for pair in "raises:it raised IndexError" "writes:changed the matrix"; do
    expect 1 "${GATE[@]}" --subject "$(port "${pair%:*}" exception)" --cases 120 --family benign
    has "$out" "${pair#*:}"
    # The fault is at order 5, and the order is a record's second field.
    awk -F'\t' 'NF > 10 && ($2 == 5) != ($11 ~ /crash|matrix-changed/) { exit 1 }' run/records/*
  done
}

@test "a hang is pinned on its case and leaves nothing behind" {
  link_faulty_server
  export FAULT=spins
  gate=(trisafe gate --family benign --subject 'exec:sh -c "echo \$\$ >>pids; exec ./server"; true')
  expect 1 "${gate[@]}" --size 4:6 --cases 6 --timeout 0.1 --out run
  has "$out" returns/hang
  awk -F'\t' 'NF > 10 && ($2 == 5) != ($10 == "hung") { exit 1 }' run/records/*
  rm pids
  "${gate[@]}" --size 5 --timeout 500 --jobs 1 --out killed 3>&- &
  eventually test -e killed/host.json
  sleep 0.5
  kill -9 $!
  pids=$(<pids)
  for pid in $pids; do WITHIN=10 eventually has_ended "$pid"; done
}

@test "a death from outside or a broken link accuses nobody" {
  link_faulty_server
  gate=(trisafe gate --family benign --size 6:8 --cases 60 --jobs 1)
  FAULT=killed expect 2 "${gate[@]}" --subject exec:./server
  has "$out" "cases were lost"
  # As ssh ends when its connection drops, the first time only.
  expect 2 "${gate[@]}" --subject \
    'exec:if [ -e broke ]; then ./server; else FAULT=stops ./server 2>log; if grep -q STOP log; then touch broke; exit 255; fi; fi'
  has "$out" "1 cases were lost"
  expect 1 "${gate[@]}" --subject 'exec:FAULT=stops ./server; exit 255'
  has "$out" returns/exit
}

@test "what does not speak the protocol is refused with the cause" {
  refuses "needs a command" trisafe gate --subject exec:
  refuses "not found" trisafe gate --subject exec:./absent
  refuses "exited before the end of its greeting" trisafe gate --subject exec:true
  refuses "its first line is 'y'" trisafe gate --subject exec:yes
  refuses "goes on past" trisafe gate --subject 'exec:cat /dev/zero'
  refuses "version '2'" trisafe gate --subject 'exec:echo trisafe-subject 2'
  refuses "no 'ready'" trisafe gate --subject 'exec:echo trisafe-subject 1; yes version'
  refuses "does not apply" trisafe gate --subject exec:./server,ftz

  # after_greeting SCRIPT [GATE OPTION]...
  after_greeting() {
    printf '%s\n' "printf 'trisafe-subject 1\nroutines clatps\nillegal none\nready\n'" "$1" >subject.sh
    trisafe gate --subject 'exec:sh subject.sh' --cases 100 --timeout 0.2 "${@:2}"
  }
  refuses "its reply to call 1 is garbled" after_greeting "read a; yes"
  refuses "goes on past" after_greeting "read a; yes | tr -d '\n'"
  refuses "never ended" after_greeting "read a; printf 'returned 1 0 3f'"
  refuses "no reply was due" after_greeting "read a; printf 'raised 1\nraised 1\n'; cat >/dev/null"
  refuses "with --routine clatps" after_greeting "" --routine dlatrs
  refuses "X has 64 digits where 80 are due" "${GATE[@]}" --subject "$(port drops)" --cases 120 --family benign
  refuses "only a library can be timed" trisafe bench --subject "$(port none)"
}

# bats test_tags=quick
@test "jobs, shards and resuming give one summary of one build" {
  link_server "${STATIC_NETLIB[@]}"
  gate=(trisafe gate --subject exec:./server --family benign,illegal-arguments --cases 400)
  expect 0 "${gate[@]}" --jobs 1 --out one
  expect 0 "${gate[@]}" --shard 1/2 --out a
  expect 0 "${gate[@]}" --shard 2/2 --out b
  expect 0 trisafe report a b --out merged
  cp -r one resumed
  rm resumed/{summary.json,records/000002.tsv}
  expect 0 "${gate[@]}" --resume --jobs 3 --out resumed
  cmp {one,merged}/summary.json
  cmp {one,resumed}/summary.json
  echo >>server
  refuses subjects.files "${gate[@]}" --resume --out resumed
}

@test "a finding goes from a hunt to a bug report" {
  doubles=$(port doubles)
  expect 1 trisafe hunt --subject "$doubles" --routine dlatrs --family benign --size 3:5 --cases 40 --out found
  findings=(found/*-wrong-solution.json)
  expect 0 trisafe shrink "${findings[0]}" --subject "$doubles" --out small.json
  holds small.json '.n == 2'
  expect 0 trisafe reproduce "${findings[0]}" --subject "$doubles" --out bug
  cd bug
  matches "$(<bug-report.md)" 'b = \[ [01] \].*\[ 1 \]'
  lacks "$(<bug-report.md)" -llapack
  expect 1 bash -c "$(grep '^trisafe replay' bug-report.md)"
  expect 0 "$PYTHON" "$SOURCE/subjects/tests/port.py" doubles info <requests.txt
  has "$out" "4000000000000000 3ff0000000000000"
}

# bats test_tags=quick
@test "audit and solve take one" {
  link_server "${STATIC_NETLIB[@]}"
  expect 0 trisafe audit --subject trisafe --subject exec:./server --family benign --cases 50 --out run
  holds run/summary.json '.subjects[1].total.judged == 50'
  printf '2 1\n0 4\n' >a.txt
  expect 0 trisafe solve a.txt --subject exec:./server
  matches "$out" "server +1 +pass"
}

# bats test_tags=quick
@test "no command is run on the word of a file" {
  link_faulty_server
  expect 1 trisafe gate --subject 'exec:touch ran; FAULT=zeros ./server' --family benign --cases 5 --out run
  rm ran
  findings=(run/findings/*)
  refuses "a command is not run on a file's word" trisafe shrink "${findings[0]}"
  refuses "a command is not run on a file's word" trisafe gate --resume --out run
  attempt trisafe reproduce "${findings[0]}" --out bug
  attempt trisafe replay --subject trisafe run
  attempt trisafe report run --out again
  [[ -s bug/input.txt && ! -e ran ]]
}
