// The worker: loads one subject and serves the program's requests until the program is gone.
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "bench/timing.hpp"
#include "io/error.hpp"
#include "subjects/worker/blas_convention.hpp"
#include "subjects/worker/channel.hpp"
#include "subjects/worker/examination.hpp"

namespace trisafe::suites {
namespace {

[[noreturn]] void serve() {
  Channel channel;
  channel.next();
  LoadRequest load;
  channel.receive(load);
  const Library library = load_library(load);
  channel.reply(library.description);
  // After loading, in case the subject's start-up code has set a handler of its own.
  GuardedArray::catch_faults();
  Examination examination(library, channel);
  Timing timing(library);
  oracle::Problem problem;
  oracle::Answer answer;
  while (true) {
    switch (channel.next()) {
      case Request::examine:
        while (channel.has_more()) {
          channel.receive(problem);
          examination.run(problem, answer);
          channel.reply(answer);
        }
        break;
      case Request::call_exactly: {
        oracle::Circumstances circumstances;
        channel.receive(problem);
        channel.receive(circumstances);
        channel.reply(examination.run(problem, circumstances));
        break;
      }
      case Request::time: {
        TimeRequest request{};
        channel.receive(request);
        channel.reply(timing.run(request));
        break;
      }
      case Request::probe_blas:
        channel.reply(probe_convention(library.sasum, library.cdotc));
        break;
      case Request::load:
        _exit(kWorkerTrouble);
    }
  }
}

}  // namespace
}  // namespace trisafe::suites

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("trisafe-worker is started by trisafe, not by hand\n", stderr);
    return 2;
  }
  // The program may have died before this line, hence the look at the parent.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (std::to_string(getppid()) != argv[1]) return trisafe::suites::kWorkerTrouble;
  // What a library's own XERBLA prints must not be lost when it aborts.
  std::setvbuf(stdout, nullptr, _IONBF, 0);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  try {
    trisafe::suites::serve();
  } catch (const std::bad_alloc&) {
    std::fputs("out of memory\n", stderr);
  } catch (const trisafe::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  _exit(trisafe::suites::kWorkerTrouble);
}
