# The ways in which a call finds its library.
# bats file_tags=uninstrumented
load support

# bats test_tags=quick
@test "a program that links LAPACK is cured" {
  for options in "" "-fno-plt -no-pie"; do
    build_laplacian $options -llapack
    is_cured ./program
  done
  LD_LIBRARY_PATH=$SYSTEM/openblas-pthread is_cured ./program
}

@test "a library that is opened later, privately or behind a forwarder is cured" {
  is_cured "$PYTHON" "$CLIENTS/laplacian.py" liblapack.so.3
  is_cured "$PYTHON" "$SOURCE/ci/conda/laplacian.py"
  expect 0 trisafe run -- "$PYTHON" "$CLIENTS/band.py" liblapack.so.3
  same "$out$err" -0.5
  for flags in RTLD_DEEPBIND RTLD_LOCAL RTLD_GLOBAL; do
    build_forwarder "$SYSTEM/lapack/liblapack.so.3" "-DFLAGS=$flags"
    build_laplacian ./libfront.so
    is_cured ./program
  done
}

@test "each library gets its own width, also side by side and after others were closed" {
  build_laplacian -UINTEGER -DINTEGER=long "$SYSTEM/lapack64/liblapack64.so.3"
  is_cured ./program
  libraries=("$SYSTEM/lapack/liblapack.so.3:{}_:32" "$SYSTEM/lapack64/liblapack64.so.3:{}_:64" "$DROP_IN:{}_64_:64")
  # The recorder tells whose answers these are. There are more loads than stubs.
  watch 0 --all --out run -- trisafe run -- "$PYTHON" "$CLIENTS/every_routine.py" $(yes "${libraries[*]}" | head -n 8)
  lacks "$err" "cannot take"
  holds run/summary.json '[.campaign.subjects[].name] | all(startswith("trisafe-replacer"))'
  holds run/summary.json '[.subjects[].total.judged] | add == 24 * 288'
}

@test "the names of SciPy's wheels and of MKL are taken" {
  for name in scipy_zlatbs_ zlatbs mkl_lapack_zlatbs; do
    build_with_name $name
    is_cured ./program
  done
  cc -shared -fPIC -DLIBRARY -Dmkl_lapack_dlatps=scipy_dlatps_64_ "$SOURCE/solver/tests/clients/layered.c" -o libwheel.so \
    '-Dalias(name)=weak'
  expect 0 trisafe run -- "$PYTHON" -c 'from ctypes import *
x, info = c_double(6), c_int64(-1)
CDLL("./libwheel.so").scipy_dlatps_64_(b"U", b"N", b"N", b"N", *map(byref, (c_int64(1), c_double(2), x, c_double(), c_double(), info)))
print(x.value, info.value)'
  same "$out$err" "3.0 0"
}

@test "the layers of MKL are taken in their own widths, and a function with other arguments is left alone" {
  cc -shared -fPIC -DLIBRARY "$SOURCE/solver/tests/clients/layered.c" -o liblayered.so
  cc "$SOURCE/solver/tests/clients/layered.c" -o layered ./liblayered.so
  expect 0 trisafe run -- ./layered
  same "$out" "x 3 3 3 3, info 0 -1 0; x 7 7 7 6, info 0 -1 0; 86"
  same "$err" "trisafe run: cannot take the calls of dlatps in ./liblayered.so: its arguments are not passed by reference, as LAPACK's are."
}

@test "a width that is not known is not guessed" {
  # build_client SYMBOL STATEMENT: with a library whose routine does no more than that.
  build_client() {
    cc -shared -fPIC -x c - -o libodd.so <<<"void $1(void* a, void* b, void* c, void* d, void* e, void* f, void* g,
      double* x, void* s, void* norms, int* info) { *x = 7; $2; }"
    cc "-Ddlatrs_=$1" "$CLIENTS/client.c" ./libodd.so -lm -o client
  }
  build_client dlatrs_ ""
  is_named "the calls of dlatrs_ in ./libodd.so: the width of its integers is not known" ./client illegal
  same "$out" 99
  build_client dlatrs_64_ "*info = 0"
  is_named "the calls of dlatrs_64_ .* its name says 64 bits and its INFO has 32" ./client illegal
}

@test "illegal arguments and input that is not finite stay the library's" {
  cc "$SOURCE/solver/tests/clients/caller.c" -o caller -DLENGTHS= -DINTEGER=int -DROUTINE=clatps_ -DOWN_XERBLA -llapack
  expect 0 trisafe run -- ./caller
  same "$out" "info 0 -77, s 1, x 1 -1 1; info -3, xerbla 3"
  cc "$SOURCE/solver/tests/clients/overflows.c" -o overflows -DWITH_LAPACK -llapack -lm
  expect 0 trisafe run -- ./overflows
  same "$out" "$(./overflows)"
}

@test "calls that cannot be taken are named in one line" {
  for rest in "" -s -rdynamic "-static -lquadmath"; do
    build_laplacian "$SYSTEM/lapack/liblapack.a" "$SYSTEM/blas/libblas.a" -lgfortran $rest -lm
    is_named "the calls in [^ ]*program: LAPACK is linked statically" ./program
    is_named "the calls in [^ ]*program: LAPACK is linked statically" sh -c "./program; true"
  done
  build_laplacian "$SYSTEM/lapack/liblapack.a" "$SYSTEM/blas/libblas.a" -lgfortran -lm
  is_named "the calls in ./program: LAPACK is linked statically" "$(patchelf --print-interpreter program)" ./program
  cc -shared -o libbound.so -Wl,-Bsymbolic-functions,-u,zpbcon_,-u,zpbtrf_ "$SYSTEM/liblapack_pic.a" "$SYSTEM/blas/libblas.so.3" \
    -lgfortran -lm
  is_named "LAPACK's own calls in ./libbound.so: the library binds them itself" "$PYTHON" "$CLIENTS/laplacian.py" ./libbound.so
  build_with_name acme_zlatbs
  is_named "the calls in ./libinner.so: .* such as acme_zlatbs" ./program
}

@test "under it, all sixteen routines of a library pass the gate" {
  for library in lapack/liblapack.so.3 lapack64/liblapack64.so.3; do
    cc "$SOURCE/subjects/servers/server.c" -Wl,--no-as-needed "$SYSTEM/$library" -o server
    gate=(trisafe gate --routine all --size 0:40 --cases 1600 --no-shrink --overwrite --out run --subject)
    expect 1 "${gate[@]}" exec:./server
    expect 0 "${gate[@]}" "exec:trisafe run -- ./server"
  done
}

@test "the test programs of LAPACK pass" {
  for precision in s d c z; do
    letter=${precision^^}
    grep -E "^([^$letter]|Data|$letter(GE|GB|PO|PP|PB|TR|TP|TB) )" "$SYSTEM/lapack/${precision}test.in" >input
    expect 0 trisafe run -- "$SYSTEM/lapack/xlintst$precision" <input
    same "$err" ""
    same "$(grep -cE "All tests for $letter.. routines passed|$letter.. routines passed the tests of the error exits" <<<"$out")" 16
    lacks "${out,,}" fail
  done
  expect 0 trisafe run -- "$SYSTEM/lapack/xeigtstz" <"$SYSTEM/lapack/nep.in"
  has "$out" "All tests for ZHS passed"
  lacks "${out,,}$err" fail
}
