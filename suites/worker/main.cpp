// The worker: loads one subject and serves the program's requests until the program is gone.
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "suites/worker/examination.hpp"
#include "suites/worker/timing.hpp"

// netlib's XERBLA stops the process. These are exported, so a library finds them first.
extern "C" {
void xerbla_() {}
void xerbla() {}
void xerbla_64_() {}
void scipy_xerbla_() {}
void scipy_xerbla_64_() {}
}

namespace trisafe::suites {
namespace {

class Channel {
 public:
  /// Ends the previous turn and waits for the next request.
  Request next() {
    Request request{};
    if (served_ && write(kControlFd, "d", 1) != 1) _exit(kWorkerTrouble);
    ssize_t count = 0;
    while ((count = read(kControlFd, &request, 1)) < 0 && errno == EINTR) {
    }
    if (count != 1) _exit(kWorkerTrouble);
    served_ = true;
    replied_ = 0;
    bytes_ = read_whole(kRequestFd);
    decoder_ = Decoder(bytes_);
    return request;
  }

  [[nodiscard]] bool has_more() const { return !decoder_.at_end(); }

  template <class Message>
  void receive(Message& message) {
    decoder_(message);
    if (!decoder_.is_intact()) _exit(kWorkerTrouble);
  }

  template <class Message>
  void reply(const Message& message) {
    encoder_.bytes.clear();
    encoder_(message);
    if (!write_at(kReplyFd, encoder_.bytes, replied_)) _exit(kWorkerTrouble);
    replied_ += encoder_.bytes.size();
  }

 private:
  std::string bytes_;
  Decoder decoder_{""};
  Encoder encoder_;
  std::size_t replied_ = 0;
  bool served_ = false;
};

[[noreturn]] void serve() {
  Channel channel;
  channel.next();
  LoadRequest load;
  channel.receive(load);
  const Library library(load);
  channel.reply(library.description());
  // After loading, in case the subject's start-up code has set a handler of its own.
  GuardedArray::catch_faults();
  Examination examination(library);
  Timing timing(library);
  oracle::Problem problem;
  while (true) {
    if (channel.next() == Request::time) {
      TimeRequest request{};
      channel.receive(request);
      channel.reply(timing.run(request));
    }
    while (channel.has_more()) {
      channel.receive(problem);
      channel.reply(examination.run(problem));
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
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  try {
    trisafe::suites::serve();
  } catch (const std::bad_alloc&) {
    std::fputs("out of memory\n", stderr);
  }
  _exit(trisafe::suites::kWorkerTrouble);
}
