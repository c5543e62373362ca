#include "suites/run/replacer/stubs.hpp"

#include <utility>

#include "suites/run/replacer/width.hpp"

namespace trisafe::run {
namespace {

using linking::Word;
using linking::Words;

/// For the routines with that many arguments. MKL takes 36 of each kind.
template <std::size_t Arguments>
std::array<Stub, 128> stubs;

template <std::size_t... Place>
[[gnu::always_inline]] inline void enter(Entry entry, const Binding& binding, const Words& words,
                                         std::index_sequence<Place...> /*places*/) {
  reinterpret_cast<void (*)(Word<Place>..., const Binding*)>(entry)(words[Place]..., &binding);
}

template <std::size_t Arguments, std::size_t... Place>
[[gnu::cold, gnu::noinline]] void* enter_unsettled(Word<Place>... each, Binding& binding) {
  const Words words{each...};
  if (!binding.is_left_alone) settle_width(binding, words);
  const Entry entry = binding.entry;
  if (entry == nullptr) return linking::forward(binding.displaced, words);
  enter(entry, binding, words, std::make_index_sequence<Arguments>());
  return nullptr;
}

template <std::size_t Arguments, std::size_t Number, std::size_t... Place>
void* stub(Word<Place>... each) {
  Binding& binding = stubs<Arguments>[Number].binding;
  const Entry entry = binding.entry.load(std::memory_order_relaxed);
  if (entry == nullptr) return enter_unsettled<Arguments, Place...>(each..., binding);
  enter(entry, binding, Words{each...}, std::make_index_sequence<Arguments>());
  return nullptr;
}

template <std::size_t Arguments, std::size_t... Number, std::size_t... Place>
Stub* take_among(const void* owner, std::index_sequence<Number...> /*numbers*/,
                 std::index_sequence<Place...> /*places*/) {
  static constexpr std::array<void* (*)(Word<Place>...), sizeof...(Number)> kCode{
      &stub<Arguments, Number, Place...>...};
  for (std::size_t number = 0; number < kCode.size(); ++number) {
    Stub& free = stubs<Arguments>[number];
    if (free.owner != nullptr) continue;
    free.owner = owner;
    free.address = reinterpret_cast<std::uintptr_t>(kCode[number]);
    return &free;
  }
  return nullptr;
}

template <std::size_t Arguments>
Stub* take_with(const void* owner) {
  return take_among<Arguments>(owner, std::make_index_sequence<stubs<Arguments>.size()>(),
                               std::make_index_sequence<std::tuple_size_v<Words>>());
}

}  // namespace

Stub* take_stub(const Routine& routine, const void* owner) {
  const std::size_t count = routine.arguments;
  return count == 10   ? take_with<10>(owner)
         : count == 11 ? take_with<11>(owner)
         : count == 12 ? take_with<12>(owner)
                       : take_with<15>(owner);
}

void free_stubs_of(const void* owner) {
  for (auto* kind : {&stubs<10>, &stubs<11>, &stubs<12>, &stubs<15>}) {
    for (Stub& each : *kind) {
      if (each.owner == owner) each.owner = nullptr;
    }
  }
}

}  // namespace trisafe::run
