// The revisions of the contract, which name the clauses, the cases and the ways of calling that a run is held
// to. revisions.def lists them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

namespace trisafe::oracle {

/// In the order in which they were added.
enum class Feature : std::uint8_t {
#define TRISAFE_REVISION(number, novelties, ...) __VA_ARGS__,
#include "oracle/revisions.def"
#undef TRISAFE_REVISION
};

/// It cannot be compared with a number: ask it for a feature instead.
class Revision {
 public:
  static constexpr Revision latest() { return Revision(std::size(kRows) - 1); }
  static constexpr Revision that_added(Feature feature) {
    std::size_t row = 0;
    while (!Revision(row).has(feature)) ++row;
    return Revision(row);
  }
  /// By the number that stored files hold.
  static constexpr std::optional<Revision> find(std::int64_t number) {
    for (std::size_t row = 0; row < std::size(kRows); ++row) {
      if (kRows[row].number == number) return Revision(row);
    }
    return std::nullopt;
  }

  [[nodiscard]] constexpr bool has(Feature feature) const { return feature <= kRows[row_].last_feature; }
  /// Whether a baseline that moves here from `earlier` gets the feature by that.
  [[nodiscard]] constexpr bool adds(Feature feature, Revision earlier) const {
    return has(feature) && !earlier.has(feature);
  }
  [[nodiscard]] constexpr int number() const { return kRows[row_].number; }
  /// What it added, in words.
  [[nodiscard]] constexpr std::string_view novelties() const { return kRows[row_].novelties; }
  [[nodiscard]] std::vector<Revision> later_ones() const {
    std::vector<Revision> later;
    for (std::size_t row = row_ + 1; row < std::size(kRows); ++row) later.push_back(Revision(row));
    return later;
  }
  constexpr bool operator==(const Revision&) const = default;

 private:
  struct Row {
    int number;
    std::string_view novelties;
    Feature last_feature;
  };
  using enum Feature;
  static constexpr Row kRows[]{
#define TRISAFE_REVISION(number, novelties, ...) {number, novelties, std::max<Feature>({__VA_ARGS__})},
#include "oracle/revisions.def"
#undef TRISAFE_REVISION
  };

  constexpr explicit Revision(std::size_t row) : row_(row) {}

  std::size_t row_;
};

inline constexpr Revision kLatestRevision = Revision::latest();

}  // namespace trisafe::oracle
