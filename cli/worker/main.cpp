// The worker: loads one subject and serves the program's requests until the program is gone. Given a
// command, it runs that instead.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "io/error.hpp"
#include "subjects/worker/blas_convention.hpp"
#include "subjects/worker/channel.hpp"
#include "subjects/worker/counters.hpp"
#include "subjects/worker/examination.hpp"
#include "subjects/worker/keeper.hpp"
#include "subjects/worker/passing.hpp"
#include "suites/bench/timing.hpp"

namespace trisafe::cli {
namespace {

[[noreturn]] void serve() {
  subjects::Channel channel;
  channel.next();
  subjects::LoadRequest load;
  channel.receive(load);
  const subjects::Library library = subjects::load_library(load);
  channel.reply(library.description);
  // After loading, in case the subject's start-up code has set a handler of its own.
  subjects::GuardedArray::catch_faults(subjects::keep_counters());
  subjects::Examination examination(library, channel);
  bench::Timing timing(library);
  oracle::Problem problem;
  oracle::Answer answer;
  while (true) {
    switch (channel.next()) {
      case subjects::Request::examine:
        while (channel.has_more()) {
          channel.receive(problem);
          examination.run(problem, answer);
          channel.reply(answer);
        }
        break;
      case subjects::Request::call_exactly: {
        oracle::Circumstances circumstances;
        channel.receive(problem);
        channel.receive(circumstances);
        channel.reply(examination.run(problem, circumstances));
        break;
      }
      case subjects::Request::ask: {
        std::string question;
        channel.receive(question);
        channel.reply(subjects::packed(timing.run(subjects::unpacked<bench::TimeRequest>(question))));
        break;
      }
      case subjects::Request::probe_blas:
        channel.reply(subjects::probe_convention(library.sasum, library.cdotc));
        break;
      case subjects::Request::probe_passing: {
        subjects::Passing passing;
        channel.receive(problem);
        channel.receive(passing);
        channel.reply(
            subjects::solves_when_passed(library.routines[problem.routine.index()], problem, passing));
        break;
      }
      case subjects::Request::load:
        _exit(subjects::kWorkerTrouble);
    }
  }
}

/// A process that reads the terminal from outside its foreground is stopped, and would stall the run. Without
/// a terminal, ssh and sudo fail at once and say why.
void give_up_terminal() {
  const int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK);
  if (terminal < 0) return;
  ioctl(terminal, TIOCNOTTY);
  close(terminal);
}

}  // namespace
}  // namespace trisafe::cli

int main(int argc, char** argv) {
  if (argc != 2 && argc != 3) {
    std::fputs("trisafe-worker is started by trisafe, not by hand\n", stderr);
    return 2;
  }
  // The program may have died before this line, hence the look at the parent.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (std::to_string(getppid()) != argv[1]) return trisafe::subjects::kWorkerTrouble;
  // What a library's own XERBLA prints must not be lost when it aborts.
  std::setvbuf(stdout, nullptr, _IONBF, 0);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  trisafe::cli::give_up_terminal();
  if (argc == 3) return trisafe::subjects::keep_program(argv[2]);
  try {
    trisafe::cli::serve();
  } catch (const std::bad_alloc&) {
    std::fputs("out of memory\n", stderr);
  } catch (const trisafe::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  _exit(trisafe::subjects::kWorkerTrouble);
}
