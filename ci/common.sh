# What the scripts in this folder share. Their own messages go to standard error.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() { echo "== $*" >&2; }

fail() { say "FAILED: $*"; exit 1; }

# is_installed NAME: NAME may be an apt pattern, which is satisfied too if this release has no such package.
is_installed() {
  if [[ $1 != \?* ]]; then
    [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
  else
    [[ -n $(apt list -qq --installed "$1" 2>/dev/null) ]] ||
      [[ -n $(apt-get indextargets) && -z $(apt list -qq "$1" 2>/dev/null) ]]
  fi
}

# patiently COMMAND...: runs a command of apt's, and waits up to ten minutes while another process holds one of apt's
# locks. apt's own option for that does not cover the lock of its lists.
patiently() {
  local output end=$((SECONDS + 600)) has_said=
  until output=$(LC_ALL=C "$@" 2>&1); do
    if [[ $output != *"Could not get lock"* ]] || ((SECONDS >= end)); then
      echo "$output" >&2
      return 1
    fi
    [[ -n $has_said ]] || say "Waiting for apt's lock. $(grep -m 1 'Could not get lock' <<<"$output")"
    has_said=yes
    sleep 2
  done
}

# install_packages LIST...: installs what is missing of ci/packages/LIST.txt.
install_packages() {
  local list package wanted=() missing=() sudo=()
  for list in "$@"; do mapfile -t -O "${#wanted[@]}" wanted < <(grep -v '^#' "$root/ci/packages/$list.txt"); done
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    say "Not a Debian system, so nothing is installed. The equivalents of these are needed: ${wanted[*]}"
    return
  fi
  for package in "${wanted[@]}"; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]})) || return 0
  say "Installing ${missing[*]}"
  ((EUID == 0)) || sudo=(sudo)
  local chosen
  chosen=$(update-alternatives --get-selections | grep -E '^lib(blas|lapack)' || true)
  if ! { patiently "${sudo[@]}" apt-get update -qq && patiently "${sudo[@]}" \
    env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; }; then
    say "The installation failed. As root, run: apt-get install ${missing[*]@Q}"
    exit 2
  fi
  keep_alternatives "$chosen" "${sudo[@]}"
}

# keep_alternatives SELECTIONS [SUDO]: Debian makes a newly installed BLAS or LAPACK the whole machine's default. This
# puts back those that `update-alternatives --get-selections` printed before.
keep_alternatives() {
  local name now before
  while read -r name _ now; do
    before=$(awk -v name="$name" '$1 == name { print $3 }' <<<"$1")
    [[ -n $before && $before != "$now" ]] || continue
    say "Keeping $before as $name; 'update-alternatives --auto $name' would choose $now"
    "${@:2}" update-alternatives --quiet --set "$name" "$before"
  done < <(update-alternatives --get-selections | grep -E '^lib(blas|lapack)')
}

# build PRESET [TARGET]: configures and builds in build/PRESET.
build() {
  say "Building $1"
  cmake -S "$root" --preset "$1" --log-level=WARNING >&2 || exit 2
  cmake --build "$root/build/$1" --parallel "$(nproc)" ${2:+--target "$2"} >&2 || exit 2
}

# need_program: sets `program` to TRISAFE_PROGRAM, or else to the release build's, which it brings up to date.
need_program() {
  program=${TRISAFE_PROGRAM:-$root/build/release/bin/trisafe}
  [[ -z ${TRISAFE_PROGRAM:-} ]] || return 0
  install_packages build test test-all
  build release trisafe_program
}

# need_commit COMMIT
need_commit() {
  git -C "$root" cat-file -e "$1^{commit}" 2>/dev/null && return
  say "This needs commit $1, which is not in the history. In a shallow clone, run: git fetch --unshallow"
  exit 2
}

# build_old_release COMMIT TARGET...: in build/releases/COMMIT, as `source` and `build`.
build_old_release() {
  local folder=$root/build/releases/$1
  need_commit "$1"
  say "Building $1"
  mkdir -p "$folder/source"
  git -C "$root" archive "$1" | tar -x -C "$folder/source"
  cmake -S "$folder/source" -B "$folder/build" --preset release --log-level=WARNING >&2 || exit 2
  cmake --build "$folder/build" --parallel "$(nproc)" --target "${@:2}" >&2 || exit 2
}

# run_tests PRESET [CTEST OPTION]...: fails if a test fails, or if one was skipped or disabled.
run_tests() {
  local log=$root/build/ctest-$1.log
  say "Testing $1"
  (cd "$root" && ctest --preset "$1" --parallel "$(nproc)" "${@:2}") | tee "$log"
  if grep -q 'tests did not run' "$log"; then
    say "A test was skipped"
    exit 1
  fi
}
