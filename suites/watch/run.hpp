// What was seen of a program, as a run that the usual reports can be drawn from.
#pragma once

#include <functional>

#include "suites/watch/confirmation.hpp"

namespace trisafe::watch {

/// The calls of one routine from one function to one library.
struct CallCounts {
  oracle::Routine routine;
  std::string caller;  ///< Such as "zpbcon_ in liblapack.so.3".
  std::size_t library = 0;
  std::uint64_t calls = 0;
  std::uint64_t judged = 0;
  std::uint64_t illegal = 0;
  std::uint64_t too_large = 0;
  std::uint64_t parts = 0;  ///< Too large, and judged in part.
  std::uint64_t unkept_breaches = 0;
  std::uint64_t unkept_doubts = 0;
  std::vector<const JudgedCall*> listed = {};
};

struct Run {
  results::Campaign campaign;
  std::vector<CallCounts> counts;  ///< One for each of the campaign's groups.

  /// Calls `take` with each batch, in order.
  void for_each_batch(const std::function<void(std::uint64_t, std::vector<results::Record>)>& take) const;
};

/// The campaign of a program that has made no call yet. `program` is its command line.
results::Campaign empty_campaign(const std::string& program);

/// It refers to the ledger's calls.
Run make_run(const std::string& program, const Directory& directory, const Libraries& libraries,
             const Ledger& ledger);

/// A C++ function's name without its parameters, and any other as it is.
std::string readable(const std::string& symbol);

}  // namespace trisafe::watch
