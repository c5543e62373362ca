/* Preloaded into trisafe, it brings a mishap about at one of the files that the program creates: the one that
 * MISHAP_AT counts, from 1. MISHAP is INT, TERM or KILL for that signal, or FULL for a disk that is full from
 * then on. The folder that MISHAP_MARK names is made when that happens. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#undef _FORTIFY_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static _Atomic int is_full;

static void count_file(void) {
  static _Atomic long count;
  const char* const at = getenv("MISHAP_AT");
  const char* const kind = getenv("MISHAP");
  const char* const mark = getenv("MISHAP_MARK");
  if (!at || !kind || !mark || strcmp(program_invocation_short_name, "trisafe") != 0) return;
  if (++count != strtol(at, NULL, 10)) return;
  mkdir(mark, 0777);
  is_full = kind[0] == 'F';
  if (!is_full) kill(getpid(), kind[0] == 'I' ? SIGINT : kind[0] == 'T' ? SIGTERM : SIGKILL);
}

int open(const char* path, int flags, ...) {
  if (flags & O_CREAT) count_file();
  const int file = (int)syscall(SYS_openat, AT_FDCWD, path, flags, 0666);
  if (file < 0 || !is_full || !(flags & O_CREAT)) return file;
  /* As on a real disk, the file is made and the write fails. */
  close(file);
  return (int)syscall(SYS_openat, AT_FDCWD, "/dev/full", O_WRONLY | O_CLOEXEC);
}
