# A verdict is about the code that ran.
load ../../subjects/tests/support

GATE=(trisafe gate --family benign --size 1:6 --cases 300)

# build_front: makes front.so, which loads ./libcore.so when it is asked for its version and ./libback.so at its first
# call, as MKL loads its core and its kernels.
build_front() {
  cp "$BUILD/lib/librenamed.so" libback.so
  echo 'int core(void) { return 1; }' | cc -shared -fPIC -x c - -o libcore.so
  cc -shared -fPIC -x c - -o front.so <<'END'
#include <dlfcn.h>
#include <stdlib.h>
void ilaver_(void) { dlopen("./libcore.so", RTLD_NOW); }
void clatps_(void* a, void* b, void* c, void* d, void* e, void* f, void* g, void* h, void* i, void* j) {
  static void (*back)();
  if (!back) back = dlsym(dlopen("./libback.so", RTLD_NOW), "acme_clatps");
  if (getenv("REBUILD") && !system("test -e run/host.json")) system("echo >>libback.so"), unsetenv("REBUILD");
  back(a, b, c, d, e, f, g, h, i, j);
}
END
}

# bats test_tags=quick
@test "a library that is loaded at the first call is part of the subject" {
  build_front
  expect 0 "${GATE[@]}" --subject ./front.so --shard 1/2 --out a
  holds a/summary.json '.campaign.subjects[0].late_files | map(.path | sub(".*/"; "")) == ["libback.so", "libcore.so"]'
  echo >>libback.so
  expect 0 "${GATE[@]}" --subject ./front.so --shard 2/2 --out b
  refuses "libback.so, which has changed" trisafe report a b --out merged
  refuses "libback.so, which has changed" trisafe gate --out a --resume
}

# bats test_tags=quick
@test "a library that changes during the run gets no verdict" {
  build_front
  REBUILD=1 refuses "libback.so changed during the run" "${GATE[@]}" --subject ./front.so --out run
  [[ ! -e run/junit.xml ]]
}

# bats test_tags=quick
@test "a server's shared library is part of the subject" {
  cp "$BUILD/lib/libfaulty.so" .
  link_server -Wl,--no-as-needed,--allow-shlib-undefined ./libfaulty.so
  expect 0 "${GATE[@]}" --subject exec:./server --out run
  echo >>libfaulty.so
  refuses "libfaulty.so, which has changed" "${GATE[@]}" --subject exec:./server --out run --resume
}

# write_port FACTOR: makes mine.py, which spoils x by that factor at order 4, and imports.py, which serves it.
write_port() {
  echo "FACTOR = $1" >mine.py
  cat >imports.py <<'END'
import mine, os, runpy, trisafe_subject
serve = trisafe_subject.serve
def spoiled(routine):
    def call(*arguments):
        info = routine(*arguments)
        arguments[6][:] = [x * (mine.FACTOR if arguments[4] == 4 else 1) for x in arguments[6]]
        return info
    return call
trisafe_subject.serve = lambda routines, *more, **named: serve({"clatps": spoiled(routines["clatps"])}, *more, **named)
runpy.run_path(os.environ["SOURCE"] + "/subjects/tests/port.py")
END
}

@test "a module that a port imports is seen to change by its answers" {
  gate=(trisafe gate --family benign --size 1:6 --cases 1300 --subject "exec:$PYTHON imports.py none none")
  write_port 1
  expect 0 "${gate[@]}" --out run
  expect 0 "${gate[@]}" --shard 1/2 --out a
  write_port 2
  refuses "gave a pass in the run, and residual/wrong-solution now" "${gate[@]}" --out run --resume
  [[ ! -e run/junit.xml && ! -e run/summary.json ]]
  expect 1 "${gate[@]}" --shard 2/2 --out b
  refuses "the shards in a and b did not judge the same code" trisafe report a b --out merged
  write_port 'None; del FACTOR'
  refuses "returns/crash (it raised AttributeError" "${gate[@]}" --out run --resume
  write_port '1 + 2**-22'
  expect 0 "${gate[@]}" --shard 2/2 --out b --overwrite
  refuses "did not judge the same code" trisafe report a b --out merged

  write_port 1
  expect 0 "${gate[@]}" --out run --resume
  has "$(<run/summary.md)" "of its 1,300 stored cases were run again" "would be missed"
  expect 0 "${gate[@]}" --shard 2/2 --out b --overwrite
  expect 0 trisafe report a b --out merged
  has "$(<merged/summary.md)" "Every shard ran the same" "would be missed"
  cmp {run,merged}/summary.json
  rm a/sample.tsv
  expect 0 trisafe report a b --out merged --overwrite
  has "$(<merged/summary.md)" "has no sample of cases to compare"
}

# bats test_tags=quick
@test "a library that the environment steers is seen to change, and one that rounds by chance is not" {
  gate=("${GATE[@]}" --subject "$BUILD/lib/libfaulty.so")
  expect 0 "${gate[@]}" --out run
  FAULT=negates refuses "cannot resume run: on the case clatps benign" "${gate[@]}" --out run --resume
  expect 0 "${gate[@]}" --out run --resume
  lacks "$out" Notice
  export FAULT=rounds-by-chance
  link_faulty_server
  for subject in "$BUILD/lib/libfaulty.so" exec:./server; do
    gate=("${GATE[@]}" --subject "$subject" --contract strict --overwrite)
    attempt "${gate[@]}" --shard 1/2 --out a
    attempt "${gate[@]}" --shard 2/2 --out b
    expect 1 "${GATE[@]}" --subject "$subject" --out b --resume
    expect 1 trisafe report a b --out merged --overwrite
  done
}

