# What is shipped for the other end: server.c and the examples, with real subjects behind them.
load support

# bats test_tags=long
@test "the static netlib of Debian gets the verdicts of the loaded one on every case" {
  # Not every processor has libquadmath.
  mapfile -t quadmath < <(cc -print-file-name=libquadmath.a | grep /)
  link_server -static -Wl,-u,{s,d,c,z}latrs3_ "${STATIC_NETLIB[@]}" "${quadmath[@]}"
  same_as_loaded netlib --routine all --size 0:24 --cases 3000
  subject_holds served '.clauses | (.finite | numbers) > 0 and .memory == 0 and .threads == "not checked"'
}

# bats test_tags=long
@test "64-bit integers are found out" {
  link_server "$SYSTEM/lapack64/liblapack64.so.3" "-Wl,--disable-new-dtags,-rpath,$SYSTEM/lapack64:$SYSTEM/blas64"
  same_as_loaded netlib64 --routine zlatbs --size 0:12 --cases 1000
  holds served/campaign.json '.campaign.subjects[0].integer_bits == 64'
}

# bats test_tags=quick
@test "a baseline of the loaded library holds for the served one" {
  link_server "${STATIC_NETLIB[@]}"
  expect 0 trisafe gate --subject netlib --size 0:12 --cases 1500 --baseline known.json --update-baseline
  expect 0 trisafe gate --subject exec:./server --baseline known.json
  has "$out" "Not checked: part of state (registers-clobbered"
}

@test "a small archive needs its routines named, and says so" {
  gate=(trisafe gate --subject exec:./server --routine dlatrs --family benign --cases 50)
  cc -c "$SERVERS/row_major.c"
  ar rc libmine.a row_major.o
  link_server libmine.a
  refuses "no routine is linked; to take some" "${gate[@]}" --out none
  cc -std=c99 -pedantic -Wall -Werror -DNO_GUARDS -DNO_ARGUMENT_CHECKS -D'ROUTINES=X(dlatrs)' -D'VERSION="mine 2"' \
    "$SERVERS/server.c" libmine.a -o server
  expect 0 "${gate[@]}"
  has "$out" "mine 2" "part of memory (stray-access"
}

# The reader leaves after the greeting, as sshd does when trisafe has killed ssh. A server that goes on is stopped by
# the limit on its processor time, with another status.
@test "an endless loop ends once nobody reads the replies" {
  cc -c -x c - -o endless.o <<<'void dlatrs_(void) { for (;;); }'
  link_server endless.o
  expect 0 bash -c 'ulimit -t 20; echo call 1 dlatrs | ./server | sed /^ready/q; echo "status ${PIPESTATUS[1]}"'
  has "$out" $'ready\nstatus 97'
}

# bats test_tags=long
@test "odd but right libraries pass" {
  link_faulty_server
  for habit in chatty rounds-by-chance own-xerbla-stops; do
    FAULT=$habit expect 0 trisafe gate --subject exec:./server --size 0:8 --cases 600 --jobs 1
  done
}

# Both examples hold the same substitution, which is right until something needs scaling.
# bats test_tags=long
@test "the examples in C and Python pass benign systems and fail a gate" {
  cc -DNO_ARGUMENT_CHECKS "$SERVERS"/{server,row_major}.c -o server
  for command in ./server '$PYTHON "$SERVERS"/example.py'; do
    gate=(trisafe gate --subject "exec:$command" --routine dlatrs --size 0:12)
    expect 0 "${gate[@]}" --family benign --cases 200
    expect 1 "${gate[@]}" --cases 300 --fail-fast --no-corpus
    has "$out" x-not-finite
  done
  (($(wc -l <"$SERVERS/trisafe_subject.py") <= 60))
}

# bats test_tags=long
@test "JLAPACK is served by the Java example" {
  CLASSPATH=$(printf '%s:' /usr/share/java/{jlapack-*,f2jutil}.jar).
  export CLASSPATH
  javac -d . "$SERVERS"/*.java
  expect 0 trisafe gate --subject 'exec:java Example' --routine dlatrs --jobs 1 --size 0:12 --family benign --cases 500 --out run
  subject_holds run '.total.judged == 500'
  expect 1 trisafe replay --subject 'exec:java Example' "$CORPUS/dlatrs-scale-unwritten.json"
  has "$out" finite/scale-unwritten
}
