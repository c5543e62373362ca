// What passes between the program and a worker.
//
// Requests and replies lie in two shared memory files. A worker counts each reply in once it is whole, so its
// death loses nothing, and the replies before it name the case that killed it. A socket says "go" and "done".
#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "subjects/common/abilities.hpp"
#include "subjects/common/decorations.hpp"

namespace trisafe::subjects {

inline constexpr int kControlFd = 100;
inline constexpr int kRequestFd = 101;
inline constexpr int kReplyFd = 102;
/// A worker exits with this when it cannot go on for a reason of its own, which is no verdict on the subject.
inline constexpr int kWorkerTrouble = 97;

/// Set for the processes of a subject that has coverage counters. server.c knows it too.
inline constexpr const char* kCountersVariable = "TRISAFE_COUNTERS";

/// What a worker prints when a library's own XERBLA has come back, so that no later death is put down to it.
inline constexpr const char* kXerblaReturned = "XERBLA returned";

enum class Request : std::uint64_t { load, examine, call_exactly, ask, probe_blas, probe_passing };

/// Plain data that the subjects' layer carries for another, which alone knows its type.
template <class Plain>
std::string packed(const Plain& value) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <class Plain>
Plain unpacked(std::string_view bytes) {
  Plain value{};
  bytes.copy(reinterpret_cast<char*>(&value), sizeof value);
  return value;
}

/// What the program sends to say "go".
struct Order {
  Request request;
  std::uint64_t bytes;  ///< In the file of requests.
};

/// The header of the file of replies.
struct WorkerStatus {
  std::atomic<std::uint64_t> replied_bytes;
  std::atomic<std::uint64_t> calls;  ///< Begun so far. A worker hangs when this stands still.
  std::atomic<bool>
      is_first_call;  ///< Of its routine in this process, which may have to start the library up.
  std::size_t step;   ///< Of the problem that is being examined.
};

enum class Source : std::uint8_t { shared_library, default_method, classic_method, program };

struct LoadRequest {
  Source source = Source::shared_library;
  std::string path;    ///< Or the command of a program.
  std::string blas;    ///< Loaded first, if not empty.
  std::string symbol;  ///< Empty to try the usual names. "{routine}" stands for the routine's name.
  std::string target;  ///< A Highway target for our own solver, or empty for the best.
  int integer_bits = 0;
  bool flush_to_zero = false;
  bool both_widths = false;   ///< Whether a routine's 64-bit twin in the same file is called too.
  bool keeps_xerbla = false;  ///< Its own XERBLA is called after ours, since it counts on not coming back.
  oracle::Revision revision = oracle::kLatestRevision;

  /// Whether `symbol` can be one routine only.
  [[nodiscard]] bool names_one_symbol() const {
    return !symbol.empty() && symbol.find("{routine}") == std::string::npos;
  }
};

struct Symbol {
  std::string name;  ///< Empty if it is absent.
  std::string file;  ///< With no name: the dependency that has a routine which the subject lacks.
};

struct Loaded {
  std::string error;
  std::string version;
  std::string version_with_helpers;  ///< Of a shared library; see LibraryVersion.
  std::string target;
  std::vector<std::string> targets;  ///< All that this machine can run, the best first.
  bool flushes_on_load = false;
  std::vector<std::string> files;        ///< All that came in with the subject.
  std::vector<std::string> own_helpers;  ///< Its own functions that the chosen BLAS has too.
                                         // By Routine::index().
  std::vector<Symbol> routines;
  std::vector<Symbol> second_width;
  std::vector<Symbol> solvers;         ///< The BLAS's xTPSV, xTRSV or xTBSV.
  std::vector<Symbol> sums;            ///< The BLAS's xASUM.
  std::optional<Abilities> abilities;  ///< Of a program.
};

/// Where a routine may depart from Fortran's way of passing arguments, as C ports do.
struct Passing {
  bool integers_by_value = false;
  bool options_by_value = false;
  bool lengths_follow_options = false;  ///< Each comes after its string, and not at the end.
};

/// Where a BLAS departs from gfortran's convention for f2c's.
struct BlasConvention {
  bool float_as_double = false;
  bool complex_by_argument = false;
};

}  // namespace trisafe::subjects
