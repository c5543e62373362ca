# `bench` runs its grids and names their cells. No test looks at a time.
load ../../tests/support

# bats test_tags=quick
@test "the default grid has every kind of system" {
  expect 0 trisafe bench --size 8 --rounds 1 --routine slatrs --subject trisafe
  matches "$out" {well-conditioned,"needs scaling",tiny,huge,"graded "{rows,columns},decaying,"unit vector",singular}" +8 "
  matches "$out" {"random exponents","rapid "{growth,decay},alternating,{rows,pivots}" scaled at random"}" +8 "
  has "$out" "one read of A"
  lacks "$out" "extended range"
}

@test "it shows every cell of an order on request" {
  expect 0 trisafe bench --size 8 --rounds 1 --cells --routine zlatps
  has "$out" "openblas ztpsv" "one read of AP" "geometric mean"
  matches "$out" "needs scaling +LCY +8"
}

@test "subjects take turns on the same memory" {
  # Each subject signs a corner of the other triangle, and says so if it finds another's mark there.
  cat >signing.c <<'END'
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
void dlatrs_(char* uplo, char* trans, char* diag, char* normin, int* n, double* a, int* lda, double* x, double* scale,
             double* cnorm, int* info) {
  static int told;
  static void (*solve)();
  if (!solve) solve = dlsym(dlopen(LAPACK, RTLD_NOW), "dlatrs_");
  solve(uplo, trans, diag, normin, n, a, lda, x, scale, cnorm, info, 1L, 1L, 1L, 1L);
  if (*n != 30 || *uplo != 'U') return;
  if (a[29] != 0 && a[29] != MARK && !told++) fclose(fopen(getenv("SEEN"), "w"));
  a[29] = MARK;
}
END
  for k in 1 2; do cc -std=gnu99 -shared -fPIC -DMARK=$k "-DLAPACK=\"$SYSTEM/lapack/liblapack.so.3\"" signing.c -o $k.so; done
  bench=(trisafe bench --routine dlatrs --size 30 --rounds 1 --system tiny --integer-bits 32
    --subject "./1.so,env=SEEN=$PWD/first" --subject "./2.so,env=SEEN=$PWD/second")
  "${bench[@]}"
  rm first second
  "${bench[@]}" <&-
  rm first second
}

@test "bands are narrow and wide" {
  expect 0 trisafe bench --size 500 --rounds 1 --routine dlatbs --system needs-scaling --subject trisafe --subject openblas
  matches "$out" "openblas dtbsv" "needs scaling +500/"{1,128}" "
  expect 0 trisafe bench --size 30 --rounds 1 --routine zlatbs --extended --bandwidth 9 --subject trisafe
  matches "$out" "extended range +30/9 "
  expect 0 trisafe bench --size 30 --rounds 1 --routine dlatrs --system random --system rapid
  matches "$out" {"random exponents","rapid growth","rapid decay"}" +30 "
  refuses "no system 'round'" trisafe bench --system round
  refuses double-precision trisafe bench --extended --routine slatbs
}

@test "callers give the same results with either solve" {
  expect 0 trisafe bench --callers --size 30 --rounds 1
  matches "$out" {sgecon,dpocon,ctrcon,ztrevc3,sppcon,dtpcon}" +30 " {cgbcon,zpbcon,stbcon}" +30/16 "
  has "$out" "with trisafe"
  lacks "$out" without.
  expect 0 trisafe bench --callers --size 30 --rounds 1 --routine zlatrs --subject netlib64
  has "$out" zgecon
  refuses "takes a LAPACK" trisafe bench --callers --subject trisafe
}

@test "xLATRS3 is timed beside xTRSM and a loop" {
  expect 0 trisafe bench --routine zlatrs3 --size 20:20 --columns 9 --rounds 1
  has "$out" 20x9 "openblas ztrsm" "loop of zlatrs"
}

@test "it takes every target that this machine runs, and no other" {
  bench=(trisafe bench --size 8 --rounds 1 --system tiny)
  targets=$(trisafe list targets | tail -n +2)
  for target in ${targets:?}; do expect 0 "${bench[@]}" --subject "trisafe,target=$target"; done
  refuses "cannot run the target" "${bench[@]}" --subject trisafe,target=MMX
}
