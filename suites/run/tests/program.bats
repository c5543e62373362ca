# What the program keeps, and what its children get.
# bats file_tags=uninstrumented
load support

# bats test_tags=quick
@test "streams, arguments and the status belong to the program" {
  expect 7 trisafe run -- sh -c 'cat; printf "<%s>" "$@"; echo err >&2; exit 7' sh '[1,2]' '' -- --help < <(echo in)
  printf 'in\n<[1,2]><><--><--help>' | cmp - "$BATS_TEST_TMPDIR/out"
  same "$err" err
  expect 143 trisafe run -- sh -c 'kill $$'
  refuses "no such program in PATH" trisafe run -- no-such-program
  refuses "name the program after --" trisafe run
  refuses "as in: trisafe run -- python3" trisafe run python3
}

@test "it is the same process, with the same signals, descriptors and arithmetic" {
  expect 0 sh -c 'echo $$; exec trisafe run -- sh -c "echo \$\$"'
  same "${out%$'\n'*}" "${out#*$'\n'}"
  for signals in --default-signal --ignore-signal=INT,CHLD,XFSZ --block-signal=TERM; do
    expect 0 env "$signals" watched_client state
    alone=$(grep -v '^errno\|^info' <<<"$out")
    expect 0 env "$signals" trisafe run -- watched_client state
    same "$(grep -v '^errno\|^info' <<<"$out")" "$alone"
    matches "$out" "^errno 33, flags [0-9a-f]*, rounding 800"
  done
}

@test "threads allocate and fork at once" {
  expect 0 trisafe run -- watched_client threads 200 300 1 1
  same "$out$err" ""
}

@test "a child is covered even if its environment is cleared" {
  build_laplacian "$SYSTEM/lapack/liblapack.so.3"
  is_cured sh -c "env -i ./program"
  is_cured "$PYTHON" -c 'import subprocess; subprocess.run("./program", env={})'
  is_cured "$PYTHON" -c 'import os; os.execve(os.open("program", os.O_RDONLY), ["program"], {})'
  # The starter's shell prints its arguments, and here also whether it has the library.
  sed 's/echo $# $\*/& ${LD_AUDIT##*-}/' "$CLIENTS/starter.c" | cc -x c - -o starter
  for way in {0..8}; do
    expect 0 trisafe run -- ./starter "$way"
    same "$(grep -c '^15 1 2 .* f replacer.so$' <<<"$out")$err" 9
  done
  for way in 9 10; do
    expect 0 trisafe run -- ./starter "$way"
    matches "$err" "^trisafe run: cannot take any calls in /bin/sh: system"
  done
  expect 0 trisafe run -- env LD_AUDIT= ./program
  same "$out$err" "$WRONG"
}

@test "a child that cannot be entered is named" {
  build_static_program helper
  expect 0 trisafe run -- sh -c ./helper
  same "$err" ""
  expect 0 trisafe run -- env "LD_AUDIT=$BUILD/libexec/trisafe/trisafe-recorder.so" true
  matches "$err" "cannot take any calls in [^ ]*true: it is started with another LD_AUDIT"
  mkdir root
  mv helper root/$'a\nb'
  as_root=()
  ((EUID == 0)) || as_root=(unshare -Ur)
  PATH=$PATH:/usr/sbin expect 0 "${as_root[@]}" trisafe run -- chroot root /$'a\nb'
  matches "$err" "^trisafe run: cannot take any calls in /a\?b: .* chroot"
}

@test "the variable alone makes it last, and a gate still judges the library" {
  build_laplacian -llapack
  export LD_AUDIT=$(trisafe run -- printenv LD_AUDIT)
  expect 0 ./program
  same "$out$err" "$RIGHT"
  same "$(trisafe run -- printenv LD_AUDIT)" "$LD_AUDIT"
  expect 1 trisafe gate --subject netlib --routine zlatbs --size 0:8 --cases 1000 --no-shrink --out run
  has "$out" dropped-subdiagonal
  same "$err" ""
}

@test "a program with much static thread-local storage still starts" {
  cc -shared -fPIC -ftls-model=initial-exec -x c - -o libfixed.so <<<"__thread char room[100000]; char* get(void) { return room; }"
  cc -shared -fPIC -x c - -o libused.so <<<"__thread char used[50000];"
  cc -c -x c - -o user.o <<<"extern __thread char used[]; char* use(void) { return used; }"
  cc -shared -fPIC -ftls-model=initial-exec -x c - -o libuser.so <<<"extern __thread char used[]; char* use(void) { return used; }"
  for parts in ./libfixed.so "user.o ./libused.so" "./libuser.so ./libused.so" "./libused.so ./libuser.so"; do
    build_laplacian -Wl,--no-as-needed $parts -llapack
    is_cured ./program
    is_cured sh -c "env -i ./program"
  done
  ln -s "$(command -v cat)" alias
  expect 0 trisafe run -- env LD_PRELOAD=./libfixed.so ./alias /proc/self/comm
  same "$out" alias
}

@test "Valgrind still does its work, and is named" {
  cc -x c - -include stdlib.h -o overrun <<<"int main(void) { return *(volatile char*)(malloc(1) + 1); }"
  expect 9 trisafe run -- valgrind --quiet --error-exitcode=9 ./overrun
  has "$err" "Invalid read" "cannot take any calls in Valgrind"
}

@test "the replacer needs only the C library" {
  same "$(readelf -d "$BUILD/libexec/trisafe/trisafe-replacer.so" | grep -o 'lib[a-z_+.-]*so')" libc.so
}
