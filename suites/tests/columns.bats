# xLATRS3 through the whole program.
load support

# write_case FIELDS: case.json, with what the cases here have in common. The fields are an object in jq's language.
write_case() {
  jq -n '{format: "trisafe-case", version: 3, routine: "dlatrs3", uplo: "U", trans: "N", diag: "N", normin: "N",
          column: 1, workspace: "exact"} + '"$1"' | .ld = .n | .ldx = .n' >case.json
}

# bats test_tags=long
@test "zeros are an answer where no scale would do" {
  cases=(--routine dlatrs3 --size 0:20 --cases 4000 --out run --overwrite)
  expect 0 trisafe gate "${cases[@]}" --subject "$COLUMNS_FAULTY"gives-up-at-the-edge
  write_case '{diag: "U", n: 3, nrhs: 1, a: [[1, 2, "0x1p+1000"], [2, 3, "0x1p+1000"]], b: [0, 0, "0x1p+1000"]} | del(.column)'
  expect 0 trisafe replay case.json --routine dlatrs3 --subject "$COLUMNS_FAULTY"gives-up-at-the-edge
  has "$out" "s = 0, x(1) = 0, x(2) = 0, x(3) = 0"
  expect 0 trisafe gate --contract strict "${cases[@]}" --subject "$COLUMNS_FAULTY"none
}

# bats test_tags=long
@test "the columns of X lie further apart than 32 bits reach" {
  gate=(trisafe gate --routine dlatrs3 --no-corpus --family far-columns --out run --overwrite)
  expect 0 "${gate[@]}" --subject "$COLUMNS_FAULTY"none
  expect 1 "${gate[@]}" --fail-fast --subject "$COLUMNS_FAULTY"ldx-in-32-bits
  findings=(run/findings/*.json)
  FAULT=ldx-in-32-bits reproduced "$BUILD/lib/libcolumns.so" "$DROP_IN" "${findings[0]}" --no-shrink
}

@test "the time limit grows with the columns" {
  replay_columns() {
    write_case '{diag: "U", n: 500, nrhs: '"$2"', a: [], b: {fill: "1", except: []}} | .other_b = [.b + (range(.nrhs - 1) | {})]'
    expect "$1" trisafe replay case.json --timeout 0.05 --routine dlatrs3 --subject "$COLUMNS_FAULTY"slow-at-order-500
  }
  replay_columns 1 2
  has "$out" returns/hang
  replay_columns 0 129
}

# bats test_tags=long
@test "the gate finds and labels the faults of netlib" {
  expect 1 trisafe gate --subject netlib --routine dlatrs3 --no-corpus --cases 12000 --out run
  subject_holds run 'all(.findings[]; has("cause"))'
  has " $(causes run) " " block-"{norms,scale-dropped,norms-overwritten,scales-unequal}" " " update-scale-underflow " \
    " wrong-column-cleared "
  lacks " $(causes run) " " new "
}

@test "a huge pivot is labelled though another block is scaled" {
  write_case '{routine: "zlatrs3", n: 33, nrhs: 2,
    a: [[33, 33, ["0x1p+997", "0x1.fffffffffffffp+1023"]],
        (range(1; 33) | [., ., [if . == 20 then "0x1p+1023" else "1" end, "0"]])],
    b: {fill: ["0", "0"], except: [[20, ["0x1p+969", "0"]], [33, ["0x1p+928", "0"]]]},
    other_b: [{fill: ["0", "0"], except: []}]}'
  expect 1 trisafe replay --subject netlib case.json
  has "$out" "s = 2^-1," huge-pivot
  lacks "$out" NEW
}

# bats test_tags=quick
@test "three small systems are wrong in netlib and right in ours" {
  # replay UPLO ORDER ENTRIES ROW WORDS: A is I but for the entries. b is 1 in that row, and all ones in a second column.
  replay() {
    write_case "{uplo: \"$1\", n: $2, nrhs: 2, a: ($3 + [range(1; $2 + 1) | [., ., 1]] | unique_by(.[:2])),
                 b: [range(1; $2 + 1) | if . == $4 then 1 else 0 end], other_b: [[range($2) | 1]]}"
    expect 1 trisafe replay --contract strict --subject netlib case.json
    has "$out" "$5"
    expect 0 trisafe replay --contract strict --subject trisafe --subject "$DROP_IN" case.json
  }
  # The residual is small beside the norm of this matrix, so it takes a strict clause to see it.
  replay U 2 '[[1, 2, "0x1p+971"]]' 1 "x(1) = 2, x(2) = 0  [FAIL"
  replay L 33 '[[1, 1, 0], [32, 1, "0x1p+253"], [33, 32, "0x1p+771"]]' 0 block-norms-overwritten
  replay L 33 '[[27, 27, "0x1p-492"], [29, 29, "0x1p-583"], [30, 30, "0x1p-699"], [33, 33, "0x1p-272"],
                [29, 27, 1], [30, 29, 1], [33, 30, 1]]' 27 block-scales-unequal
}

# bats test_tags=long
@test "all takes it where a library has it, and misses it nowhere" {
  gate=(trisafe gate --family benign --cases 320 --out run --overwrite)
  expect 0 "${gate[@]}" --routine all --subject trisafe
  has "$out" zlatrs3
  expect 0 "${gate[@]}" --routine all --subject trisafe-classic
  lacks "$out" latrs3
  expect 2 "${gate[@]}" --routine dlatrs,dlatrs3 --subject trisafe-classic
  expect 0 trisafe audit --family benign --cases 320 --routine all --subject trisafe --subject trisafe-classic --out both
  lacks "$out" "It lacks"
}

@test "a huge column is no everyday input" {
  expect 0 trisafe gate --subject netlib --routine dlatrs3 --family laplacian-1d --size 33:70 --cases 60 \
    --baseline all.json --update-baseline --out run
  subject_holds run '.findings | length > 0 and all(.everyday | not)'
}

# bats test_tags=long
@test "both drop-ins keep the strict contract" {
  for drop_in in "$BUILD"/lib/libtrisafe_lapack{,64}.so; do
    expect 0 trisafe gate --subject "$drop_in" --routine latrs3 --contract strict --size 0:40 --cases 800 --out run --overwrite
  done
}

# bats test_tags=long
@test "a program gets the verdicts of the loaded library" {
  cc "$SOURCE/subjects/servers/server.c" -Wl,--no-as-needed "$BUILD/lib/libcolumns.so" -o server
  gate=(trisafe gate --overwrite --routine dlatrs3 --family benign,tiny-pivots,huge-solution,illegal-arguments --cases 300)
  for fault in none query-solves query-answered-in-lwork query-changes-rounding workspace-one-short asks-too-little \
    scales-between-columns one-scale-for-all; do
    if [[ $fault == none ]]; then verdict=0; else verdict=1; fi
    expect $verdict "${gate[@]}" --out loaded --subject "$COLUMNS_FAULTY$fault"
    expect $verdict "${gate[@]}" --out served --subject "exec:env FAULT=$fault ./server"
    subject_holds served ".total.documented == $(subject loaded .total.documented)"
  done
}
