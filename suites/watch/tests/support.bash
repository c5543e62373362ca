# The tests of `watch` have netlib's LAPACK and BLAS first in the search path.
load ../../tests/support

CLIENTS=$SOURCE/suites/watch/tests/clients
# In front of a command, this preloads the library with faults.
FRAGILE=(env "LD_PRELOAD=$BUILD/lib/libfragile.so")

setup() {
  enter_scratch_folder
  export LD_LIBRARY_PATH=$SYSTEM/lapack:$SYSTEM/blas
  ulimit -c 0
}

# watch STATUS ARGUMENT...: also sets `verdict` to the last line that it prints.
watch() {
  expect "$1" trisafe watch "${@:2}"
  verdict=${err##*$'\n'}
}

# watch_unchanged COMMAND...: the program must print the same with and without `watch`.
watch_unchanged() {
  expect 0 "$@"
  mv "$BATS_TEST_TMPDIR"/{out,alone}
  [[ -n $out ]]
  watch 0 --verbose --out run -- "$@"
  diff "$BATS_TEST_TMPDIR"/{alone,out}
}

# build_laplacian LINKER_ARGUMENT...: makes ./program, which prints 1.996e-06 if zpbcon is right.
build_laplacian() { cc -DINTEGER=int "$SOURCE/solver/tests/clients/laplacian.c" -o program "$@"; }

# with_drop_in COMMAND...: for a program without the sanitizers that loads a drop-in with them.
with_drop_in() { ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0 "$@"; }

# follow TEXT: runs the printed remedy, which must have no remark to make. No build with the sanitizers can do that.
follow() {
  local line
  line=$(grep "^ *trisafe run -- " <<<"$1")
  expect 0 bash -c "$line"
  same "$err" ""
}

# build_forwarder LIBRARY_BEHIND [COMPILER OPTION]...
build_forwarder() { cc -shared -fPIC "-DBACKEND=\"$1\"" "${@:2}" "$CLIENTS/forwarder.c" -o libfront.so; }

# build_with_name SYMBOL: makes ./program, whose zpbcon calls zlatbs by that name.
build_with_name() {
  ar x "$SYSTEM/liblapack_pic.a" zpbcon.o zpbtrf.o zlatbs.o
  for part in z*.o; do objcopy --redefine-sym "zlatbs_=$1" "$part"; done
  cc -shared -o libinner.so z*.o "$SYSTEM/lapack/liblapack.so.3" "$SYSTEM/blas/libblas.so.3"
  build_laplacian ./libinner.so
}

build_static_program() { cc -static -x c - -o "$1" <<<'int main(void) { return 0; }'; }