# The sanitizers' runtime cannot be loaded behind the C library.
# bats test_tags=quick,uninstrumented
@test "a library that writes 8 bytes to a 4-byte INFO is accused of that" {
  cat >wide.c <<'END'
#include <stdint.h>
void acme_clatps();
void clatps_(void* a, void* b, void* c, void* d, void* n, void* f, void* g, void* h, void* i, void* info) {
  int own;
  acme_clatps(a, b, c, d, n, f, g, h, i, &own);
  *(int64_t*)info = (WIDENED)own;
}
END
  back=("$BUILD/lib/librenamed.so" "-Wl,--allow-shlib-undefined,-rpath,$BUILD/lib")
  cc -shared -fPIC -DWIDENED=uint32_t wide.c "${back[@]}" -o zeros.so
  cc -shared -fPIC -DWIDENED=int32_t wide.c "${back[@]}" -o signs.so
  link_server -DWIDENED=uint32_t wide.c "${back[@]}"
  gate=(trisafe gate --family benign,illegal-arguments --size 1:4 --cases 60 --overwrite --out run)
  for subject in exec:./server ./signs.so,integer-bits=32 ./zeros.so; do
    expect 1 "${gate[@]}" --subject $subject
    has "$out" "touched memory beside INFO"
    subject_holds run '[.findings[].symptom] == ["stray-access"]'
  done
  lacks "$out" 64-bit
  reproduced ./zeros.so$'\n'-Wl,--allow-shlib-undefined "$DROP_IN" run/findings/*.json
  # This one is also what a wrapper with 64-bit integers looks like.
  expect 0 "${gate[@]}" --subject ./signs.so
  has "$out" "which --integer-bits 32 shows"
}

# bats test_tags=quick
@test "a redrawn report still names the corpus cases that its baseline left out" {
  mkdir corpus
  cp "$CORPUS/known-empty.json" corpus
  export TRISAFE_CORPUS=corpus
  gate=(trisafe gate --subject trisafe --baseline known.json --family benign,corpus --cases 20)
  expect 0 "${gate[@]}" --update-baseline
  cp "$CORPUS/known-huge-pivot.json" corpus
  expect 0 "${gate[@]}" --out run
  expect 0 trisafe report run --out again
  for report in {run,again}/summary.md; do has "$(<$report)" "1 more of the corpus"; done
}

# bats test_tags=quick
@test "every report says that a fault did not come back, with the library's last message" {
  cc -shared -fPIC -x c - -x none "$BUILD/lib/librenamed.so" "-Wl,-rpath,$BUILD/lib" -o once.so <<'END'
#include <stdio.h>
#include <stdlib.h>
void acme_clatps();
void clatps_(void* a, void* b, void* c, void* d, int* n, void* f, void* g, void* h, void* i, void* j) {
  if (*n == 5 && remove("fuse") == 0) fputs("pool exhausted\n", stderr), abort();
  acme_clatps(a, b, c, d, n, f, g, h, i, j);
}
END
  words=("did not come back" "a replay may pass" "it printed: pool exhausted")
  touch fuse
  expect 1 "${GATE[@]}" --subject ./once.so --out run
  has "$out" "${words[@]}"
  lacks "$out" "For a bug report"
  expect 1 trisafe report run --out again
  for report in again/{summary.md,junit.xml,report.html}; do has "$(unwrapped <"$report")" "${words[@]}"; done
  touch fuse
  expect 1 trisafe hunt --subject ./once.so --family benign --size 1:6 --cases 200
  has "$out" "${words[@]}"
}

# bats test_tags=quick
@test "a server's reason for giving up is in the verdict" {
  link_faulty_server
  expect 2 trisafe gate --family benign --size 6:8 --cases 60 --out run \
    --subject 'exec:FAULT=stops ./server 2>log$$; if grep -q STOP log$$; then echo out of licences >&2; exit 97; fi'
  has "$out" "cases were lost" "exit status 97; it printed: out of licences"
  expect 2 trisafe report run --out again
  cmp {run,again}/summary.json
}

# bats test_tags=quick
@test "a verdict names the known faults that it did not try" {
  expect 0 trisafe gate --subject trisafe --family benign,corpus --cases 10 --out run
  has "$out" "The known fault index-overflow was not tried" --large
  subject_holds run '.not_tried == ["index-overflow"]'
  for report in run/{summary.md,junit.xml,report.html}; do has "$(<"$report")" "index-overflow was not tried"; done
  expect 0 trisafe gate --subject trisafe --routine zlatbs --family benign --cases 10
  has "$out" "not tried on their corpus cases: dropped-subdiagonal, read-past-scaled-x."
  lacks "$out" index-overflow
}

@test "a build that states no version does not get that of its helpers, but keeps its baseline" {
  cc -w -shared -fPIC "$SOURCE/suites/tests/fakes/c_port.c" -I"$SOURCE/solver/include" -o mine.so -Wl,--no-as-needed \
    -L"$BUILD/lib" -ltrisafe "$SYSTEM/lapack/liblapack.so.3" "-Wl,-rpath,$BUILD/lib:$SYSTEM/lapack:$SYSTEM/blas"
  gate=(trisafe gate --subject ./mine.so --size 0:4 --cases 200 --baseline known/ --out run --overwrite)
  expect 0 "${gate[@]}" --update-baseline
  holds known/LAPACK-3-*.json '.recorded_with | startswith("LAPACK 3.")'
  expect 0 "${gate[@]}"
  same "$err" ""
  has "$out" "mine.so: version unknown" "$PWD/mine.so"
  lacks "$out$(cat run/{summary.md,summary.json,report.html,junit.xml})" "LAPACK 3."
}
