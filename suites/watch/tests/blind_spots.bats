# Calls that cannot be seen are a doubt, with its true reason.
load support

# watch_after_a_right_call STATUS SHELL_COMMAND: so that only the blind spot stands between the run and a pass.
watch_after_a_right_call() { watch "$1" -- sh -c "watched_client loop 1 1 1 1; $2"; }

# is_a_doubt PATTERN COMMAND...: alone, and after a right call.
is_a_doubt() {
  watch 2 -- "${@:2}"
  matches "$verdict" "$1"
  watch_after_a_right_call 2 "${*:2}"
  matches "$verdict" "$1"
}

# bats test_tags=quick
@test "it says that a program makes no call" {
  watch 2 --out run -- true
  matches "$verdict" "^Cannot tell: .*makes none: it loaded no library"
  holds run/summary.json '.outcome == "inconclusive"'
  has "$(<run/junit.xml)" "makes none"
  expect 2 trisafe report run --out redrawn
  cmp {run,redrawn}/summary.json
  watch 2 -- watched_client loop 0 1 1 1
  matches "$err" "makes none: it loaded .*liblapack"
}

@test "it says that LAPACK is linked statically" {
  for rest in -s "-static -lquadmath"; do
    build_laplacian "$SYSTEM/lapack/liblapack.a" "$SYSTEM/blas/libblas.a" -lgfortran $rest -lm
    is_a_doubt "^Cannot tell: LAPACK is linked statically into [^ ]*program" ./program
  done
}

@test "it says that a library binds its own calls" {
  cc -shared -o libbound.so -Wl,-Bsymbolic-functions,-u,zpbcon_,-u,zpbtrf_ "$SYSTEM/liblapack_pic.a" "$SYSTEM/blas/libblas.so.3" \
    -lgfortran -lm
  build_laplacian ./libbound.so
  is_a_doubt "^Cannot tell: [^ ]*libbound.so binds its own calls" ./program
}

@test "the inner names of MKL are known, and others are a doubt" {
  build_with_name mkl_lapack_zlatbs
  watch_after_a_right_call 1 ./program
  has "$err" dropped-subdiagonal "trisafe run -- " $'\nAffected, through zpbcon:'
  build_with_name acme_zlatbs
  is_a_doubt "names that watch does not know, such as acme_zlatbs" ./program
}

@test "it names a namespace or a chroot" {
  # Containers may forbid the first, and users the second, but not both where the tests run.
  if unshare -Ur true; then
    is_a_doubt "watched_client was started in another namespace" unshare -Ur watched_client loop 1 1 1 1
    watch 2 -- unshare -Ur echo unharmed
    same "$out" unharmed
    as_root=(unshare -Ur)
    expect 0 "${as_root[@]}" trisafe watch -- watched_client loop 1 1 1 1
  else
    is_a_doubt "the program failed" unshare -Ur watched_client loop 1 1 1 1
  fi
  mkdir root
  build_static_program root/program
  PATH=$PATH:/usr/sbin expect 2 "${as_root[@]}" trisafe watch -- chroot root /program
  has "${err##*$'\n'}" "Cannot tell: /program was started in a chroot"
}

@test "a program that is started without the recorder is a doubt" {
  cc "$CLIENTS/starter.c" -o starter
  build_static_program helper
  watch_unchanged sh -c 'watched_client loop 1 1 1 1; ./starter; env -i ./helper'
  for way in {0..10}; do
    watch 2 -- ./starter "$way"
    has "$verdict" "sh was started without LD_AUDIT"
  done
  watch_after_a_right_call 2 "env -u TRISAFE_WATCH watched_client loop 1 1 1 1"
  has "$verdict" "watched_client was started without"
}

@test "a process that outlives the program is a doubt" {
  mkfifo end
  watch_after_a_right_call 2 "cat end & sleep 0.05"
  echo >end
  has "$verdict" "Cannot tell: a process outlived the program"
}
