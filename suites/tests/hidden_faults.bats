# Wrong libraries that only a large size, a pair of ordinary things, or a further way of calling shows.
# The tests in the table at the end are named after their faults in fakes/space_faults.cpp.
load support

# caught ROUTINE FAMILY CONTRACT SYMPTOM [reproduce]: one of each kind is reproduced, since that takes a second.
caught() {
  local fault=$BATS_TEST_DESCRIPTION file
  gate_family 1 "$1" "$2" "$3" --fail-fast --subject "$SPACE_FAULTY$fault"
  has "$out" "$4"
  file=$(last_finding run "$4")
  expect 1 trisafe replay --contract "$3" --subject "$SPACE_FAULTY$fault" "$file"
  has "$out" "$4"
  (($# == 4)) || FAULT=$fault reproduced "$BUILD/lib/libspace_faults.so" "$DROP_IN" "$file" --subject "$SPACE_FAULTY$fault"
}

# bats test_tags=long
@test "a library that keeps or frees its workspaces has no leak" {
  for habit in keeps-some-workspaces frees-its-workspace; do
    gate_family 0 dlatbs mixtures strict --subject "$SPACE_FAULTY$habit"
  done
}

@test "a leak and a shared buffer are no breach of the manual" {
  for habit in leaks-from-256 buffer-from-256; do
    gate_family 0 slatps far-columns documented --subject "$SPACE_FAULTY$habit"
  done
}

# bats test_tags=long
@test "a real OpenMP split gets two threads unless the user says one" {
  cat >split.c <<'END'
#include <omp.h>
#include <trisafe/trisafe.h>
void dlatps_(char* uplo, char* trans, char* diag, char* normin, int* n, double* a, double* x, double* s, double* cnorm,
             int* info) {
  *info = trisafe_dlatps(*uplo, *trans, *diag, *normin, *n, a, x, s, cnorm);
  if (*n < 64) return;
  for (int i = 0; i < *n; i++) x[i] = -x[i];
#pragma omp parallel
  for (int each = *n / omp_get_num_threads(), k = 0; k < each + REST; k++) x[omp_get_thread_num() * each + k] *= -1;
}
END
  link=(-shared -fPIC -fopenmp "-I$SOURCE/solver/include" split.c "$BUILD/lib/libtrisafe.so" "-Wl,-rpath,$BUILD/lib")
  gcc -DREST=0 "${link[@]}" -o wrong.so
  gcc '-DREST=(omp_get_thread_num() + 1 == omp_get_num_threads()) * (*n % omp_get_num_threads())' "${link[@]}" -o right.so
  gate_family 0 dlatps far-columns documented --subject right.so
  gate_family 0 dlatps far-columns documented --subject wrong.so --env OMP_NUM_THREADS=1
  gate_family 1 dlatps far-columns documented --subject wrong.so
  has "$out" "two BLAS and OpenMP threads"
  holds run/findings/*-wrong-solution.json '.version == 3 and .calling == {two_threads: true}'
}

# bats test_tags=long
@test "crashes with two threads use up patience alike for any jobs" {
  gate=(trisafe gate --routine dlatps,slatps --family wide-bands,long-bands --patience 5 --subject "$SPACE_FAULTY"threads-crash)
  expect 1 "${gate[@]}" --jobs 1 --out one
  expect 1 "${gate[@]}" --jobs 3 --out three
  subject_holds one '.total.documented == 5'
  cmp {one,three}/summary.json
}

# bats test_tags=uninstrumented
@test "far columns are reported as not checked where there is no address space" {
  ulimit -v 4000000
  expect 0 trisafe gate --subject trisafe --routine dlatrs,latrs3 --family far-columns,benign --cases 1000 --jobs 1 --out run
  has "$out" "not checked: the system refused the address space"
}

# bats test_tags=uninstrumented
@test "an audit of long bands needs no room for their whole triangles" {
  ulimit -v 4000000
  expect 0 trisafe audit --subject trisafe --routine slatbs --family long-bands --out run
}

# bats test_tags=long
@test "the gate finds what huge given norms do to netlib" {
  gate_family 1 clatps huge-given-norms documented --subject netlib
  has "$(subject run .findings)" wrong-solution empty-answer wrong-null-vector zero-vector
}

@test "unsigned-offsets" { caught zlatbs far-columns documented residual/wrong-solution reproduce; }
@test "empty-takes-lda-0" { caught dlatrs argument-limits documented arguments/illegal-accepted reproduce; }

# Under a sanitizer, only the heap is measured.
# bats file_tags=long,uninstrumented
@test "leaks-pages" { caught dlatps mixtures strict leaks/memory-grows reproduce; }

# bats file_tags=long
@test "empty-skips-normin" { caught clatps argument-limits documented arguments/illegal-accepted; }
@test "empty-takes-negative-kd" { caught slatbs argument-limits documented arguments/illegal-accepted; }
@test "negative-lda-wraps" { caught clatrs argument-limits documented arguments/illegal-accepted; }
@test "empty-refuses-largest-ldab" { caught dlatbs argument-limits documented arguments/legal-refused; }
@test "infinite-norm-aborts" { caught zlatrs mixtures documented returns/crash; }
@test "ring-of-256" { caught dlatbs wide-bands documented residual/wrong-solution reproduce; }
@test "ring-of-512-transposed" { caught clatbs wide-bands documented residual/wrong-solution; }
@test "ring-of-1024" { caught slatbs wide-bands documented residual/wrong-solution; }
@test "chunks-of-2048" { caught dlatbs large-orders documented residual/wrong-solution; }
@test "chunks-of-65536-untransposed" { caught slatbs long-bands documented residual/wrong-solution; }
@test "chunks-of-10000-short-halo" { caught dlatbs long-bands documented residual/wrong-solution; }
@test "offsets-of-32-bits" { caught dlatrs far-columns documented returns/crash reproduce; }
@test "byte-offsets-upper-conjugate" { caught clatrs far-columns documented returns/crash; }
@test "copies-twice-the-order" { caught slatrs mixtures documented residual/wrong-solution; }
@test "round-leading-dimension" { caught slatrs pairs documented residual/wrong-solution; }
@test "order-one-ignores-ldab" { caught zlatbs argument-limits documented arguments/illegal-accepted; }
@test "takes-h-for-c" { caught zlatps argument-limits documented arguments/illegal-accepted; }
@test "split-drops-last-row" { caught clatps far-columns documented residual/wrong-solution reproduce; }
@test "threads-from-2000" { caught slatps large-orders documented residual/wrong-solution; }
@test "threads-crash" { caught dlatps long-bands documented returns/crash reproduce; }
@test "corner-from-1500" { caught slatps large-orders documented residual/wrong-solution; }
@test "beyond-4096" { caught slatrs large-orders documented residual/wrong-solution; }
@test "buffer-from-256" { caught clatps long-bands strict threads/concurrent-wrong; }
@test "buffer-from-256-upper-transposed" { caught dlatrs long-bands strict threads/concurrent-wrong; }
@test "buffer-from-2048" { caught slatbs large-orders strict threads/concurrent-wrong; }
@test "leaks-if-singular" { caught dlatrs zero-pivots strict leaks/memory-grows; }
@test "leaks-if-refused" { caught zlatbs illegal-arguments strict leaks/memory-grows reproduce; }
@test "leaks-from-256" { caught slatps far-columns strict leaks/memory-grows; }
@test "leaks-now-and-then" { caught slatrs benign strict leaks/memory-grows; }
@test "trusts-scaled-norms" { caught clatps huge-norm-growth documented finite/x-not-finite reproduce; }
@test "small-c-from-256" { caught clatbs pairs documented residual/wrong-solution; }
@test "small-y-with-wide-band" { caught slatbs pairs documented cnorm/given-norm-changed; }
@test "largest-entry-norms-from-64" { caught slatbs pairs documented residual/wrong-solution; }
@test "huge-norm-from-2048" { caught slatbs pairs documented returns/crash; }
@test "misaligned-from-2048" { caught clatbs large-orders documented residual/wrong-solution; }
