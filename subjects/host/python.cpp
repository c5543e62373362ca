#include "subjects/host/python.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cstdio>
#include <cstring>
#include <regex>
#include <sstream>

#include "io/error.hpp"
#include "io/text.hpp"
#include "subjects/common/loader.hpp"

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

def file_with(names: str, library: str) -> bytes:
    handle = ctypes.CDLL(library)
    for name in names.split():
        if hasattr(handle, name):
            place = (ctypes.c_char_p * 4)()
            process.dladdr(getattr(process, name, handle[name]), place)
            return os.path.realpath(place[0])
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
  return io::shell_quote(fmt::format("{}", fmt::join(usual_names(routine, 0), " ")));
}

}  // namespace

bool names_python(const std::string& word) {
  const std::filesystem::path path = word;
  std::error_code ignored;
  return (exists(path, ignored) || !path.has_parent_path()) &&
         std::regex_match(path.filename().native(), std::regex(R"((python|pypy)[\d.]*[dmt]*)"));
}

std::vector<FoundLapack> ask_python(const std::string& interpreter) {
  const std::string command =
      fmt::format("exec 2>&1 </dev/null; exec {} -c {} {} {}", io::shell_quote(interpreter),
                  io::shell_quote(std::string(kQuestion)), all_names("dgecon"), all_names("daxpy"));
  std::FILE* const pipe = popen(command.c_str(), "re");
  if (pipe == nullptr) throw Error("cannot start {}: {}", interpreter, std::strerror(errno));
  std::string printed;
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) printed += static_cast<char>(c);
  if (pclose(pipe) != 0) {
    printed.erase(printed.find_last_not_of('\n') + 1);
    throw Error("{} failed when it was asked for its LAPACK: {}", interpreter,
                printed.empty() ? "it printed nothing"
                                : printed.substr(printed.find_last_of("\n\0", printed.size(), 2) + 1));
  }
  std::vector<FoundLapack> found;
  bool has_a_package = false;
  std::istringstream fields(printed);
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
