// libFuzzer's way into the reader of what a program sends. How the bytes arrive must make no difference.
#include "subjects/tests/reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using trisafe::test::count_replies;
  if (count_replies({data, size}, size + 1) != count_replies({data, size}, 1 + size % 7)) std::abort();
  return 0;
}
