/* dlatrs at an order that needs the heap, while malloc() fails. An argument names a library to open. */
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>

enum { kOrder = 101 };
typedef void Solve(const char*, const char*, const char*, const char*, const int*, const double*, const int*,
                   double*, double*, double*, int*, size_t, size_t, size_t, size_t);

static int heap_is_full = 0;
void* __libc_malloc(size_t bytes); /* NOLINT(bugprone-reserved-identifier) */
void* malloc(size_t bytes) { return heap_is_full ? NULL : __libc_malloc(bytes); }

static void show(Solve* solve, double first_pivot, const char* normin, double* norms) {
  static double a[kOrder][kOrder];
  double x[kOrder], scale = -1;
  int n = kOrder, info = 0;
  for (int k = 0; k < kOrder; ++k) a[k][k] = x[k] = 1;
  a[0][0] = first_pivot;
  heap_is_full = 1;
  solve("L", "N", "N", normin, &n, a[0], &n, x, &scale, norms, &info, 1, 1, 1, 1);
  heap_is_full = 0;
  printf("s %g, x %g %g %g; ", scale, x[0], x[1], x[kOrder - 1]);
}

int main(int count, char** arguments) {
  Solve* const solve = (Solve*)dlsym(dlopen(count > 1 ? arguments[1] : NULL, RTLD_NOW), "dlatrs_");
  double norms[kOrder];
  show(solve, INFINITY, "N", norms);
  show(solve, 2, "Y", NULL);
  return 0;
}
