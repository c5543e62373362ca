// `watch`: judges the calls that a user's program makes.
#include "cli/options.hpp"
#include "suites/watch/command.hpp"

namespace trisafe::cli {

int watch_command(const Options& options) {
  return watch::run_command({.program = options.program,
                             .command_line = options.command_line,
                             .out = options.out,
                             .overwrite = options.overwrite,
                             .every_call = options.every_call,
                             .verbose = options.verbose});
}

}  // namespace trisafe::cli
