// Preloaded ahead of the drop-in, it passes each call on and says at exit who took how many.
#include <dlfcn.h>

#include <cstdio>

namespace {

/// As many words as any of the routines takes. The drop-in reads none beyond a routine's pointers.
using Routine = void(void*, void*, void*, void*, void*, void*, void*, void*, void*, void*, void*, void*,
                     void*, void*, void*);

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
                         void* j, void* k, void* l, void* m, void* n, void* o) {                          \
    ++spy_##symbol.calls;                                                                                 \
    reinterpret_cast<Routine*>(spy_##symbol.next)(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o);           \
  }

#define SPY_ON_TYPE(letter) \
  SPY_ON(letter##latps_) SPY_ON(letter##latrs_) SPY_ON(letter##latbs_) SPY_ON(letter##latrs3_)

SPY_ON_TYPE(s)
SPY_ON_TYPE(d)
SPY_ON_TYPE(c)
SPY_ON_TYPE(z)
