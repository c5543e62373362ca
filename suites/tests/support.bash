# What every end-to-end test has. Each starts in an empty folder, with the program on PATH.
# To run a file alone, after ci/test:  bats suites/tests/vendors.bats
# BUILD chooses another build than build/test.

SOURCE=$(cd "${BASH_SOURCE[0]%/*}/../.." && pwd)
: "${BUILD:=$SOURCE/build/test}" "${SYSTEM:=/usr/lib/$(cc -print-multiarch)}" "${PYTHON:=/usr/bin/python3}"
export SOURCE BUILD SYSTEM PYTHON
# A test can look for a whole sentence, since no line is wrapped.
export COLUMNS=5000
# An environment that is active would add its libraries to every audit.
unset CONDA_PREFIX VIRTUAL_ENV

CORPUS=$SOURCE/suites/corpus
RELEASED=$SOURCE/suites/tests/released
DROP_IN=$BUILD/lib/libtrisafe_lapack.so
# Wrong libraries, from suites/tests/fakes. A fault's name follows the equals sign.
FAULTY=$BUILD/lib/libfaulty.so,env=FAULT=
COLUMNS_FAULTY=$BUILD/lib/libcolumns.so,env=FAULT=
SPACE_FAULTY=$BUILD/lib/libspace_faults.so,env=FAULT=
TWICE_WRONG=$BUILD/lib/libtwice_wrong.so,blas=netlib,env=FAULT=
REGRESSED=$BUILD/lib/libregressed.so

enter_scratch_folder() {
  PATH=$BUILD/bin:$PATH
  mkdir "$BATS_TEST_TMPDIR/work"
  cd "$BATS_TEST_TMPDIR/work"
}

setup() { enter_scratch_folder; }

fail() {
  printf '%s\n' "$@" >&2
  return 1
}

# attempt COMMAND...: sets `status`, `out` and `err`, whatever comes of it.
attempt() {
  echo "\$ $*"
  status=0
  "$@" >"$BATS_TEST_TMPDIR/out" 2>"$BATS_TEST_TMPDIR/err" 3>&- 4>&- || status=$?
  out=$(<"$BATS_TEST_TMPDIR/out") err=$(<"$BATS_TEST_TMPDIR/err")
}

# expect STATUS COMMAND...
expect() {
  attempt "${@:2}"
  ((status == $1)) || fail "The status is $status, not $1." "${out:0:4000}" "${err:0:8000}"
}

# refuses CAUSE COMMAND...: the command must give status 2, and one line that holds the cause.
refuses() {
  expect 2 "${@:2}"
  has "$err" "$1"
  (($(wc -l <"$BATS_TEST_TMPDIR/err") == 1)) || fail "This is not one line:" "$err"
}

# has TEXT PART...
has() {
  local part
  for part in "${@:2}"; do [[ $1 == *"$part"* ]] || fail "'$part' is missing from:" "${1:0:8000}"; done
}

# lacks TEXT PART...
lacks() {
  local part
  for part in "${@:2}"; do [[ $1 != *"$part"* ]] || fail "'$part' should not be in:" "${1:0:8000}"; done
}

# matches TEXT REGULAR_EXPRESSION...
matches() {
  local pattern
  for pattern in "${@:2}"; do [[ $1 =~ $pattern ]] || fail "Nothing matches '$pattern' in:" "${1:0:8000}"; done
}

# unwrapped: copies its input as one line, with single blanks.
unwrapped() { tr -s '\n ' '  '; }

# comes_first TEXT EARLIER LATER
comes_first() {
  has "$1" "$3"
  has "${1%%"$3"*}" "$2"
}

# same GOT WANTED
same() { [[ $1 == "$2" ]] || fail "Got:" "${1:0:8000}" "Wanted:" "${2:0:8000}"; }

# holds FILE CONDITION: the condition is in jq's language.
holds() { [[ $(jq "$2" "$1") == true ]] || fail "In $1, this is not true: $2" "$(head -c 4000 "$1")"; }

# subject_holds RUN CONDITION: about the first subject in the run's summary.
subject_holds() { holds "$1/summary.json" ".subjects[0] | $2"; }

