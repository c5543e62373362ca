// The ways in which libraries spell a Fortran routine's symbol. It needs nothing at run time, since code that
// runs inside users' programs reads it too.
#pragma once

#include <array>
#include <string_view>

namespace trisafe::subjects {

struct Decoration {
  std::string_view prefix;
  std::string_view suffix;

  /// Whether the name promises 64-bit integers. The others leave the width open.
  [[nodiscard]] constexpr bool is_wide() const { return suffix.find("64") != std::string_view::npos; }
};

inline constexpr std::array<Decoration, 8> kUsualDecorations{{{"", "_"},
                                                              {"", ""},
                                                              {"scipy_", "_"},
                                                              {"", "_64_"},
                                                              {"", "_64"},
                                                              {"scipy_", "_64_"},
                                                              {"", "64_"},
                                                              {"scipy_", "64_"}}};

}  // namespace trisafe::subjects
