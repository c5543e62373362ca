// With an audit library, glibc lays out thread-local storage before it has seen the program's libraries.
// Those that need a fixed place must then fit in what it keeps spare. More would cost each thread as much
// stack.
#pragma once

#include <string_view>

namespace trisafe::linking {

inline constexpr std::string_view kStaticTlsTunable = "glibc.rtld.optional_static_tls";
inline constexpr std::size_t kSpareStaticTls = 4096;

}  // namespace trisafe::linking
