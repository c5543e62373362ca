#include "suites/run/replacer/routines.hpp"

#include <array>

#include "interface/lapack_routines.hpp"

namespace trisafe::run {
namespace {

void* (*program_malloc)(std::size_t) = nullptr;
void (*program_free)(void*) = nullptr;

/// An illegal call is the library's too, which alone knows the name and the width of its XERBLA.
struct OwnLibrary {
  const Binding* binding;

  template <class... Pointers>
  bool pass_on(Pointers... arguments) const {
    detail::call_with_lengths(binding->displaced, arguments...);
    return true;
  }
  template <class Integer, class... Pointers>
  [[gnu::cold]] void refuse(Integer /*position*/, Pointers... arguments) const {
    pass_on(arguments...);
  }
};

template <auto Serve, class = decltype(Serve)>
struct EntryOf;

template <auto Serve, class... Pointers>
struct EntryOf<Serve, void (*)(OwnLibrary, Pointers...)> {
  static constexpr std::size_t kArguments = sizeof...(Pointers);
  static void enter(Pointers... arguments, const Binding* binding) { Serve({binding}, arguments...); }
};

template <auto Narrow, auto Wide>
Routine row(std::string_view name) {
  return {name, EntryOf<Narrow>::kArguments, reinterpret_cast<Entry>(&EntryOf<Narrow>::enter),
          reinterpret_cast<Entry>(&EntryOf<Wide>::enter)};
}

template <class T>
void add_rows(const std::array<std::string_view, 4>& names, Routine* rows) {
  using Narrow = detail::LapackRoutines<T, std::int32_t, OwnLibrary>;
  using Wide = detail::LapackRoutines<T, std::int64_t, OwnLibrary>;
  rows[0] = row<&Narrow::latps, &Wide::latps>(names[0]);
  rows[1] = row<&Narrow::latrs, &Wide::latrs>(names[1]);
  rows[2] = row<&Narrow::latbs, &Wide::latbs>(names[2]);
  rows[3] = row<&Narrow::latrs3, &Wide::latrs3>(names[3]);
}

const std::array<Routine, 16> kRoutines = [] {
  std::array<Routine, 16> rows{};
  add_rows<float>({"slatps", "slatrs", "slatbs", "slatrs3"}, &rows[0]);
  add_rows<double>({"dlatps", "dlatrs", "dlatbs", "dlatrs3"}, &rows[4]);
  add_rows<std::complex<float>>({"clatps", "clatrs", "clatbs", "clatrs3"}, &rows[8]);
  add_rows<std::complex<double>>({"zlatps", "zlatrs", "zlatbs", "zlatrs3"}, &rows[12]);
  return rows;
}();

}  // namespace

std::span<const Routine> all_routines() { return kRoutines; }

void allocate_with(void* (*allocate)(std::size_t), void (*release)(void*)) {
  program_malloc = allocate;
  program_free = release;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names for what --wrap sends here.
extern "C" void* __wrap_malloc(std::size_t bytes) {
  return program_malloc != nullptr ? program_malloc(bytes) : nullptr;
}

extern "C" void __wrap_free(void* memory) {
  if (memory != nullptr) program_free(memory);
}
// NOLINTEND(bugprone-reserved-identifier)

}  // namespace trisafe::run
