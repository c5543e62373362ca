# The ways in which a call finds its library.
load support

@test "each private library gets its own calls in its own width" {
  watch 0 --all --out run -- "$PYTHON" "$CLIENTS/every_routine.py" "$SYSTEM/lapack/liblapack.so.3:{}_:32" \
    "$SYSTEM/lapack64/liblapack64.so.3:{}_:64" "$SYSTEM/openblas-pthread/liblapack.so.3:{}_:32"
  holds run/summary.json '[.campaign.subjects[].integer_bits] | sort == [32, 32, 64]'
  # Only a finite input has an error to count.
  holds run/summary.json '[.subjects[] | .total.judged == 288 and .log2_normwise_error.count == 288] == [true, true, true]'
}

@test "other symbol names are known" {
  cc -shared -fPIC -Ddlatrs_=scipy_dlatrs_ -Wl,--hash-style=sysv "$CLIENTS/fragile.c" -o librenamed.so
  cc -Ddlatrs_=scipy_dlatrs_ "$CLIENTS/client.c" ./librenamed.so -lm -o program
  watch 1 --out run -- ./program loop 2 3 2 17
  has "$err" "scipy_dlatrs_ from" "trisafe run -- ./program"
  shrink=$(grep -m 1 -o 'trisafe shrink .*' <<<"$err")
  expect 0 bash -c "$shrink"
  with_drop_in watch 0 -- "$PYTHON" "$CLIENTS/every_routine.py" "$DROP_IN:{}_64_:64"
  has "$err" "288 calls, 288 judged" "64-bit integers"
  lacks "$err" "binds its own"
}

@test "a fault with wide integers keeps its width" {
  build_laplacian -UINTEGER -DINTEGER=long "$SYSTEM/lapack64/liblapack64.so.3"
  LD_LIBRARY_PATH=$SYSTEM/lapack64:$SYSTEM/blas64 watch 1 --out run -- ./program
  has "$err" dropped-subdiagonal "trisafe run -- ./program"
  holds run/findings/liblapack64-zlatbs-wrong-solution.json '.failed[0].setup.integer_bits == 64'
}

@test "a call without the PLT is seen" {
  cc -fno-plt -no-pie "$CLIENTS/client.c" "$SYSTEM/lapack/liblapack.so.3" -lm -o program
  watch 0 --verbose -- ./program loop 3 4 1 1
  matches "$err" "solve in program +liblapack +3 +3 +0"
}
