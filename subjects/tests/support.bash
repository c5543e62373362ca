# Subjects that are programs, for the tests.
load ../../suites/tests/support

# The folder that is installed as share/trisafe/subject.
export SERVERS=$BUILD/share/trisafe/subject
export PYTHONPATH=$SERVERS PYTHONDONTWRITEBYTECODE=1
STATIC_NETLIB=("$SYSTEM/lapack/liblapack.a" "$SYSTEM/blas/libblas.a" -lgfortran -lm)

# link_server LINKER_ARGUMENT...: makes ./server of server.c, which the build has compiled.
link_server() { cc "$BUILD/lib/libsubject_server.a" "$@" -o server; }

link_faulty_server() { link_server -Wl,--no-as-needed,--allow-shlib-undefined "$BUILD/lib/libfaulty.so"; }

# same_as_loaded SUBJECT [GATE OPTION]...: ./server must get the records of that library, which hold each case's ending,
# symptoms, causes and errors. Only the loaded library meets a second thread.
same_as_loaded() {
  local gate=(trisafe gate --contract strict --jobs 1 --overwrite "${@:2}")
  expect 1 "${gate[@]}" --subject "$1" --out loaded
  expect 1 "${gate[@]}" --subject exec:./server --out served
  # Last words differ with the way of calling, and a batch that has any is of version 3.
  local without_last_words='/^said\t/d; s/^trisafe-records\t3\t/trisafe-records\t2\t/'
  sed "$without_last_words; s/concurrent-wrong //" loaded/records/* >loaded.tsv
  sed "$without_last_words" served/records/* | diff loaded.tsv -
}
