#include "suites/run/command.hpp"

#include <cstring>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "suites/linking/launch.hpp"
#include "suites/run/notices.hpp"

namespace trisafe::run {

void become(const std::vector<std::string>& program) {
  if (program.empty()) throw Error("name the program after --, as in: trisafe run -- python3 model.py");
  const std::filesystem::path file = linking::find_program(program.front());
  // First, so that a recorder sees the answers that the program gets.
  const linking::Launch launch(file, program, io::replacer_library(), linking::Order::first);
  say_if_closed(file.c_str());
  launch.replace_process();
  throw Error("cannot run {}: {}", file.string(), std::strerror(errno));
}

}  // namespace trisafe::run
