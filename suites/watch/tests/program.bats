# The program runs as it would alone.
# bats file_tags=quick
load support

@test "results, flags, errno, signals and descriptors are untouched" {
  watch_unchanged watched_client state
  rm -r run
  trap '' XFSZ HUP
  watch_unchanged watched_client state 7</dev/null
}

@test "the recorder needs only the C library" {
  same "$(readelf -d "$BUILD/libexec/trisafe/trisafe-recorder.so" | grep -o 'lib[a-z_+.-]*so')" libc.so
}

@test "a library with much static thread-local storage loads, or gets its remedy" {
  build_room() {
    cc -shared -fPIC -ftls-model=initial-exec -x c - -o libroom.so <<<"__thread char room[$1]; char* get(void) { return room; }"
  }
  program=(env LD_PRELOAD=./libroom.so watched_client threads 1 2 1 1)
  build_room 4000
  watch 0 -- "${program[@]}"
  build_room 100000
  watch 2 -- "${program[@]}"
  expect 0 env "$(grep -o 'GLIBC_TUNABLES=[^ ]*' <<<"$err")" trisafe watch -- "${program[@]}"
}

@test "streams and arguments belong to the program" {
  watch 2 -- sh -c 'cat; printf "<%s>" "$@"; echo err >&2' sh '[1,2]' '' --out -- --help < <(echo in)
  printf 'in\n<[1,2]><><--out><--><--help>' | cmp - "$BATS_TEST_TMPDIR/out"
  matches "$err" $'^err\n'
}

@test "a program that fails is no pass" {
  watch 2 -- sh -c 'watched_client loop 2 2 1 1; exit 3'
  has "$err" "2 judged" "Cannot tell: the program failed: it exited with status 3."
}

@test "a signal for the watcher goes to the program" {
  mkfifo started
  trisafe watch -- bash -c 'trap "echo caught; exit" TERM; watched_client loop 2 2 1 1; echo >started
                            while :; do sleep 0.01; done' >printed 2>shown 3>&- &
  read -r <started
  kill $!
  wait $!
  same "$(<printed)" caught
  has "$(<shown)" "2 judged"
}

@test "a program outlives its watcher" {
  same "$(trisafe watch --all -- sh -c 'kill -KILL $PPID; watched_client loop 20000 2 1 1 && echo done')" done
}

@test "the text of users cannot steer the terminal" {
  cp "$BUILD/bin/watched_client" $'a\e[2J<b>'
  watch 1 --verbose --out run -- "${FRAGILE[@]}" $'./a\e[2J<b>' loop 1 2 1 17
  has "$err" 'in a\x1b[2J'
  lacks "$err" $'\e'
  lacks "$(<run/report.html)" "[2J<b>"
}

@test "it refuses before the program runs" {
  touch plain
  echo '#!/no/such/shell' >bad
  chmod +x bad
  refuses "name the program after --" trisafe watch
  refuses "no such program in PATH" trisafe watch --out run -- no-such-program
  refuses "not an executable file" trisafe watch -- ./plain
  refuses "cannot run ./bad" trisafe watch -- ./bad
  watch 2 --out run -- true
  refuses "holds an earlier run" trisafe watch --out run -- touch ran
  refuses plain/run trisafe watch --out plain/run -- touch ran
  [[ ! -e ran ]]
}

# bats test_tags=quick
@test "the folder of a watch that was killed is not said to be resumable" {
  attempt trisafe watch --out run -- sh -c 'kill -KILL $PPID'
  refuses "watch the program again" trisafe report run --out again
  lacks "$err" --resume
}
