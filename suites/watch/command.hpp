// Runs a program with the recorder, and reports on its calls. Standard output is the program's alone.
#pragma once

#include <string>
#include <vector>

namespace trisafe::watch {

struct Options {
  std::vector<std::string> program;  ///< With its arguments.
  std::string command_line;          ///< For the record, quoted for a shell.
  std::string out;
  bool overwrite = false;
  bool every_call = false;
  bool verbose = false;
};

/// Returns the exit status, or throws an Error for status 2.
int run_command(const Options& options);

}  // namespace trisafe::watch
