// The ways in which libraries spell a Fortran routine's symbol. It needs nothing at run time, since code that
// runs inside users' programs reads it too.
#pragma once

#include <array>
#include <string_view>

namespace trisafe::subjects {

struct Decoration {
  std::string_view prefix;
  std::string_view suffix;
};

inline constexpr std::array<Decoration, 8> kUsualDecorations{{{"", "_"},
                                                              {"", ""},
                                                              {"scipy_", "_"},
                                                              {"", "_64_"},
                                                              {"", "_64"},
                                                              {"scipy_", "_64_"},
                                                              {"", "64_"},
                                                              {"scipy_", "64_"}}};

/// Whether a symbol's suffix says that its integers have 64 bits.
inline bool names_64_bits(std::string_view symbol) {
  return symbol.ends_with("64_") || symbol.ends_with("_64");
}

}  // namespace trisafe::subjects
