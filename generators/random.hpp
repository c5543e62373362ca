// Random numbers that are the same under every compiler and standard library.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>

namespace trisafe::generators {

/// SplitMix64. Draw in separate statements or inside braces: compilers order a call's arguments differently.
class Random {
 public:
  /// An independent stream for each name, seed and index.
  Random(std::string_view name, std::uint64_t seed, std::uint64_t index) {
    for (const char letter : name) absorb(static_cast<unsigned char>(letter));
    absorb(seed);
    absorb(index);
  }

  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  /// From 0 to count - 1.
  std::size_t below(std::size_t count) { return bits() % count; }
  /// From low to high, both included.
  int between(int low, int high) {
    return low + static_cast<int>(below(static_cast<std::size_t>(high - low) + 1));
  }
  bool one_in(std::size_t count) { return below(count) == 0; }
  double sign() { return 2 * static_cast<double>(bits() % 2) - 1; }
  /// In [1, 2).
  double significand() { return 1 + static_cast<double>(bits() >> 12) * 0x1p-52; }

  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

  template <class Sequence>
  void shuffle(Sequence& items) {
    for (std::size_t k = items.size(); k > 1; --k) std::swap(items[k - 1], items[below(k)]);
  }

 private:
  void absorb(std::uint64_t word) {
    state_ ^= word;
    state_ = bits();
  }

  std::uint64_t state_ = 0;
};

}  // namespace trisafe::generators
