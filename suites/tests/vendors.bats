# The real Debian libraries: loading them, and what the gate and the audit find in them.
load support

# blis_with KERNEL: the setting that selects one of BLIS's kernels.
blis_with() { echo "BLIS_ARCH_TYPE=$("$SOURCE/suites/tests/scripts/blis_kernel" "$SYSTEM/blis-serial/libblas.so.3" "$1")"; }

# passes_benign_input NAME BITS PART_OF_ITS_BLAS_PATH [GATE OPTION]...
passes_benign_input() {
  if is_gone "$1"; then return; fi
  attempt trisafe gate --subject "$1" --family benign,lower-case,illegal-arguments --routine latps --cases 1200 --out "$1" "${@:4}"
  jq '.campaign.subjects[0]' "$1/summary.json" >loaded.json
  holds loaded.json ".integer_bits == $2 and (.files[1].path | contains(\"$3\"))"
  jq -r '.files[0] | .sha256 + "  " + .path' loaded.json | sha256sum --check --strict
  subject_holds "$1" '.total.judged == 1200'
  local known=
  [[ $1 != atlas ]] || known=x87-reset
  if grep -q '0.3.21 with Cooperlake' loaded.json; then known=long-column-sum; fi
  found=$(causes "$1")
  same "$found" "$known"
}

# still_fails CASE SUBJECT VERSION MARK [REPLAY OPTION]...: another version of netlib may have mended the fault.
still_fails() {
  if is_gone "$2"; then return; fi
  attempt trisafe replay --subject "$2" "${@:5}" "$1"
  [[ $status != 0 || $2 != netlib || $out == *"$3"* ]] || return 0
  same "$status" 1
  has "$out" "$4"
}

# bats test_tags=quick
@test "netlib and OpenBLAS load with their own BLAS, and pass on benign input" {
  passes_benign_input netlib 32 /blas/
  passes_benign_input openblas 32 libopenblas
}

# bats test_tags=long
@test "each other vendor loads with its own width and BLAS, and passes on benign input" {
  passes_benign_input atlas 32 /atlas/libblas
  passes_benign_input flame 32 /blas/
  # BLIS gets the kernels that every processor runs.
  passes_benign_input netlib-blis 32 blis --env "$(blis_with generic)"
  passes_benign_input netlib64 64 /blas64/
  passes_benign_input openblas64 64 libopenblas64
}

# bats test_tags=quick,long
@test "everyday matrices alone show the fault behind zpbcon" {
  gate=(trisafe gate --no-corpus --family everyday --routine zlatbs)
  expect 1 "${gate[@]}" --subject netlib --out run
  has "$out" "Everyday input reaches it"
  same "$(causes run)" dropped-subdiagonal
  expect 0 "${gate[@]}" --subject trisafe --contract strict
}

# bats test_tags=long
@test "the catalogue explains every breach of netlib at small orders" {
  expect 1 trisafe gate --subject netlib --routine latps,latrs,latbs --size 0:8 --cases 24000 --out run
  same "$(causes run)" "dropped-subdiagonal empty-system huge-pivot matrix-scaled-down norm-overflow scale-underflow"
}

# bats test_tags=long
@test "the catalogue explains every breach of netlib on long paths" {
  # A baseline spares the shrinking.
  expect 0 trisafe gate --subject netlib --routine slatrs --family long-path-mixed --baseline all.json --update-baseline --out run
  has " $(causes run) " " halved-to-zero "
  lacks " $(causes run) " " new "
}

# bats test_tags=long
@test "the corpus case of each fault in the manual gets that label" {
  # Another test holds that page to the catalogue.
  rows=$(tr -d '`' <"$SOURCE/docs/faults.md" | unwrapped | sed 's/## /\n/g' | sed -n 's/^\([^ ]*\) .* corpus case is \([^ .]*\)\..*/\1 \2/p')
  has "$rows" "norm-overflow " "dropped-subdiagonal " "block-norms "
  while read -r fault name; do
    read -r vendor version < <(jq -r '.failed[0] | .subject + " " + .version' "$CORPUS/$name.json")
    # Other tests have OpenBLAS's, kernel by kernel, and the very large one.
    [[ $vendor == openblas || $fault == index-overflow ]] || still_fails "$CORPUS/$name.json" "$vendor" "$version" "; $fault]" </dev/null
  done <<<"$rows"
}

