#include "suites/linking/launch.hpp"

#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>
#include <cstring>
#include <sstream>

#include "io/error.hpp"
#include "suites/linking/static_tls.hpp"

namespace trisafe::linking {
namespace {

/// Those that main() ignores or stops ignoring. A handler does not outlast exec.
constexpr std::array kSetByMain{SIGXFSZ, SIGCHLD};

/// Taken before main() runs.
const sigset_t kIgnoredAtStart = [] {
  sigset_t ignored;
  sigemptyset(&ignored);
  for (int signal = 1; signal < NSIG; ++signal) {
    struct sigaction action {};
    if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN) sigaddset(&ignored, signal);
  }
  return ignored;
}();

/// LD_AUDIT with the library in it once, and with the user's own.
std::string audit_libraries(const std::string& library, Order order) {
  if (!std::filesystem::exists(library)) throw Error("{} is missing; install trisafe again", library);
  if (library.find(':') != std::string::npos || library.size() >= NAME_MAX)
    throw Error("the dynamic linker cannot take {}: its path has a colon, or over 254 bytes", library);
  const char* earlier = std::getenv("LD_AUDIT");
  if (earlier == nullptr || *earlier == '\0') return library;
  if (std::strstr(earlier, library.c_str()) != nullptr) return earlier;
  return order == Order::first ? library + ':' + earlier : earlier + (':' + library);
}

/// Of two settings for one tunable the later counts, so the user's own comes last.
std::string tunables() {
  const char* earlier = std::getenv("GLIBC_TUNABLES");
  return fmt::format("{}={}{}{}", kStaticTlsTunable, kSpareStaticTls, earlier != nullptr ? ":" : "",
                     earlier != nullptr ? earlier : "");
}

bool can_run(const std::filesystem::path& file) {
  std::error_code absent;
  return is_regular_file(file, absent) && access(file.c_str(), X_OK) == 0;
}

}  // namespace

std::filesystem::path find_program(const std::string& word) {
  if (word.find('/') != std::string::npos) {
    if (can_run(word)) return word;
    throw Error("cannot run {}: {}", word,
                access(word.c_str(), F_OK) == 0 ? "it is not an executable file" : std::strerror(errno));
  }
  const char* path = std::getenv("PATH");
  std::istringstream folders(std::string(path != nullptr ? path : "/bin:/usr/bin") + ':');
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::filesystem::path file = std::filesystem::path(folder.empty() ? "." : folder) / word;
    if (can_run(file)) return file;
  }
  throw Error("cannot run '{}': there is no such program in PATH", word);
}

Launch::Launch(std::filesystem::path file, std::vector<std::string> words,
               const std::filesystem::path& library, Order order)
    : file_(std::move(file)),
      words_(std::move(words)),
      audit_(audit_libraries(library, order)),
      tunables_(tunables()) {
  for (std::string& word : words_) arguments_.push_back(word.data());
  arguments_.push_back(nullptr);
}

void Launch::replace_process() const {
  for (const int signal : kSetByMain)
    std::signal(signal, sigismember(&kIgnoredAtStart, signal) == 1 ? SIG_IGN : SIG_DFL);
  if (setenv("LD_AUDIT", audit_.c_str(), 1) == 0 && setenv("GLIBC_TUNABLES", tunables_.c_str(), 1) == 0)
    execvp(file_.c_str(), arguments_.data());
}

}  // namespace trisafe::linking
