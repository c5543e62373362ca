#include "suites/run/notices.hpp"

#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <array>

namespace trisafe::run {
namespace {

bool gains_rights(const char* program) {
  struct stat facts {};
  if (stat(program, &facts) != 0) return false;
  return ((facts.st_mode & S_ISUID) != 0 && facts.st_uid != getuid()) ||
         ((facts.st_mode & S_ISGID) != 0 && facts.st_gid != getgid()) ||
         (getuid() != 0 && getxattr(program, "security.capability", nullptr, 0) > 0);
}

}  // namespace

void say_not_taken(Phrases what, std::string_view file, Phrases why) {
  std::array<char, 1280> line;
  std::size_t length = 0;
  for (const Phrases part : {Phrases{"trisafe run: cannot take "}, what, Phrases{" in ", file, ": "}, why}) {
    for (const std::string_view phrase : part) {
      for (const char c : phrase) {
        if (length + 2 < line.size())
          line[length++] = static_cast<unsigned char>(c) < ' ' || c == 127 ? '?' : c;
      }
    }
  }
  line[length++] = '.';
  line[length++] = '\n';
  syscall(SYS_write, STDERR_FILENO, line.data(), length);  // The library's function is a cancellation point.
}

void say_hidden(std::string_view file, const linking::HiddenCalls& calls) {
  using enum linking::HiddenCalls::Way;
  if (calls.way == static_copy) {
    say_not_taken({"the calls"}, file, {"LAPACK is linked statically into it; link it as a shared library"});
  } else if (calls.way == other_names) {
    say_not_taken({"the calls"}, file, {"they use names that trisafe does not know, such as ", calls.symbol});
  } else {
    say_not_taken({"LAPACK's own calls"}, file,
                  {"the library binds them itself, as -Bsymbolic makes it; use another build"});
  }
}

void say_if_closed(const char* program) {
  const linking::ElfFile file(program);
  if (file.is_static_program()) {
    if (const std::optional<linking::HiddenCalls> calls = hidden_copy(file)) say_hidden(program, *calls);
  } else if (gains_rights(program)) {
    say_not_taken({"any calls"}, program,
                  {"it starts with other rights, as by set-user-ID; have it start trisafe run instead"});
  }
}

}  // namespace trisafe::run
