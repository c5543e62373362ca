// A set of an enumeration's values, in one word.
#pragma once

#include <bit>
#include <cstdint>

namespace trisafe::oracle {

/// For up to 64 values. It iterates in the enumeration's order.
template <class Enum>
class EnumSet {
 public:
  struct Iterator {
    std::uint64_t rest;
    constexpr Enum operator*() const { return static_cast<Enum>(std::countr_zero(rest)); }
    constexpr void operator++() { rest &= rest - 1; }
    constexpr bool operator==(const Iterator&) const = default;
  };

  constexpr void add(Enum value) { bits_ |= bit(value); }
  constexpr void add_if(bool wanted, Enum value) { bits_ |= wanted ? bit(value) : 0; }
  constexpr void remove(Enum value) { bits_ &= ~bit(value); }
  [[nodiscard]] constexpr bool has(Enum value) const { return (bits_ & bit(value)) != 0; }
  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
  [[nodiscard]] constexpr std::uint64_t size() const {
    return static_cast<std::uint64_t>(std::popcount(bits_));
  }
  [[nodiscard]] constexpr Iterator begin() const { return {bits_}; }
  [[nodiscard]] constexpr Iterator end() const { return {0}; }

  constexpr EnumSet& operator|=(EnumSet other) {
    bits_ |= other.bits_;
    return *this;
  }
  friend constexpr EnumSet operator&(EnumSet a, EnumSet b) {
    a.bits_ &= b.bits_;
    return a;
  }
  friend constexpr EnumSet operator-(EnumSet a, EnumSet b) {
    a.bits_ &= ~b.bits_;
    return a;
  }
  constexpr bool operator==(const EnumSet&) const = default;

 private:
  static constexpr std::uint64_t bit(Enum value) { return std::uint64_t{1} << static_cast<unsigned>(value); }
  std::uint64_t bits_ = 0;
};

}  // namespace trisafe::oracle
