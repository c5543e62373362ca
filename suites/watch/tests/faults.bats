# What is kept, what is held against a library, and what is not.
load support

@test "a sample of many calls has the one answer that is not finite" {
  watch 1 --out run -- "${FRAGILE[@]}" watched_client loop 2000000 4 2000000 17
  has "$err" "2,000,000 calls" "are a sample" "NEW: Finite input gave a NaN"
  subject_holds run '.total | .documented == 1 and (.judged | numbers) < 60000'
  expect 0 trisafe shrink run/findings/libfragile-dlatrs-x-not-finite.json --subject "$BUILD/lib/libfragile.so"
}

@test "answers that are not finite are kept, however fast they come" {
  watch 1 --out run -- "${FRAGILE[@]}" watched_client loop 12000 2 1 17
  subject_holds run '.total.documented == 12000'
}

@test "a matrix too large to keep must still give a finite answer" {
  watch 1 -- "${FRAGILE[@]}" watched_client loop 1 2049 1 17
  has "$err" "too large to keep. That is a breach."
}

@test "a matrix too large to keep is judged on its first unknowns" {
  watch 0 -- watched_client loop 2 2049 1 1
  has "$err" "Too large to keep: 2." "2 judged on their first unknowns"
  watch 0 --all -- "$PYTHON" "$CLIENTS/large.py" right
  has "$err" "12 judged on their first unknowns"
  watch 1 --out run -- "$PYTHON" "$CLIENTS/large.py" wrong
  subject_holds run '.findings[0].cause == "dropped-subdiagonal"'
  expect 1 trisafe replay --subject netlib run/findings
}

# bats test_tags=quick
@test "the call that crashed is a finding, and those before it are kept" {
  watch 1 --out run -- "${FRAGILE[@]}" watched_client loop 9 5 6 13
  has "$err" "6 calls, 6 judged" returns/crash "died of signal 11"
  expect 1 trisafe replay --subject "$BUILD/lib/libfragile.so" run/findings/libfragile-dlatrs-crash.json
}

@test "a crash outside the sample, in a child, has its matrix" {
  watch 1 --out run -- sh -c '"$@"; true' sh "${FRAGILE[@]}" watched_client loop 300000 5 300000 13
  holds run/findings/libfragile-dlatrs-crash.json '(.a | length) == 9 and .normin == "Y"'
}

@test "what the program writes into the folder is kept" {
  for name in cases.csv summary.json campaign.json; do
    watch 2 --out $name.run -- sh -c "watched_client loop 3 5 3 1; echo mine >$name.run/$name"
    has "$err" "3 calls" "trisafe: $name.run/$name"
    echo mine | cmp - $name.run/$name
  done
}

@test "a crash that does not come back is kept, but blames nobody" {
  blames_nobody() {
    watch 2 --all --out run --overwrite -- "$@"
    has "$err" "A process ended inside dlatrs"
    lacks "$err" FAIL "--all judges"
    expect 0 trisafe replay --subject netlib run/findings/unconfirmed-1.json
  }
  blames_nobody "${FRAGILE[@]}" watched_client loop 3 5 3 19
  blames_nobody watched_client no-array
}

@test "a wrong answer that the caller brought about is neither a breach nor a pass" {
  excused_by() {
    watch 2 --out run --overwrite -- "${@:2}"
    has "$err" "$1"
    subject_holds run '.total | .documented == 0 and .undecided > 0'
  }
  excused_by "CNORM that is too small" watched_client small-norms
  excused_by "flush-to-zero or another rounding" watched_client flush-to-zero
  excused_by "another thread" "${FRAGILE[@]}" watched_client threads 1 3 1 23
}

@test "a fault in a thread counts if it comes back alone" {
  watch 1 --verbose -- "${FRAGILE[@]}" watched_client threads 50 100 1 17
  has "$err" "on 250 of 250 judged calls"
}

@test "an illegal call is passed on and counted" {
  watch 0 -- watched_client illegal
  same "$out" -4
  has "$err" "2 calls, 1 judged (50%)" "1 with an illegal argument"
}

@test "the example that is shown is shrunk, and the case file keeps the program's call" {
  unset COLUMNS
  watch 1 --out run -- "$PYTHON" "$CLIENTS/laplacian.py" liblapack.so.3
  has "$err" "A = [" "shrunk from the program's own call" "docs/faults.md#dropped-subdiagonal"
  same "$(grep -v 'trisafe [a-z]* \|/' <<<"$err" | awk 'length > 100')" ""
  holds run/findings/*-zlatbs-wrong-solution.json '.n >= 100'
  holds run/examples/*-zlatbs-wrong-solution.json '.n == 2'
}
