# A subject that was built for a coverage tool gets its counters from a gate, however its processes end.
load support

# Each marked line runs just before one way of ending, or never.
setup() {
  enter_scratch_folder
  cat >counted.c <<'END'
#include <stdlib.h>
#include <trisafe/trisafe.h>
static volatile int mark, *nowhere;
static void end(int n) {
  if (n == 4) *nowhere = 0;
  if (n == 5) abort();
  while (n == 6) continue;
}
void dlatps_(char* uplo, char* trans, char* diag, char* normin, int* n, double* a, double* x, double* s, double* cnorm,
             int* info) {
  *info = trisafe_dlatps(*uplo, *trans, *diag, *normin, *n, a, x, s, cnorm);
  switch (*n) {
    case 2:
      mark = 2; /* returns */
      break;
    case 4:
      mark = 4; /* crashes */
      break;
    case 5:
      mark = 5; /* aborts */
      break;
    case 6:
      mark = 6; /* hangs */
      break;
    case 7:
      mark = 7; /* never */
  }
  end(*n);
}
END
  build=(counted.c "-I$SOURCE/solver/include" "$BUILD/lib/libtrisafe.so" "-Wl,-rpath,$BUILD/lib")
}

# gate_each_ending SUBJECT
gate_each_ending() {
  local gate=(trisafe gate --subject "$1" --routine dlatps --family benign --no-shrink --timeout 0.2 --out run --overwrite)
  expect 0 "${gate[@]}" --size 2:2 --cases 200
  has "$out" "built for a coverage tool"
  expect 1 "${gate[@]}" --size 4:5 --cases 8
  has "$out" returns/crash
  expect 1 "${gate[@]}" --size 6:6 --cases 1
  has "$out" returns/hang
}

# marks PATTERN: the marks of the input's lines that match.
marks() { sed -n "/$1/s|.*/\* \(.*\) \*/|\1|p" | xargs; }

# bats file_tags=uninstrumented
@test "a library with the counters of GCC" {
  gcc --coverage -shared -fPIC -s "${build[@]}" -o counted.so
  gate_each_ending ./counted.so
  gcov -t ./*.gcda >lines
  same "$(marks '#####' <lines)" never
  same "$(marks '^ *[1-9]' <lines)" "returns crashes aborts hangs"
}

# bats file_tags=long,uninstrumented
@test "a server with the counters of GCC" {
  gcc --coverage "$SERVERS/server.c" "${build[@]}" -o server
  gate_each_ending exec:./server
  same "$(gcov -t ./*counted.gcda | marks '^ *[1-9]')" "returns crashes aborts hangs"
}

@test "a library behind a server, with the counters of Clang" {
  clang --coverage -shared -fPIC "${build[@]}" -o libcounted.so
  link_server -Wl,--no-as-needed "$PWD/libcounted.so"
  gate_each_ending exec:./server
  same "$(llvm-cov gcov -t ./*.gcda | marks '^ *[1-9]')" "returns crashes aborts hangs"
}

@test "a library with the profile of Clang" {
  clang -fprofile-instr-generate -fcoverage-mapping -shared -fPIC "${build[@]}" -o counted.so
  gate_each_ending ./counted.so
  llvm-profdata merge ./*.profraw -o profile
  same "$(llvm-cov show counted.so -instr-profile profile | marks '| *[1-9][0-9.k]*|')" "returns crashes aborts hangs"
}
