// How a call is made, apart from its values, and what else goes on around it.
#pragma once

#include <cstddef>

#include "oracle/problem.hpp"

namespace trisafe::oracle {

/// Where the matrix, X and CNORM start, in bytes after a forbidden page: from 0 to 63, or kAtEnd.
using Offsets = std::array<std::int8_t, 3>;
/// The array ends where a forbidden page starts.
inline constexpr std::int8_t kAtEnd = -1;
inline constexpr Offsets kAllAtEnd{kAtEnd, kAtEnd, kAtEnd};

/// The order of the matrix, X, SCALE and CNORM in one allocation, with no gaps. WORK follows the last of
/// them.
using Joining = std::array<Argument, 4>;
inline constexpr Joining kJoinedArguments{Argument::matrix, Argument::x, Argument::scale, Argument::cnorm};

/// Plain data. The default is the plainest call.
struct Calling {
  std::optional<Offsets> offsets = {};  ///< Without them, any place will do.
  bool whole_words = false;             ///< 'No transpose' for 'N', with its true length.
  bool busy_integers = false;           ///< Other bytes lie beside each 4-byte integer.
  bool flags_raised = false;            ///< Every exception flag is up on entry.
  bool other_rounding = false;  ///< Rounding is toward zero. Only what the call leaves behind is judged.
  bool other_filler = false;    ///< The call is repeated with other values in the unreferenced entries.
  bool norms_carried =
      false;  ///< NORMIN is 'Y', with the CNORM that the call before returned, if that is finite.
  bool second_width = false;  ///< It goes to the 64-bit twin, in a library that has both widths.
  bool concurrent = false;    ///< Another thread is in the library meanwhile.
  bool two_threads = false;   ///< The process was started with kTwoThreads.
  bool repeated = false;      ///< The call is made over and over, while the process's memory is measured.
  std::optional<Joining> joined = {};  ///< It overrides the offsets.
  /// If not 0, the LWORK of a legal call of xLATRS3, which is then made without a query.
  std::int32_t work_length = 0;

  bool operator==(const Calling&) const = default;
};

struct CallingFlag {
  bool Calling::*member;
  const char* key;  ///< In case files and in the reproducers' templates.
  std::string_view words;
};

inline constexpr CallingFlag kCallingFlags[]{
    {&Calling::whole_words, "whole_words", "options as whole words"},
    {&Calling::busy_integers, "busy_integers", "other bytes beside each 4-byte integer"},
    {&Calling::flags_raised, "flags_raised", "exception flags raised on entry"},
    {&Calling::other_rounding, "other_rounding", "rounding toward zero"},
    {&Calling::other_filler, "other_filler", "other values in the unreferenced entries"},
    {&Calling::norms_carried, "norms_carried", "NORMIN=Y and the CNORM of the call before"},
    {&Calling::second_width, "second_width", "the symbol for 64-bit integers"},
    {&Calling::concurrent, "concurrent", "a second thread in the library"},
    {&Calling::two_threads, "two_threads", "two BLAS and OpenMP threads"},
    {&Calling::repeated, "repeated", "the same call over and over"}};
static_assert(offsetof(Calling, joined) == sizeof(std::optional<Offsets>) + std::size(kCallingFlags),
              "each flag needs a row");

/// The environment of a call with `two_threads`, where the user has not set these. The threads sleep while
/// they wait, since spinning on a busy machine could look like a hang.
inline constexpr std::string_view kTwoThreads[]{
    "OMP_NUM_THREADS=2", "OPENBLAS_NUM_THREADS=2", "BLIS_NUM_THREADS=2",      "MKL_NUM_THREADS=2",
    "OMP_DYNAMIC=false", "MKL_DYNAMIC=false",      "OMP_WAIT_POLICY=passive", "OPENBLAS_THREAD_TIMEOUT=4"};

/// What follows an option's letter in the word that LAPACK's own callers pass; nothing for an illegal letter.
std::string_view rest_of_word(Argument option, char letter);

/// Where an array starts in the one allocation, in bytes. For WORK, that is the end of the others.
std::size_t joined_start(const Problem& problem, const Joining& order, Argument array);

/// The positions that the routine may name in INFO. Besides those of illegal arguments, that is LWORK's where
/// a library with small blocks could need more.
std::vector<int> refusable_arguments(const Problem& problem, const Calling& calling);

struct Call {
  Problem problem;
  Calling calling;
};

/// What it takes, besides its problem, to bring a fault about in a new process.
struct Circumstances {
  Calling calling;
  std::vector<Call> earlier;  ///< Made first, in the same arrays.
  std::vector<Call> beside;   ///< The one that the other thread repeats, if the calling is concurrent.

  [[nodiscard]] bool is_plain() const { return calling == Calling{} && earlier.empty(); }
};

/// Whether every call that carries norms follows one that left the norms of the same columns.
bool carried_norms_are_legal(const Problem& problem, const Circumstances& circumstances);

}  // namespace trisafe::oracle