# bats test_tags=quick
@test "OpenBLAS fails its corpus cases with the kernels that have the fault" {
  # fails_with CASE FAULT KERNELS
  fails_with() {
    attempt trisafe replay --subject openblas "$CORPUS/$1.json"
    ((status < 2))
    local sign="with ($3) kernels"
    # Of another version we know only that a failure here must get this label.
    [[ $out == *"OpenBLAS 0.3.21"* ]] || sign='\[FAIL'
    if [[ $out =~ $sign ]]; then has "$out" "; $2]" "[FAIL"; else lacks "$out" "; $2]" "[FAIL"; fi
  }
  fails_with known-long-column-norms long-column-sum Cooperlake
  fails_with clatps-write-past-x write-past-x 'Prescott|Core2|Nehalem|Barcelona'
  fails_with clatrs-stray-access read-beside-x 'Prescott|Nehalem|Barcelona|Sandybridge|Haswell|Zen|SkylakeX|Cooperlake'
  fails_with zlatrs-stray-access read-beside-x 'Sandybridge|Haswell|Zen|SkylakeX|Cooperlake'
}

# bats test_tags=long
@test "the audit finds the breaches of netlib from generators alone, and none of ours" {
  expect 0 trisafe audit --no-corpus --size 0:64 --cases 6000 --verbose --out run
  has "$out" "DOCUMENTED BREACHES" "STRICT SHORTFALLS" /lapack/liblapack.so.3
  present=6
  for vendor in atlas flame; do if is_gone $vendor; then present=$((present - 1)); fi; done
  holds run/summary.json ".subjects | length >= $present and .[0].findings == [] and .[1].total.documented == 0"
  jq '.subjects[2]' run/summary.json >netlib.json
  holds netlib.json '.name == "netlib" and .families.benign.documented == 0 and .against_ours.ours_right == .total.documented'
  for clause in finite nontrivial residual tight nonzero-scale propagation; do
    holds netlib.json "(.clauses[\"$clause\"] | numbers) > 0"
  done
  holds run/findings/netlib-clatps-scale-not-finite.json '(.n | numbers) <= 3'
}

# bats test_tags=quick
@test "with none present, the audit says so" {
  TRISAFE_VENDOR_PATH=. expect 0 trisafe audit --cases 200 --out run
  has "$out" "No vendor library was found"
  holds run/summary.json '.subjects | length == 2'
}

# MKL is not free, so another LAPACK stands in its place.
# bats test_tags=long
@test "MKL is found where it is installed, and gets its layer" {
  TRISAFE_VENDOR_PATH=. refuses "mkl is not installed; install libmkl-rt" trisafe gate --subject mkl
  export MKLROOT=$PWD/mkl
  mkdir -p mkl/lib/intel64
  cp "$SYSTEM/lapack/liblapack.so.3" mkl/lib/intel64/libmkl_rt.so.2
  expect 0 trisafe audit --family benign --cases 20 --verbose
  has "$out" mkl/lib/intel64/libmkl_rt.so.2
  lacks "$out" mkl-threaded
  cc -include stdio.h -include stdlib.h -shared -fPIC -x c - -o mkl/lib/libmkl_rt.so.3 \
    <<<'void clatps_(void) { fputs(getenv("MKL_THREADING_LAYER"), fopen("layer", "w")); exit(1); }'
  for pair in mkl:SEQUENTIAL mkl-threaded:GNU mkl,env=MKL_THREADING_LAYER=TBB:TBB; do
    attempt trisafe gate --subject "${pair%:*}" --cases 1
    same "$(<layer)" "${pair#*:}"
  done
}

# bats test_tags=quick
@test "LAPACK 3.11 solves the overflowing norm in full storage only" {
  expect 1 trisafe replay --subject netlib "$CORPUS/known-norm-overflows.json"
  expect 0 trisafe replay --subject netlib "$CORPUS/known-norm-overflows-clatrs.json"
}

