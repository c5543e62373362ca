# Wrong libraries that only the edge of overflow, a long chain, an angle, touching arrays, hundreds of columns or another
# workspace shows. A test in the tables is named after its fault in fakes/edge_faults.cpp or fakes/columns_faults.cpp.
load support

# caught_often ROUTINE FAMILY SYMPTOM [reproduce]: the family's part of a default gate shows it on four cases or more.
caught_often() {
  local fault=$BATS_TEST_DESCRIPTION library=libspace_faults.so file
  [[ $1 != dlatrs3 ]] || library=libcolumns.so
  local judged=(--subject "$BUILD/lib/$library,env=FAULT=$fault")
  gate_family 1 "$1" "$2" documented "${judged[@]}"
  subject_holds run "[.findings[] | select(.symptom == \"${3#*/}\" and .cause == \"new\") | .count] | add >= 4"
  file=$(last_finding run "$3")
  expect 1 trisafe replay "${judged[@]}" "$file"
  has "$out" "$3"
  (($# == 3)) || FAULT=$fault reproduced "$BUILD/lib/$library" "$DROP_IN" "$file" --no-shrink
}

@test "the gate finds the growth bound of netlib understated, without its corpus" {
  for routine in zlatps zlatrs zlatbs; do
    gate_family 1 $routine long-tight-edge documented --subject netlib --no-corpus
    subject_holds run '[.findings[] | select(.cause == "growth-understated") | .count] | add >= 4'
    lacks " $(causes run) " " new "
  done
}

@test "touching-counts-as-overlap" { caught_often dlatps benign arguments/legal-refused reproduce; }
@test "short-workspace-drops-a-column" { caught_often dlatrs3 edge-pairs residual/wrong-solution reproduce; }

# bats file_tags=long
@test "a bound by moduli, and a routine that takes any workspace, are right" {
  for family in tight-edge long-tight-edge; do
    gate_family 0 clatbs $family documented --subject "$SPACE_FAULTY"bound-by-moduli
  done
  gate_family 0 dlatrs3 edge-pairs strict --subject "$COLUMNS_FAULTY"takes-any-workspace
}

@test "solution-limit-doubled" { caught_often dlatbs everyday-edge finite/x-not-finite; }
@test "product-limit-doubled" { caught_often slatbs everyday-edge finite/x-not-finite; }
@test "sum-by-sixteen-terms" { caught_often dlatps everyday-edge finite/x-not-finite; }
@test "entries-by-larger-part" { caught_often zlatbs long-tight-edge finite/x-not-finite; }
@test "bound-loses-a-tenth" { caught_often dlatbs long-tight-edge finite/x-not-finite; }
@test "second-half-starts-afresh" { caught_often dlatbs slow-decay residual/wrong-solution; }
@test "unit-by-sum-of-parts" { caught_often clatrs special-sizes residual/wrong-solution; }
@test "ends-x-with-a-zero-if-it-can" { caught_often clatrs benign memory/matrix-changed reproduce; }
@test "least-workspace-overruns" { caught_often dlatrs3 edge-pairs memory/stray-access reproduce; }
@test "column-in-eight-bits" { caught_often dlatrs3 many-columns residual/wrong-solution; }
@test "scales-for-1024-columns" { caught_often dlatrs3 many-columns residual/wrong-solution; }
@test "products-from-256-by-64" { caught_often dlatrs3 many-columns residual/wrong-solution; }

# On input with a NaN, libFLAME's complex routines read a variable that they have not set.
@test "what a routine finds on its stack is not taken for an unreferenced entry" {
  is_gone flame || expect 0 trisafe gate --subject flame --routine zlatrs,zlatbs --family non-finite --size 2:6 --cases 8000
}
