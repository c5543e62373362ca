// What came back from a call, and what was seen of the call itself.
#pragma once

#include <string>
#include <vector>

#include "oracle/enum_set.hpp"
#include "oracle/routine.hpp"
#include "oracle/verdicts.hpp"

namespace trisafe::oracle {

enum class Ending : std::uint8_t {
  returned,
  crashed,  ///< Died of a signal that its own code raised.
  hung,
  exited,   ///< Ended the process, as Fortran's STOP does.
  lost,     ///< Killed from outside, which says nothing about the subject.
  not_run,  ///< The run had given up on the subject.
  lacking,  ///< The subject does not have this routine.
};

/// As stored files spell them.
inline constexpr std::array<std::string_view, 7> kEndingNames{"returned", "crashed", "hung",   "exited",
                                                              "lost",     "not-run", "lacking"};

inline std::string_view name(Ending ending) { return kEndingNames[static_cast<std::size_t>(ending)]; }

/// Whether the subject itself brought the call to this end, so that there is a verdict.
inline bool is_judged(Ending ending) {
  return ending != Ending::lost && ending != Ending::not_run && ending != Ending::lacking;
}

// What a worker can see of a call besides its results: the identifier, which case files use as a key; the
// symptom that it amounts to on any input, if there is one; and its words in a report.
// clang-format off
#define TRISAFE_EVENTS(EVENT) \
  EVENT(matrix_changed, Symptom::matrix_changed, "changed the matrix") \
  EVENT(touched_outside, Symptom::stray_access, "touched memory outside the arrays") \
  EVENT(used_unreferenced, Symptom::unreferenced_used, "changed with the unreferenced entries") \
  EVENT(info_unwritten, std::nullopt, "INFO was not written") \
  EVENT(wrote_wide_info, std::nullopt, "wrote 64 bits of INFO") \
  EVENT(stopped_in_xerbla, std::nullopt, "reported by the library's own XERBLA, which stopped")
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

inline constexpr EventInfo kEvents[]{
#define TRISAFE_EVENT(identifier, symptom, words) {Event::identifier, #identifier, symptom, words},
    TRISAFE_EVENTS(TRISAFE_EVENT)
#undef TRISAFE_EVENT
};

constexpr const EventInfo& info(Event event) { return kEvents[static_cast<std::size_t>(event)]; }

/// Plain data, which travels from the worker whole.
struct Observed {
  EnumSet<Event> events;
  std::optional<Argument> overrun;  ///< The argument beside which memory was touched.

  bool operator==(const Observed&) const = default;
};

struct Answer {
  Ending ending = Ending::returned;
  std::int64_t info = 0;
  bool scale_written = true;
  double scale = 1;
  std::vector<Complex> x;
  std::vector<double> cnorm;
  Observed observed;
  std::string note;  ///< How a worker died, and the last that it printed.

  [[nodiscard]] bool saw(Event event) const { return observed.events.has(event); }
};

}  // namespace trisafe::oracle
