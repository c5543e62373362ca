/* Has a shell print its arguments, in each of the C library's ways. With an argument, the environment is
 * cleared for that way alone. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define LIST                                                                                                 \
  "sh", "-c", "echo $# $*", "sh", "1", "2", "3", "4", "5", "6", "7", "8", "9", "a", "b", "c", "d", "e", "f", \
      (char*)NULL

int main(int argc, char** argv) {
  char* const words[] = {LIST};
  for (int way = 0; way < 11; ++way) {
    if (fork() != 0) {
      wait(NULL);
      continue;
    }
    if (argc > 1 && atoi(argv[1]) == way) clearenv();
    if (way == 0) execl("/bin/sh", LIST);
    if (way == 1) execlp("sh", LIST);
    if (way == 2) execle("/bin/sh", LIST, environ);
    if (way == 3) execv("/bin/sh", words);
    if (way == 4) execvp("sh", words);
    if (way == 5) execve("/bin/sh", words, environ);
    if (way == 6) execvpe("sh", words, environ);
    if (way == 7) posix_spawn(NULL, "/bin/sh", NULL, NULL, words, environ);
    if (way == 8) posix_spawnp(NULL, "sh", NULL, NULL, words, environ);
    if (way == 9) printf("%d\n", system("exit 3"));
    if (way == 10) printf("%d\n", pclose(popen("exit 4", "r")));
    wait(NULL);
    return 0;
  }
  return 0;
}
