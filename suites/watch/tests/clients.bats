# Real programs on real libraries.
load support

# bats test_tags=quick
@test "the calls of a Fortran program and those of LAPACK are judged" {
  gfortran "$CLIENTS/estimate.f90" -o estimate "$SYSTEM/lapack/liblapack.so.3"
  watch_unchanged ./estimate
  matches "$err" "clatps +ctpcon_ in liblapack" "clatps +MAIN__ in estimate +liblapack +1 +1 +0"
  has "$err" "judged (100%)" /lapack/liblapack.so.3 SCALES RESIDUALS
  holds run/summary.json '.outcome == "pass"'
}

@test "solve and eig of SciPy are judged with the norms that LAPACK passes" {
  unset LD_LIBRARY_PATH
  watch_unchanged "$PYTHON" "$CLIENTS/with_scipy.py"
  matches "$err" "dlatrs +dgecon_" "zlatrs +zgecon_" "zlatrs +ztrevc3_ in [^ ]+ +[^ ]+ +118 +118 +0"
  subject_holds run '.total.undecided == 0'
}

# bats test_tags=quick
@test "threads and child processes are followed" {
  watch 0 --all -- sh -c 'watched_client threads 2000 6 1 1; watched_client loop 7 3 1 1'
  has "$err" "10,007 calls, 10,007 judged (100%)"
}

@test "the estimate for the Laplacian is a fault of zlatbs" {
  watch 1 --verbose --out run -- "$PYTHON" "$CLIENTS/laplacian.py" liblapack.so.3
  shown=$err
  same "$out" 0.2503
  matches "$shown" "zlatbs +zpbcon_ in liblapack" "dropped-subdiagonal: " "hold your program's data"
  subject_holds run '.findings[0] | .routine == "zlatbs" and .cause == "dropped-subdiagonal"'
  has "$(<run/junit.xml)" '<failure message="dropped-subdiagonal'
  for page in run/{summary.md,report.html}; do has "$(<"$page")" zpbcon; done

  expect 1 bash -c "$(sed -n 's/^ *replay //p' <<<"$shown")"
  has "$out" wrong-solution
  file=run/$(subject run '.findings[0].case_file')
  expect 0 trisafe shrink --out small.json "$file"
  holds small.json '(.n | numbers) < 1000 and .cause == "dropped-subdiagonal"'
  expect 0 trisafe reproduce --no-shrink "$file"
  same "$err" ""
}

@test "every column of xLATRS3 is judged, and a query is no call" {
  watch_unchanged "$PYTHON" "$CLIENTS/columns.py" 1
  has "$err" dlatrs3
  subject_holds run '.routines.dlatrs3.judged == 1'
  watch 1 --out wrong -- "$PYTHON" "$CLIENTS/columns.py" 971
  has "$err" block-scale-dropped
  holds wrong/findings/*-dlatrs3-wrong-solution.json '.column == 3'
  expect 1 trisafe replay --subject netlib wrong/findings/*dlatrs3*.json
}
