# Behind server.c, a fault is pinned on the cases that show it when the library is loaded.
# A test is named after its fault in suites/tests/fakes.
load support

pinned_as_when_loaded() {
  link_faulty_server
  same_as_loaded "$BUILD/lib/libfaulty.so" --env "FAULT=$BATS_TEST_DESCRIPTION" --no-corpus --size 0:9 --cases 300
}

@test "xerbla-never" { pinned_as_when_loaded; }

# bats file_tags=long
@test "abort-if-singular" { pinned_as_when_loaded; }
@test "writes-unit-diagonal" { pinned_as_when_loaded; }
@test "writes-past-cnorm" { pinned_as_when_loaded; }
@test "aligned-odd-tail" { pinned_as_when_loaded; }
@test "xerbla-other-name" { pinned_as_when_loaded; }
@test "stops" { pinned_as_when_loaded; }
@test "reads-past-matrix" { pinned_as_when_loaded; }
@test "reads-before-x" { pinned_as_when_loaded; }
@test "peeks-at-unit-diagonal" { pinned_as_when_loaded; }
@test "empty-leaves-scale" { pinned_as_when_loaded; }
@test "borrows-the-matrix" { pinned_as_when_loaded; }
@test "capitalises-an-option" { pinned_as_when_loaded; }
@test "counts-down-n" { pinned_as_when_loaded; }
@test "reads-eight-bytes-of-n" { pinned_as_when_loaded; }
@test "refuses-words" { pinned_as_when_loaded; }
@test "leaves-flush-to-zero" { pinned_as_when_loaded; }
@test "resets-rounding" { pinned_as_when_loaded; }
@test "trusts-overflow-flag" { pinned_as_when_loaded; }
@test "unused-nan" { pinned_as_when_loaded; }
@test "own-xerbla-miscounts" { pinned_as_when_loaded; }
@test "stale-after-three" { pinned_as_when_loaded; }

@test "faults that need joined arrays" {
  link_server -Wl,--no-as-needed,--allow-shlib-undefined "$BUILD/lib/libspace_faults.so"
  for fault in touching-counts-as-overlap ends-x-with-a-zero-if-it-can; do
    same_as_loaded "$BUILD/lib/libspace_faults.so" --env FAULT=$fault --routine clatrs --family benign --cases 500
  done
}

@test "faults of the workspace" {
  link_server -Wl,--no-as-needed,--allow-shlib-undefined "$BUILD/lib/libcolumns.so"
  for fault in size-not-left least-workspace-overruns short-workspace-drops-a-column; do
    same_as_loaded "$BUILD/lib/libcolumns.so" --env FAULT=$fault --routine dlatrs3 --family benign --size 4:20 --cases 40
  done
}
