# The ways in which a library is linked and called. Its way of doing things is named or allowed, and never taken for a fault.
load support

# bats test_tags=long
@test "a finding stores what it needs and no more" {
  finding_holds() {
    expect 1 trisafe gate --no-corpus --fail-fast --out run --overwrite --subject "$FAULTY$1"
    holds run/findings/*-clatps-wrong-solution.json "$2"
  }
  finding_holds trusts-overflow-flag '.calling == {flags_raised: true}'
  finding_holds aligned-odd-tail '.calling.offsets.x % 16 == 0'
  finding_holds stale-scale '.earlier | length == 1'
  finding_holds half-scale 'has("calling") or has("earlier") | not'
}

# bats test_tags=long
@test "the hunt makes the same calls" {
  for pair in static-workspace:concurrent-wrong forgets-emms:x87-in-use caches-pivots:wrong-solution; do
    rm -rf found
    expect 1 trisafe hunt --contract strict --size 1:8 --cases 2048 --out found --subject "$FAULTY${pair%:*}"
    expect 1 trisafe replay --contract strict found/*-"${pair#*:}".json --subject "$FAULTY${pair%:*}"
  done
}

@test "both widths in one file are judged" {
  gate=(trisafe gate --family benign,illegal-arguments --cases 200 --overwrite --out run)
  twins=$BUILD/lib/libtwins.so
  expect 0 "${gate[@]}" --subject "$twins"
  has "$out" "goes to clatps_64_ too"
  expect 0 "${gate[@]}" --subject "$twins,env=WIDE_FAULT=1" --integer-bits 32
  expect 1 "${gate[@]}" --subject "$twins,env=WIDE_FAULT=1"
  has "$out" "the symbol for 64-bit integers"
  WIDE_FAULT=1 reproduced "$twins" "$DROP_IN" run/findings/*.json
  expect 0 "${gate[@]}" --subject "$BUILD/lib/librenamed.so"
  has "$out" "clatps64_ from" "64-bit integers"
}

@test "the helper that a subject has wins over that of the BLAS" {
  # netlib's own clatps, with a CLADIV that multiplies.
  echo 'float _Complex cladiv_(float _Complex* a, float _Complex* b) { return *a * *b; }' >cladiv.c
  cc -shared -fPIC cladiv.c -o libhelper.so
  link() { gfortran -shared -fPIC -Wl,-u,clatps_ "$@" "$SYSTEM/liblapack_pic.a" "$SYSTEM/blas/libblas.so.3"; }
  link -o right.so
  link -o wrong.so cladiv.c
  link -o beside.so -Wl,--no-as-needed "$PWD/libhelper.so"
  gate=(trisafe gate --blas openblas --family tiny-pivots --size 2:8 --cases 300)
  expect 0 "${gate[@]}" --subject right.so
  has "$out" "ctpsv_, scasum_ from $SYSTEM/openblas"
  for library in wrong.so beside.so; do
    expect 1 "${gate[@]}" --subject $library
    has "$out" "keeps its own cladiv_"
  done
}

@test "a BLAS with another convention is named as the cause" {
  build_blas() {
    cc -shared -fPIC -x c - -x none -o "$1" -Wl,--no-as-needed "$SYSTEM/blas/libblas.so.3" "-Wl,-rpath,$SYSTEM/blas"
  }
  build_blas floats.so <<'END'
double sasum_(int* n, float* x) {
  double sum = 0;
  for (int i = 0; i < *n; i++) sum += x[i] < 0 ? -x[i] : x[i];
  return sum;
}
double scasum_(int* n, float* x) { return sasum_(&(int){2 * *n}, x); }
END
  build_blas complex.so <<'END'
#include <complex.h>
void cdotc_(float complex* sum, int* n, float complex* x, int* step, float complex* y) {
  *sum = 0;
  for (int i = 0; i < *n; i++) *sum += conjf(x[i]) * y[i];
}
END
  refuses "returns float results as doubles" trisafe gate --subject netlib --blas ./floats.so
  refuses "returns complex results through a hidden argument" trisafe gate --subject netlib --blas ./complex.so
  # A library that calls no such function has nothing to fear from it.
  expect 0 trisafe gate --family benign --cases 50 --blas ./complex.so --subject "$FAULTY"none
}

GATE_OF_PORT=(trisafe gate --subject ./port.so --contract strict --family illegal-arguments --cases 12 --overwrite --out run)

# build_port MACRO=VALUE...: fakes/c_port.c says what they mean.
build_port() {
  cc -w -shared -fPIC -I"$SOURCE/solver/include" "$SOURCE/suites/tests/fakes/c_port.c" -o port.so -L"$BUILD/lib" -ltrisafe \
    "-Wl,-rpath,$BUILD/lib" "${@/#/-D}"
}

# gate_port STATUS XERBLA REPORT HANDLER
gate_port() {
  build_port "XERBLA=$2" "REPORT=$3" "HANDLER=$4"
  expect "$1" "${GATE_OF_PORT[@]}"
}

@test "a function that only shares the name of XERBLA belongs to the library" {
  returns='return -(long)k'
  gate_port 0 'int xerbla(const char* name, int k)' 'xerbla("CLATPS", position), -position' "$returns"
  gate_port 0 'int xerbla_(const char* name, int k)' 'xerbla_("CLATPS", -position), -position' "$returns"
  gate_port 0 'int xerbla(int k, const char* name)' 'xerbla(position, "clatps"), -position' "$returns"
  gate_port 0 'int xerbla(const char* name, int k)' 'xerbla("CLATPS", position - 1) - 1' "$returns"
  gate_port 0 'int xerbla(const char* name, void* k)' \
    'xerbla("CLATPS", mmap(0, 1, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0)), -position' "$returns"
  gate_port 0 'int xerbla(const char* name, const char* k)' 'xerbla("CLATPS", "bad argument"), -position' "$returns"
  head='void xerbla(const char* name, int k)'
  gate_port 0 "$head" 'xerbla("CLATPS", position), -position' 'exit(3)'
  gate_port 1 "$head" 'xerbla("CLATPS", position), -9' ''
  has "$out" illegal-accepted
  gate_port 1 "$head" 'xerbla("CLATPS", position), raise(SIGSEGV)' ''
  has "$out" returns/crash
}

# LLVM's compilers work out that a XERBLA in the same file stops, and leave no code after its calls.
@test "a XERBLA that is known to stop is left in place" {
  head='void xerbla_(const char* name, const int* k, size_t length)'
  report='xerbla_("CLATPS", &position, 6), raise(SIGSEGV)'
  prints='printf("%.6s: parameter %d\n", name, *k)'
  for stop in "$prints; exit(0)" 'abort()'; do
    gate_port 0 "$head" "$report" "$stop"
    has "$out" "its own XERBLA"
  done
  gate_port 1 "$head" 'xerbla_("CLATPS", &(int){9}, 6), raise(SIGSEGV)' 'exit(0)'
  has "$out" illegal-accepted
  # With one that comes back, the crash is the library's own.
  gate_port 1 "$head" "$report" "$prints"
  has "$out" returns/crash
}

@test "another way of passing arguments is refused by name" {
  build_port INTEGER=BY_VALUE
  refuses "its clatps_ takes its integers by value" "${GATE_OF_PORT[@]}"
  refuses "its dlatrs3_ takes its integers by value" "${GATE_OF_PORT[@]}" --routine dlatrs3
  build_port OPTION=BY_VALUE
  refuses "takes its options by value" "${GATE_OF_PORT[@]}"
  build_port OPTION=BY_VALUE INTEGER=BY_VALUE
  refuses "takes its options and its integers by value" "${GATE_OF_PORT[@]}" --symbol clatps_
  build_port LENGTHS
  refuses "each option's length right after the option" "${GATE_OF_PORT[@]}"
}

@test "a file for another machine is named as such" {
  # The header alone tells, so these are a native library with that changed.
  foreign() {
    cp "$SYSTEM/libm.so.6" "$1"
    printf "$2" | dd of="$1" bs=1 seek=4 conv=notrunc status=none
    printf "$3" | dd of="$1" bs=1 seek=18 conv=notrunc status=none
  }
  foreign arm64.so '\2\1' '\267\0'
  foreign s390x.so '\2\2' '\0\26'
  foreign i386.so '\1\1' '\3\0'
  printf '\317\372\355\376' >mac.dylib
  printf MZ >windows.dll
  cc -c -x c - -o object.o <<<'int unused;'
  refuses "is built for AArch64, and this machine is x86-64; link it with server.c" trisafe gate --subject arm64.so
  refuses "arm64.so is built for AArch64" trisafe gate --subject netlib --blas arm64.so
  refuses "built for big-endian s390" trisafe gate --subject s390x.so
  refuses "built for 32-bit x86" trisafe gate --subject i386.so
  refuses "built for macOS" trisafe gate --subject mac.dylib
  refuses "built for Windows" trisafe gate --subject windows.dll
  refuses "is an object file" trisafe gate --subject object.o
}
