#include "subjects/host/python.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <regex>
#include <sstream>

#include "io/error.hpp"
#include "io/files.hpp"
#include "subjects/common/loader.hpp"
#include "subjects/host/child.hpp"

namespace trisafe::subjects {
namespace {

/// It asks the dynamic linker, since what a package says of its build is often not what is loaded. The
/// arguments are the names of a routine of LAPACK, and of one of the BLAS. Zero bytes set the answer's fields
/// apart from whatever else is printed.
constexpr std::string_view kQuestion = R"(
import sys
sys.path[:] = filter(None, sys.path)
import ctypes, importlib, os

process = ctypes.CDLL(None)

def file_of(function: object) -> bytes:
    place = (ctypes.c_char_p * 4)()
    process.dladdr(function, place)
    return os.path.realpath(place[0])

def file_with(names: str, library: str) -> bytes:
    handle = ctypes.CDLL(library)
    for name in names.split():
        if hasattr(handle, name):
            # A preloaded library wins. But libmkl_rt passes its calls to a layer that looks like one.
            linked = file_of(handle[name])
            first = file_of(getattr(process, name, handle[name]))
            return linked if b"/libmkl_rt." in linked and b"/libmkl_" in first else first
    return b""

for package, module in ("scipy", "_flapack"), ("numpy", "_umath_linalg"):
    try:
        extension = importlib.import_module(package + ".linalg." + module).__file__
    except Exception as error:
        if not isinstance(error, ImportError) or error.name != package:
            os.write(1, b"\0problem\0" + os.fsencode(package + " cannot be imported: " + str(error).strip()) + b"\0")
        continue
    lapack = file_with(sys.argv[1], extension)
    blas = lapack and file_with(sys.argv[2], os.fsdecode(lapack))
    os.write(1, b"\0".join([b"", b"answer", package.encode(), lapack, blas, b""]))
)";

std::string all_names(const std::string& routine) {
  return fmt::format("{}", fmt::join(usual_names(routine, 0), " "));
}

/// All that the interpreter prints, on either stream.
std::string put_question(const std::string& interpreter) {
  std::array<std::string, 5> words{interpreter, "-c", std::string(kQuestion), all_names("dgecon"),
                                   all_names("daxpy")};
  std::array<char*, words.size() + 1> arguments{};
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  Pipe output;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, *output.writing, stream);
  pid_t process = 0;
  const int failure = posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  output.writing.reset();
  if (failure != 0) throw Error("cannot run {}: {}", interpreter, std::strerror(failure));
  std::string printed;
  std::array<char, 4096> block;
  for (ssize_t count = 0; (count = read(*output.reading, block.data(), block.size())) > 0;)
    printed.append(block.data(), static_cast<std::size_t>(count));
  int status = 0;
  waitpid(process, &status, 0);
  if (status == 0) return printed;
  printed.erase(printed.find_last_not_of('\n') + 1);
  printed.erase(0, printed.find_last_of(std::string_view("\n\0", 2)) + 1);
  Exchange ending;
  explain_death(status, ending);
  throw Error("{} failed when it was asked for its LAPACK: {}", interpreter,
              printed.empty() ? ending.cause : printed);
}

}  // namespace

bool names_python(const std::string& word) {
  const std::filesystem::path path = word;
  return (io::is_present(path) || !path.has_parent_path()) &&
         std::regex_match(path.filename().native(), std::regex(R"((python|pypy)[\d.]*[dmt]*)"));
}

std::vector<FoundLapack> ask_python(const std::string& interpreter) {
  std::vector<FoundLapack> found;
  bool has_a_package = false;
  std::istringstream fields(put_question(interpreter));
  const auto next = [&] {
    std::string field;
    std::getline(fields, field, '\0');
    return field;
  };
  while (fields) {
    const std::string mark = next();
    if (mark == "problem") throw Error("in {}, {}", interpreter, next());
    if (mark != "answer") continue;
    has_a_package = true;
    const std::string package = next();
    const FoundLapack lapack{"python/" + package, next(), next()};
    if (!found.empty() && found.back().library == lapack.library) {
      found.back().label += '+' + package;
    } else if (!lapack.library.empty()) {
      found.push_back(lapack);
    }
  }
  if (!has_a_package) throw Error("{} has neither NumPy nor SciPy, so it loads no LAPACK", interpreter);
  if (found.empty())
    throw Error("in {}, neither NumPy nor SciPy takes LAPACK from a shared library", interpreter);
  return found;
}

}  // namespace trisafe::subjects
