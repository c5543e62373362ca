// Which scalar arguments are legal. All is inline, since the recorder links nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "oracle/enum_set.hpp"
#include "oracle/routine.hpp"

namespace trisafe::oracle {

/// The smallest legal LDA or LDAB, or 0 for packed storage.
constexpr std::int64_t least_leading_dimension(Storage storage, std::int64_t n, std::int64_t bandwidth) {
  if (storage == Storage::packed) return 0;
  return storage == Storage::full ? std::max<std::int64_t>(n, 1) : bandwidth + 1;
}

/// NRHS, LDX and LWORK.
struct ColumnArguments {
  std::int64_t count = 1;
  std::int64_t leading_dimension = 0;
  std::int64_t work_length = 1;
};

/// `options` are UPLO, TRANS, DIAG and NORMIN. A value for an argument that the routine lacks is ignored.
constexpr EnumSet<Argument> illegal_among(Routine routine, std::array<char, 4> options, std::int64_t n,
                                          std::int64_t bandwidth, std::int64_t leading_dimension,
                                          ColumnArguments columns = {}) {
  EnumSet<Argument> illegal;
  const auto require = [&](bool legal, Argument argument) {
    illegal.add_if(!legal && routine.position(argument) != 0, argument);
  };
  const auto is = [](char letter, auto... capitals) { return (((letter & ~0x20) == capitals) || ...); };
  require(is(options[0], 'U', 'L'), Argument::uplo);
  require(is(options[1], 'N', 'T', 'C'), Argument::trans);
  require(is(options[2], 'N', 'U'), Argument::diag);
  require(is(options[3], 'N', 'Y'), Argument::normin);
  require(n >= 0, Argument::n);
  require(bandwidth >= 0, Argument::bandwidth);
  require(leading_dimension >= least_leading_dimension(routine.storage, n, bandwidth),
          Argument::leading_dimension);
  require(columns.count >= 0, Argument::columns);
  require(columns.leading_dimension >= std::max<std::int64_t>(n, 1), Argument::x_leading_dimension);
  // How much more it must be is the library's own choice.
  require(columns.work_length >= 1 || columns.work_length == -1, Argument::work_length);
  return illegal;
}

}  // namespace trisafe::oracle
