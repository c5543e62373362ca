# The last sentence, and the remedies. Every remedy that is printed is followed, and must work.
load support

# build_with_forwarder [COMPILER OPTION]...: makes ./client and ./program, which reach netlib through it.
build_with_forwarder() {
  build_forwarder "$SYSTEM/lapack/liblapack.so.3" "$@"
  cc -rdynamic "$CLIENTS/client.c" ./libfront.so -lm -o client
  build_laplacian ./libfront.so
}

# bats test_tags=quick
@test "a healthy run prints a few lines, and the tables on request" {
  healthy="Not affected, as far as watch saw: no fault in the 3 calls that it judged."
  watch 0 -- watched_client loop 3 4 1 1
  (($(wc -l <<<"$err") <= 5))
  same "$verdict" "$healthy"
  watch 0 --verbose -- watched_client loop 3 4 1 1
  has "$err" CALLS RESIDUALS "memory, "
  same "$verdict" "$healthy"
}

# bats test_tags=quick
@test "it names the routine that the program called, and what was wrong" {
  watch 1 -- "${FRAGILE[@]}" watched_client loop 2 3 1 17
  same "$verdict" "Affected, through dlatrs: x or s was wrong in 2 calls of dlatrs."
  watch 1 -- "${FRAGILE[@]}" watched_client loop 1 3 1 13
  same "$verdict" "Affected, through dlatrs: 1 call of dlatrs did not return."
}

@test "the callers are named in a program at a fixed address that has been through patchelf" {
  build_laplacian -no-pie "$SYSTEM/lapack/liblapack.so.3"
  cc -no-pie "$CLIENTS/client.c" "$SYSTEM/lapack/liblapack.so.3" -lm -o client
  patchelf --set-rpath "$SYSTEM/lapack:$SYSTEM/blas" program client
  watch 1 --verbose -- ./program
  matches "$err" "zpbcon"
  watch 0 --verbose -- ./client loop 3 4 1 1
  matches "$err" "solve in client +liblapack +3 +3 +0"
}

# bats test_tags=uninstrumented
@test "there is one remedy, however the calls are bound" {
  # is_cured RIGHT_OUTPUT COMMAND...
  is_cured() {
    watch 1 -- "${@:2}"
    [[ $out != "$1" ]]
    lacks "$err" LD_PRELOAD=/ "binds its own"
    follow "$err"
    same "$out" "$1"
  }
  is_cured -0.5 "$PYTHON" "$CLIENTS/band.py" liblapack.so.3
  is_cured 1.996e-06 "$PYTHON" "$CLIENTS/laplacian.py" liblapack.so.3
  build_with_forwarder -DFLAGS=RTLD_DEEPBIND
  is_cured 1.996e-06 ./program
  is_cured 1.996e-06 env LD_PRELOAD=libm.so.6 ./program
  build_laplacian "$SYSTEM/lapack64/liblapack64.so.3" -UINTEGER -DINTEGER=long "-Wl,-rpath,$SYSTEM/lapack64:$SYSTEM/blas64"
  is_cured 1.996e-06 sh -c './program; watched_client loop 1 1 1 1'
}

# bats test_tags=uninstrumented
@test "under the remedy the answers count as ours, and not as the library's" {
  build_laplacian "$SYSTEM/lapack/liblapack.so.3"
  for order in "watch -- trisafe run" "run -- trisafe watch"; do
    expect 0 trisafe $order -- ./program
    same "$out" 1.996e-06
    has "$err" "trisafe's own routines" "Not affected"
    lacks "$err" "liblapack:"
  done
}

@test "a forwarded call is one call of the library behind" {
  for flags in "-DFLAGS=RTLD_DEEPBIND -O2" -DFLAGS=RTLD_LOCAL; do
    build_with_forwarder $flags
    watch 0 --verbose -- ./client loop 1 4 1 1
    matches "$err" " 1 call, 1 judged" "solve in client +liblapack +1 +1 +0"
    watch 0 --all -- ./client threads 200 4 1 1
    has "$err" " 1,000 calls, 1,000 judged"
  done
  # The backend's zpbcon calls the forwarder's zlatbs.
  watch 1 -- ./program
  has "$err" " 8 calls, 8 judged" $'\nAffected, through zpbcon:'
  lacks "$err" thread
  watch 0 -- ./client illegal
  has "$err" " 2 calls, 1 judged"
}

@test "a forwarder answers for what it changes" {
  build_with_forwarder -DFLAGS=RTLD_LOCAL -DSPOIL
  watch 1 --verbose -- ./client loop 1 4 1 1
  matches "$err" "solve in client +libfront +1 +1 +1"
  lacks "$err" thread
}

@test "a fault of the BLAS is beyond our routines" {
  # build_blas LENGTH_OF_THE_LONGEST_RIGHT_SUM
  build_blas() { cc -shared -fPIC "-DSHORT=$1" "$CLIENTS/wrong_blas.c" -Wl,--no-as-needed "$SYSTEM/blas/libblas.so.3" -o libwrong.so; }
  blames_the_blas() {
    watch 1 -- ./wrong
    has "$err" "The BLAS is at fault" "trisafe run is not enough" $'\nAffected, through chsein: only a column norm was wrong' "$@"
    lacks "$err" "run -- "
  }
  build_blas 3
  gfortran -c "$CLIENTS/eigenvectors.f90"
  gfortran eigenvectors.o -Wl,--no-as-needed "$PWD/libwrong.so" "$SYSTEM/lapack/liblapack.so.3" -o wrong
  gfortran eigenvectors.o "$SYSTEM/lapack/liblapack.so.3" "$SYSTEM/blas/libblas.so.3" -o program
  blames_the_blas libwrong.so. "x and s were right"
  # That is the catalogue's fault, for processors on which OpenBLAS does not show it.
  build_blas 8
  blames_the_blas CLAEIN
  # Only OpenBLAS's kernels for some processors have the fault.
  LD_LIBRARY_PATH=$SYSTEM/openblas-pthread attempt trisafe watch -- ./program
  ((status < 2))
  if [[ $err == *"with Cooperlake kernels"* ]]; then
    has "$err" "The BLAS is at fault" CLAEIN
    lacks "$err" "run -- "
  else
    has "${err##*$'\n'}" "Not affected"
  fi
}

# bats test_tags=quick
@test "the report marks what is not checked, and has no empty plot" {
  watch 0 --out run -- watched_client loop 3 600 1 1
  page=$(<run/report.html)
  matches "$page" ">"{memory,xerbla,exceptions}"</t[dh]><td[^>]*>not checked<"
  has "$page" normwise-plots
  lacks "$page" 'data-points="0"' "worst -"
  matches "$(<run/summary.md)" "Not checked: .*memory"
  holds run/summary.json '.campaign.subjects[0] | tojson | contains("stray-access")'
}
