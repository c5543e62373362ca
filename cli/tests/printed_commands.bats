# Every command that trisafe prints runs as printed.
load ../../subjects/tests/support

# printed COMMAND [TEXT]: the first command of that name in the text, or else in the last output.
printed() { grep -m 1 -o "[^ ]*trisafe $1 .*" <<<"${2:-$out}" || echo false; }

# bats test_tags=quick
@test "they hold a program, its settings and its time limit, whatever the paths" {
  link_faulty_server
  cat >'my port' <<'END'
#!/bin/sh
[ "$OPTS" = '-a "b",ftz' ] && FAULT=zeros exec ./server
END
  chmod +x 'my port'
  subject=(--subject "exec:'./my port'" --env 'OPTS=-a "b",ftz' --timeout 7 --family benign --cases 9)
  for folder in '[1,2]' "-it's here"; do
    expect 1 trisafe gate "${subject[@]}" "--out=$folder"
    report=$out
    has "$(printed replay)" "--timeout 7"
    expect 1 bash -c "$(printed replay)"
    has "$out" zero-solution
    expect 0 bash -c "$(printed reproduce "$report") --out bug --overwrite"
    expect 1 bash -c "$(printed replay)"
    expect 1 env -C bug bash -c "$(printed replay "$(<bug/bug-report.md)")"
    has "$out" zero-solution
  done
}

@test "the command that resumes names a subject that is a program" {
  link_faulty_server
  # The port interrupts trisafe once the run has begun.
  cat >port.sh <<'END'
if [ -e run/host.json ] && mkdir interrupted; then kill "$(cat pid)"; fi
exec ./server
END
  expect 143 sh -c 'echo $$ >pid; exec "$@"' - trisafe gate --subject 'exec:sh port.sh' --env 'OPTS=-a -b' --family benign \
    --cases 50 --out run
  expect 0 bash -c "$(printed gate "$err")"
  subject_holds run '.total.judged == 50'
}

# The sanitizers' runtime cannot be loaded behind the C library.
# bats test_tags=uninstrumented
@test "a reproducer finds what its library needs, from a folder of its own" {
  mkdir 'my build' helpers
  cp "$BUILD/lib/librenamed.so" 'my build/libbeside.so'
  cc -shared -fPIC -x c - -o helpers/libhelper.so <<<'void helper(void) {}'
  cc -shared -fPIC -x c - -o libextra.so <<<'void extra(void) {}'
  cc -shared -fPIC -x c - -o 'my build/front.so' -L'my build' -Lhelpers -lbeside -lhelper '-Wl,-rpath,$ORIGIN' <<'END'
void acme_clatps(), helper(void), extra(void);
void clatps_(void* a, void* b, void* c, void* d, void* e, void* f, void* g, void* h, void* i, void* j) {
  helper(), extra(), acme_clatps(a, b, c, d, e, f, g, h, i, j);
}
END
  expect 1 trisafe gate --subject 'my build/front.so' --env LD_LIBRARY_PATH=helpers --env LD_PRELOAD=./libextra.so \
    --env FAULT=zeros --family benign --cases 9 --out run
  expect 0 bash -c "$(printed reproduce)"
  expect 1 bash -c "${out#*To run it: }"
  has "$out" FAULT:
}

@test "a terminal gets the path of a trisafe that PATH does not lead to" {
  at_terminal() { script -qec "$BUILD/bin/trisafe gate --subject ${FAULTY}zeros --family benign --cases 9" /dev/null; }
  expect 1 at_terminal
  has "$out" "replay trisafe replay "
  PATH=/usr/bin:/bin expect 1 at_terminal
  has "$out" "replay $(realpath "$BUILD/bin/trisafe") replay "
}