# subject RUN FILTER: prints a part of that subject, which must be there.
subject() { jq -cr ".subjects[0] | $2 | values // error(\"nothing there\")" "$1/summary.json"; }

# causes RUN [CONDITION]: the causes of that subject's documented breaches, in alphabetical order.
causes() { subject "$1" "[.findings[] | select(${2:-true}) | .cause // empty] | unique | join(\" \")"; }

# stands OLD NEW: a later summary may add to an earlier one, but what that said must stand.
stands() {
  same "$(jq -c --slurpfile new "$2/summary.json" '. as $old | [paths | . as $path | select(. != ["version"])
    | ($old | getpath($path)) as $was | ($new[0] | getpath($path)) as $is
    | select(($was | type) != ($is | type) or ($was | scalars) != $is
             or ($new[0] | getpath($path[:-1]) | has($path[-1]) | not))]' "$1/summary.json")" '[]'
}

# is_gone SUBJECT: whether it is a vendor that this release of Debian no longer has. Debian 12 must have them all.
is_gone() {
  ! grep -qs '^12\.' /etc/debian_version &&
    [[ $1 == atlas* && ! -e $SYSTEM/atlas/liblapack.so.3 || $1 == flame* && ! -e $SYSTEM/libflame.so.1 ]]
}

# routine_count: how many routines trisafe knows.
routine_count() { grep -c '^ *{"[sdcz][a-z0-9]*", Type::' "$SOURCE/oracle/routine.hpp"; }

# last_finding RUN SYMPTOM: prints the name of its case file. The symptom may have its clause in front.
last_finding() {
  local files=("$1"/findings/*-"${2#*/}".json)
  ls "${files[-1]}"
}

# gate_family STATUS ROUTINE FAMILY CONTRACT [GATE OPTION]...
# Runs what a default gate has of the family: its whole list, or a share of 850 cases. The baseline excuses nothing,
# and is there to spare the shrinking.
gate_family() {
  trisafe gate --subject trisafe --routine "$2" --family "$3" --shard 1000000/1000000 --out plan --overwrite &>plan.log || true
  jq --arg contract "$4" '.campaign.selection | {format: "trisafe-baseline", version: 2, revision: 4,
    recorded_with: "version unknown", contract: $contract, faults: [], patience: 200, corpus: [],
    selection: (.cases = (.lists[0] // 850))}' plan/campaign.json >nothing.json
  expect "$1" trisafe gate --baseline nothing.json --jobs 1 --out run --overwrite "${@:5}"
}

# reproduced WRONG RIGHT CASE [OPTION]...: the case's programs, which go to case/, must fail when they are linked
# with the wrong library and pass with the right one. WRONG may hold several of the linker's arguments, a line each.
reproduced() {
  expect 0 trisafe reproduce "${@:3}" --out case --overwrite
  local -x LD_LIBRARY_PATH=$SYSTEM/lapack:$SYSTEM/blas:$BUILD/lib
  local wrong compiler compilers=(cc)
  mapfile -t wrong <<<"$1"
  # A program waits 20 seconds for a call to end.
  [[ ${FAULT:-} != spins ]] || sed -i 's/alarm(20/alarm(1/' case/reproducer.*
  cc -std=c99 -Wall -Wextra -Werror -c case/reproducer.c -o case/cc.o
  # Only C can look at the registers.
  if ! grep -q clobbered case/reproducer.c; then
    gfortran -c case/reproducer.f90 -J case -o case/gfortran.o
    compilers+=(gfortran)
  fi
  for compiler in "${compilers[@]}"; do
    "$compiler" "case/$compiler.o" -o case/wrong "${wrong[@]}"
    "$compiler" "case/$compiler.o" -o case/right "$2"
    attempt case/wrong
    ((status != 0)) || fail "The program from $compiler passes:" "$out"
    has "$out$err" expected:
    expect 0 case/right
    has "$out" got: passed
  done
}

# eventually COMMAND...: waits until it succeeds, for two minutes or WITHIN seconds at most.
eventually() {
  local end=$((SECONDS + ${WITHIN:-120}))
  until "$@"; do
    ((SECONDS < end)) || fail "This never came about: $*"
    sleep 0.02
  done
}

has_ended() { ! grep -qs ') [^Z] ' "/proc/$1/stat"; }