# bats test_tags=long
@test "every corpus case still fails whoever it names, and passes ours" {
  expect 0 trisafe replay --subject trisafe --subject trisafe-classic
  same "$(jq -r 'select(has("right") | not) | input_filename' "$CORPUS"/*)" ""
  # OpenBLAS's, which depend on its kernels, and the very large ones have tests of their own.
  failures=$(jq -r 'select(.n <= 1000) | .clause as $clause | .failed[]? | select(.subject != "openblas")
                    | [input_filename, .subject, $clause, .version] | @tsv' "$CORPUS"/*)
  while IFS=$'\t' read -r file vendor clause version; do
    still_fails "$file" "$vendor" "$version" "$clause/" --contract strict </dev/null
  done <<<"${failures:?}"
}

# bats test_tags=long
@test "very large cases run on request" {
  expect 0 trisafe replay --subject trisafe --routine clatps
  has "$out" "--large runs them"
  expect 1 trisafe replay --subject netlib "$CORPUS/known-order-46342.json"
  has "$out" "returns/crash; index-overflow"
  # With a stored diagonal, xLATPS's own index overflows, whatever the BLAS.
  expect 1 trisafe gate --no-corpus --family huge-order-pivots --routine slatps --cases 1 --subject openblas
  has "$out" index-overflow
}

# bats test_tags=long
@test "full and band storage accuse nobody on benign input" {
  expect 0 trisafe gate --subject netlib --subject netlib64 --routine latrs,latbs --family benign,illegal-arguments,empty --cases 4800
}

# bats test_tags=long
@test "two builds and two kernels go in one run" {
  expect 1 trisafe gate --cases 300 --out builds --blas netlib --subject "$SYSTEM/lapack/liblapack.so.3" \
    --subject "$SYSTEM/openblas-pthread/liblapack.so.3,blas=openblas"
  holds builds/summary.json '.campaign.subjects | .[0].name != .[1].name and .[0].files[0].sha256 != .[1].files[0].sha256'
  # BLIS's generic and Haswell kernels round differently, which shows that each subject got its own.
  generic=netlib-blis,env=$(blis_with generic)
  expect 0 trisafe gate --routine dlatrs --family benign --size 20:40 --cases 200 --csv --out kernels \
    --subject "$generic" --subject "netlib-blis,env=$(blis_with haswell)" --subject "$generic,name=again"
  holds kernels/summary.json '[.subjects[].log2_componentwise_error] | .[0] != .[1] and .[0] == .[2]'
}

# bats test_tags=quick
@test "flush-to-zero is applied and reported" {
  expect 1 trisafe gate --subject netlib --ftz --family subnormal-b --cases 200
  has "$out" "flush-to-zero on"
  expect 0 trisafe gate --subject netlib --family subnormal-b --cases 200
  expect 0 trisafe gate --subject trisafe,ftz --contract strict --routine latps --family denormal --cases 2000
}

# bats test_tags=long
@test "the drop-in passes under either width and any name" {
  gate=(trisafe gate --contract strict --cases 1000)
  expect 0 "${gate[@]}" --subject "$DROP_IN" --routine latps
  expect 0 "${gate[@]}" --subject "$DROP_IN" --integer-bits 64
  has "$out" clatps_64_
  expect 0 "${gate[@]}" --subject "$BUILD/lib/librenamed.so" --symbol 'acme_{routine}'
}

@test "what cannot be loaded gets the cause and the remedy" {
  library() { cc -shared -fPIC -x c - -o "$1" "${@:3}" <<<"$2"; }
  library libhelper.so 'void helper(void) {}'
  library libneedy.so 'void helper(void); void clatps_(void) { helper(); }' -L. -lhelper
  library libbare.so 'void ctpsv_(void); void clatps_(void) { ctpsv_(); }'
  library libhollow.so 'int unused;' -Wl,--no-as-needed -llapack
  echo text >notes.so
  head -c 3000 "$SYSTEM/lapack/liblapack.so.3" >cut.so
  gate=(trisafe gate --subject)
  refuses "no such file" "${gate[@]}" absent/liblapack.so
  refuses "not a shared library" "${gate[@]}" notes.so
  refuses "is a folder" "${gate[@]}" .
  refuses cut.so "${gate[@]}" cut.so
  refuses "static archive; link a shared library" "${gate[@]}" "$SYSTEM/lapack/liblapack.a"
  refuses "exports no clatps under any usual name; give its name with --symbol" "${gate[@]}" "$SYSTEM/blas/libblas.so.3"
  refuses "does not define clatps itself" "${gate[@]}" libhollow.so
  refuses "libhelper.so: cannot open shared object file: No such file or directory; install that dependency" "${gate[@]}" libneedy.so
  refuses "with --blas" "${gate[@]}" libbare.so
  refuses "fails a known 3 by 3 system" "${gate[@]}" netlib --integer-bits 64
  refuses "fails a known 3 by 3 system" "${gate[@]}" netlib64 --integer-bits 32
  refuses "is not a BLAS" "${gate[@]}" netlib --blas "$SYSTEM/libm.so.6"
  refuses "the BLAS absent.so does not exist" "${gate[@]}" netlib --blas absent.so
  [[ ! -e trisafe-runs ]]
}
