#include "io/memory.hpp"

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>

namespace trisafe::io {

void exit_when_out_of_memory(const char* message, int status) {
  static const char* const last_words = message;
  static const int exit_status = status;
  static std::atomic<bool> ran_out = false;
  std::set_new_handler([] {
    ran_out = true;
    throw std::bad_alloc();
  });
  static const std::terminate_handler usual = std::get_terminate();
  std::set_terminate([] {
    if (!ran_out) usual();
    std::fflush(stdout);
    std::fputs(last_words, stderr);
    std::_Exit(exit_status);
  });
}

}  // namespace trisafe::io
