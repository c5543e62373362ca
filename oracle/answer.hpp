// What came back from a call, and what was seen of the call itself.
#pragma once

#include <string>
#include <vector>

#include "oracle/calling.hpp"
#include "oracle/enum_set.hpp"
#include "oracle/routine.hpp"
#include "oracle/verdicts.hpp"

namespace trisafe::oracle {

enum class Ending : std::uint8_t {
  returned,
  crashed,  ///< Died of a signal that its own code raised.
  hung,
  exited,       ///< Ended the process, as Fortran's STOP does.
  lost,         ///< Killed from outside, which says nothing about the subject.
  not_run,      ///< The run had given up on the subject.
  lacking,      ///< The subject does not have this routine.
  not_checked,  ///< A program said that it cannot take such a call, or there is no address space for it.
};

/// As stored files spell them.
inline constexpr std::array<std::string_view, 8> kEndingNames{
    "returned", "crashed", "hung", "exited", "lost", "not-run", "lacking", "not-checked"};

inline std::string_view name(Ending ending) { return kEndingNames[static_cast<std::size_t>(ending)]; }

/// Whether the subject itself brought the call to this end, so that there is a verdict.
inline bool is_judged(Ending ending) {
  return ending != Ending::lost && ending != Ending::not_run && ending != Ending::lacking &&
         ending != Ending::not_checked;
}

// What a worker can see of a call besides its results: the identifier, which case files use as a key; the
// symptom that it amounts to on any input, if there is one; and its words in a report.
// clang-format off
#define TRISAFE_EVENTS(EVENT) \
  EVENT(matrix_changed, Symptom::matrix_changed, "changed the matrix") \
  EVENT(touched_outside, Symptom::stray_access, "touched memory outside the arrays") \
  EVENT(used_unreferenced, Symptom::unreferenced_used, "changed with the unreferenced entries") \
  EVENT(input_written, Symptom::input_written, "wrote to an input") \
  EVENT(mode_changed, Symptom::mode_changed, "left another floating-point mode") \
  EVENT(x87_in_use, Symptom::x87_in_use, "left the x87 stack in use") \
  EVENT(registers_clobbered, Symptom::registers_clobbered, "changed its caller's registers") \
  EVENT(xerbla_missed, Symptom::xerbla_missed, "did not call XERBLA") \
  EVENT(query_wrong, Symptom::query_wrong, "got the workspace query wrong") \
  EVENT(wrote_outside, std::nullopt, "by writing there") \
  EVENT(wide_integers, std::nullopt, "with 64-bit integers") \
  EVENT(x87_was_reset, std::nullopt, "by resetting the x87 unit alone") \
  EVENT(xerbla_called, std::nullopt, "called XERBLA") \
  EVENT(raised_invalid, std::nullopt, "raised invalid") \
  EVENT(raised_division, std::nullopt, "raised divide-by-zero") \
  EVENT(raised_overflow, std::nullopt, "raised overflow") \
  EVENT(info_unwritten, std::nullopt, "INFO was not written") \
  EVENT(wrote_wide_info, std::nullopt, "wrote 64 bits of INFO") \
  EVENT(own_xerbla, std::nullopt, "as the message of the library's own XERBLA says") \
  EVENT(stopped_in_xerbla, std::nullopt, "which stopped the process") \
  EVENT(memory_grew, Symptom::memory_grows, "kept more memory after each call") \
  EVENT(size_lost, Symptom::size_lost, "did not leave the optimal size in WORK(1)")
// clang-format on

enum class Event : std::uint8_t {
#define TRISAFE_EVENT(identifier, ...) identifier,
  TRISAFE_EVENTS(TRISAFE_EVENT)
#undef TRISAFE_EVENT
};

struct EventInfo {
  Event event;
  const char* key;
  std::optional<Symptom> symptom;
  std::string_view words;
};

std::span<const EventInfo> all_events();
const EventInfo& info(Event event);

/// Plain data, which travels from the worker whole.
struct Observed {
  EnumSet<Event> events;
  std::optional<Argument> overrun;  ///< The argument beside which memory was touched.

  std::optional<Argument> written;     ///< The input that was written to.
  std::array<char, 16> xerbla_name{};  ///< Padded with zeros. Empty if the library's own XERBLA printed none.
  std::int64_t xerbla_position = 0;
  std::int64_t asked_workspace = 0;  ///< The answer to the query before this call, or 0 if there was none.

  [[nodiscard]] std::string_view name_given_to_xerbla() const {
    return {xerbla_name.data(), std::find(xerbla_name.begin(), xerbla_name.end(), 0)};
  }
  void note_xerbla(std::string_view name, std::int64_t position) {
    events.add(Event::xerbla_called);
    xerbla_name = {};
    name.copy(xerbla_name.data(), xerbla_name.size());
    xerbla_position = position;
  }
  bool operator==(const Observed&) const = default;
};

/// In an answer's note, it stands between the cause of a death and the subject's last words.
inline constexpr std::string_view kPrinted = "; it printed: ";
/// How a note starts that holds a program's exception.
inline constexpr std::string_view kRaised = "it raised ";

struct Answer {
  Ending ending = Ending::returned;
  std::int64_t info = 0;
  bool scale_written = true;
  double scale = 1;
  std::vector<Complex> x;
  std::vector<double> cnorm;
  std::vector<SolvedColumn> columns;  ///< For RightSides::others.
  Observed observed;
  std::string note;  ///< How a worker died, and the last that it printed.

  Calling calling;
  std::size_t step = 0;        ///< Which of the problem's calls it came from.
  std::vector<Answer> others;  ///< From other ways of calling, where they differ. All are judged.

  [[nodiscard]] bool saw(Event event) const { return observed.events.has(event); }
  /// The first note, here or among the others, that holds something which the subject printed or raised.
  [[nodiscard]] std::string last_words() const {
    if (note.find(kPrinted) != std::string::npos || note.starts_with(kRaised)) return note;
    for (const Answer& other : others) {
      if (std::string words = other.last_words(); !words.empty()) return words;
    }
    return {};
  }
};

}  // namespace trisafe::oracle
