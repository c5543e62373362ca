/* Calls dlatrs in the way that its first argument names. */
#include <dirent.h>
#include <errno.h>
#include <fenv.h>
#include <fpu_control.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void dlatrs_(const char* uplo, const char* trans, const char* diag, const char* normin, const int* n,
             const double* a, const int* lda, double* x, double* scale, double* cnorm, int* info,
             size_t uplo_length, size_t trans_length, size_t diag_length, size_t normin_length);

/* LAPACK's own would stop the program. */
void xerbla_(void) {}

static double scale;

__attribute__((noinline)) int solve(const char* normin, int n, const double* a, double* x, double* cnorm) {
  int info = 99;
  double s = 0;
  dlatrs_("U", "N", "N", normin, &n, a, &n, x, &s, cnorm, &info, 1, 1, 1, 1);
  __atomic_store(&scale, &s, __ATOMIC_RELAXED);
  return info;
}

/* `count` calls with one matrix, as an estimator makes them. From call `from` on, b starts with `first`. */
struct Loop {
  int count;
  int n;
  int from;
  double first;
};

static void* run_loop(void* settings) {
  const struct Loop loop = *(const struct Loop*)settings;
  const size_t n = (size_t)loop.n;
  double* a = calloc(n * (n + 2), sizeof *a);
  double* x = a + n * n;
  for (size_t j = 0; j < n; ++j) {
    a[j * n] = 0.1;
    a[j * n + j] = 3;
  }
  for (int call = 1; call <= loop.count; ++call) {
    for (size_t i = 0; i < n; ++i) x[i] = 1;
    if (call >= loop.from) x[0] = loop.first;
    if (solve(call == 1 ? "N" : "Y", loop.n, a, x, x + n) != 0) abort();
  }
  free(a);
  return NULL;
}

static void run_threads_and_a_child(struct Loop loop) {
  pthread_t threads[4];
  for (int k = 0; k < 4; ++k) pthread_create(&threads[k], NULL, run_loop, &loop);
  for (int k = 0; k < 4; ++k) pthread_join(threads[k], NULL);
  if (fork() == 0) {
    run_loop(&loop);
    _exit(0);
  }
  wait(NULL);
}

static void print_state(void) {
  const double a[] = {3, 0, 1, 7};
  double x[] = {1, 1};
  double cnorm[2];
  fesetround(FE_UPWARD);
  feraiseexcept(FE_DIVBYZERO);
  errno = EDOM;
  const int info = solve("N", 2, a, x, cnorm);
  const int error = errno;
  printf("errno %d, flags %x, rounding %x\n", error, fetestexcept(FE_ALL_EXCEPT), fegetround());
  printf("info %d, s %a, x %a %a, norms %a %a\n", info, scale, x[0], x[1], cnorm[0], cnorm[1]);
  sigset_t blocked;
  sigprocmask(SIG_BLOCK, NULL, &blocked);
  for (int number = 1; number < 32; ++number) {
    struct sigaction action;
    sigaction(number, NULL, &action);
    if (action.sa_handler != SIG_DFL || sigismember(&blocked, number)) printf("signal %d is set\n", number);
  }
  DIR* descriptors = opendir("/proc/self/fd");
  for (const struct dirent* entry = NULL; (entry = readdir(descriptors)) != NULL;) puts(entry->d_name);
  closedir(descriptors);
}

static void flush_to_zero(void) {
#ifdef __x86_64__
  __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#else
  _FPU_SETCW(1 << 24);
#endif
}

int main(int argc, char** argv) {
  const char* way = argv[1];
  double x[] = {1, 0x1p600};
  double cnorm[] = {0, 0};
  if (argc == 6) {
    struct Loop loop = {atoi(argv[2]), atoi(argv[3]), atoi(argv[4]), atof(argv[5])};
    if (strcmp(way, "threads") == 0) run_threads_and_a_child(loop);
    if (strcmp(way, "loop") == 0) run_loop(&loop);
  } else if (strcmp(way, "state") == 0) {
    print_state();
  } else if (strcmp(way, "small-norms") == 0) {
    solve("Y", 2, (const double[]){1, 0, 0x1p600, 1}, x, cnorm);
  } else if (strcmp(way, "flush-to-zero") == 0) {
    flush_to_zero();
    solve("N", 1, (const double[]){0x1p-1000}, (double[]){0x1p-1030}, cnorm);
  } else if (strcmp(way, "illegal") == 0) {
    printf("%d\n", solve("?", 1, (const double[]){1}, x, cnorm));
    solve("N", 1, (const double[]){1}, x, cnorm);
  } else if (strcmp(way, "no-array") == 0) {
    solve("N", 2, (const double[]){1, 0, 1, 1}, x, NULL);
  } else {
    return 64;
  }
  return 0;
}
