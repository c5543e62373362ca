# What the program writes, read by the real tools that its users have.
load support

@test "JUnit and CSV parse, and their commands run, whatever the library is called" {
  folder=$'a b<&>"\'$(touch pwned),\n;'
  mkdir "$folder"
  cp "$REGRESSED" "$folder/=lib<i>.so"
  expect 1 trisafe gate --subject "$folder/=lib<i>.so" --blas netlib --cases 1000 --csv --out "$folder/run"
  ln -s "$folder/run" run
  "$PYTHON" "$SOURCE/suites/tests/scripts/check_ci_outputs.py" run
  [[ ! -e pwned ]]
}

# bats test_tags=long
@test "Chromium shows the figures of the summary" {
  expect 0 trisafe audit --subject trisafe --subject 'netlib,name=<b>netlib</b>' --cases 2000 --out run
  "$PYTHON" "$SOURCE/suites/tests/scripts/check_page.py" run
}

# bats test_tags=long
@test "installing a vendor leaves the default BLAS as it was" {
  # The real update-alternatives, on a root of its own.
  export DPKG_ROOT=$PWD
  mkdir -p lib etc/alternatives var/lib/dpkg/alternatives var/log
  touch lib/netlib lib/openblas
  install() { update-alternatives --quiet --install /lib/libblas.so.3 libblas.so.3-test "/lib/$1" "$2"; }
  install netlib 10
  before=$(update-alternatives --get-selections)
  install openblas 100
  same "$(readlink etc/alternatives/*)" /lib/openblas
  expect 0 bash -ec 'source "$SOURCE/ci/common.sh"; keep_alternatives "$0"' "$before"
  same "$(readlink etc/alternatives/*)" /lib/netlib
}

@test "the scripts wait for apt's lock, and for nothing else" {
  mkdir -p lists/partial sources
  update=(apt-get update -qq -o "Dir::State::Lists=$PWD/lists" -o "Dir::Etc::SourceParts=$PWD/sources" -o Dir::Etc::SourceList=/dev/null
          -o "Dir::Cache=$PWD" -o "Dir::Etc::Parts=$PWD/sources")
  # The lock is held until the script has said that it waits.
  "$PYTHON" -c 'import fcntl, os, time
with open("lists/lock", "w") as lock:
    fcntl.lockf(lock, fcntl.LOCK_EX)
    os.mkdir("locked")
    while not (os.path.exists("said") and os.path.getsize("said")):
        time.sleep(0.02)' 3>&- &
  eventually test -e locked
  patiently() { bash -ec 'source "$SOURCE/ci/common.sh"; patiently "$@"' bash "$@"; }
  patiently "${update[@]}" 2>said
  has "$(<said)" "Waiting for apt's lock"
  expect 1 patiently apt-get no-such-operation
  has "$err" "Invalid operation"
}

# bats test_tags=long
@test "the CMake function registers a gate" {
  cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.25)
project(user NONE)
enable_testing()
include($ENV{SOURCE}/cmake/TrisafeGate.cmake)
add_library(mine SHARED IMPORTED)
set_target_properties(mine PROPERTIES IMPORTED_LOCATION $ENV{BUILD}/lib/libtrisafe_lapack.so)
trisafe_add_gate(right SUBJECT mine CONTRACT strict ARGS --cases 500)
trisafe_add_gate(wrong SUBJECT netlib ARGS --cases 500)
trisafe_add_gate(excused SUBJECT netlib BASELINE known.json)
trisafe_add_gate(excused_too SUBJECT netlib AGAINST netlib ARGS --cases 500)
trisafe_add_gate(worse SUBJECT netlib AGAINST mine ARGS --cases 500)
END
  expect 0 trisafe gate --subject netlib --cases 500 --baseline known.json --update-baseline
  expect 0 cmake -S . -B build
  expect 0 ctest --test-dir build -R 'right|excused' --repeat until-fail:2 --no-tests=error
  [[ -s build/trisafe/right/junit.xml ]]
  expect 8 ctest --test-dir build -R wrong --output-on-failure
  has "$out" finite/
  expect 8 ctest --test-dir build -R worse --output-on-failure
  has "$out" "worse than with libtrisafe_lapack.so"
}

# bats test_tags=long,uninstrumented
@test "each CI template gates a request against its base, or by a baseline if there is one" {
  export HOME=$PWD GITHUB_STEP_SUMMARY=$PWD/summary CI_MERGE_REQUEST_DIFF_BASE_SHA=HEAD^
  # commit LIBRARY: the project's build only copies its library.
  commit() {
    cp -L "$1" liblapack.so
    git add liblapack.so CMakeLists.txt
    git -c user.name=test -c user.email=test@example.org commit -q --allow-empty -m "$1"
    rm -rf build trisafe-base
  }
  for template in "$SOURCE"/ci/templates/*.yml; do
    mkdir "$HOME/${template##*/}"
    cd "$HOME/${template##*/}"
    git init -q
    printf '%s\n' 'cmake_minimum_required(VERSION 3.25)' 'project(lapack NONE)' 'file(COPY liblapack.so DESTINATION lib)' >CMakeLists.txt
    sed 's|TRISAFE: .*|TRISAFE: trisafe|; s|CASES: .*|CASES: --size 6:6 --cases 3000|' "$template" >template.yml
    "$PYTHON" "$SOURCE/ci/template_steps.py" template.yml | grep -v 'apt-get\|git clone' >steps
    commit "$SYSTEM/lapack/liblapack.so.3"
    commit "$SYSTEM/lapack/liblapack.so.3"
    expect 0 sh steps
    has "$out" "None of 3,000 cases is worse"
    commit "$REGRESSED"
    expect 1 sh steps
    has "$out" "old/liblapack.so passes this case"
    expect 0 trisafe gate --subject build/lib/liblapack.so --size 6:6 --cases 3000 --baseline trisafe-baseline.json --update-baseline
    expect 0 sh steps
    has "$out" "beyond the baseline"
  done
  has "$(<"$GITHUB_STEP_SUMMARY")" "trisafe gate: pass" "is worse than with old/liblapack.so"
}
