// Makes the suspect calls again outside the program, before anything is held against a library.
#pragma once

#include "suites/watch/libraries.hpp"
#include "suites/watch/receiver.hpp"

namespace trisafe::watch {

/// A call that went wrong in the program, and that its library cannot be blamed for.
struct Unconfirmed {
  std::size_t library = 0;
  std::string what;                     ///< A sentence.
  std::optional<oracle::Case> example;  ///< Unless the input was too large to keep.
};

struct Confirmed {
  /// By the library's place, and the kind.
  std::map<std::pair<std::size_t, oracle::FindingKind>, oracle::Case> examples;
  std::vector<Unconfirmed> others;
};

/// Adds to the ledger the calls that never returned and fail alone too, and takes from it the faults that do
/// not come back without their excuse.
Confirmed confirm(const Receiver& receiver, std::span<const std::size_t> unfinished, const Exit& exit,
                  const Libraries& libraries, Ledger& ledger);

}  // namespace trisafe::watch
