// Preloaded ahead of the drop-in, it passes each call on and says at exit who took how many.
#include <dlfcn.h>

#include <cstdio>

namespace {

using Routine = void(void*, void*, void*, void*, void*, void*, void*, void*, void*, void*, size_t, size_t,
                     size_t, size_t);

struct Spy {
  const char* symbol;
  long calls = 0;
  void* next = dlsym(RTLD_NEXT, symbol);

  ~Spy() {
    Dl_info owner{};
    if (calls > 0 && dladdr(next, &owner) != 0)
      std::fprintf(stderr, "spy: %s in %s took %ld calls\n", symbol, owner.dli_fname, calls);
  }
};

}  // namespace

#define SPY_ON(symbol)                                                                                    \
  static Spy spy_##symbol{#symbol};                                                                       \
  extern "C" void symbol(void* a, void* b, void* c, void* d, void* e, void* f, void* g, void* h, void* i, \
                         void* j) {                                                                       \
    ++spy_##symbol.calls;                                                                                 \
    reinterpret_cast<Routine*>(spy_##symbol.next)(a, b, c, d, e, f, g, h, i, j, 1, 1, 1, 1);              \
  }

SPY_ON(slatps_)
SPY_ON(dlatps_)
SPY_ON(clatps_)
SPY_ON(zlatps_)
