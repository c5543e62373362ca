// The faults that shipping libraries are known to have. The catalogue labels findings, and never excuses one.
#pragma once
#include <tuple>

#include "oracle/judge.hpp"

namespace trisafe::oracle {

/// What a recogniser looks at: a judged problem, and the one answer that shows a symptom. Here and below,
/// `block` is the number of rows in a block of the library's xLATRS3.
using Recogniser = bool(const Judge& judge, const Answer& answer, std::size_t block);

/// A call that shows a fault in any library that has it, and controls: nearly the same call, with a part of
/// the cause taken away. A library that fails a control too has something else wrong with it.
struct Witness {
  Call call;
  std::vector<Call> controls;
  Symptoms other_signs =
      {};  ///< They show the fault on this call, though its recogniser would not claim them.
};

/// A library with the fault fails at least one of these. None if the routine cannot have it.
using Witnesses = std::vector<Witness>(Routine routine, std::size_t block);

struct KnownFault {
  std::string_view name;  ///< Stored files hold it, so it may not change.
  std::string_view sentence;
  std::string_view cause;
  std::string_view mending;
  std::string_view where;             ///< Routines and libraries.
  bool everyday;                      ///< Whether ordinary matrices reach it.
  std::string_view consequence = {};  ///< What a program sees of it on such a matrix, where that is known.
  std::string_view upstream;
  std::string_view corpus_case;
  Symptoms symptoms;
  Recogniser* recognise;
  Witnesses* witnesses;
  std::string_view blas_kernel =
      {};  ///< If the fault is in one: a sentence that names it, and who else calls it.
  Symptoms among_joined_arrays = {};  ///< What it shows as where an array has a neighbour.
  /// It wipes out an answer whatever that was, so it is tried before the faults that could have done the
  /// same.
  bool hides_others = false;
  bool needs_huge_order =
      false;  ///< No case of a default run is large enough, and its corpus case is very large.

  /// A corpus case that has no routine in its name is one of the default routine.
  [[nodiscard]] Routine corpus_routine() const {
    return find_routine(corpus_case.substr(0, corpus_case.find('-'))).value_or(Routine{});
  }
};

std::span<const KnownFault> known_faults();

/// Whether ordinary input reaches it, and to what effect, as sentences.
std::string reach_of(const KnownFault& fault);

/// A known fault by its place in the catalogue, or one of these. Findings are listed in this order.
enum class Cause : std::int8_t {
  unexplained = -2,  ///< A documented breach that no recogniser claims.
  not_sought = -1,   ///< A strict shortfall, or a finding of a run that had no catalogue.
};

/// Null unless the cause is in the catalogue.
const KnownFault* known_fault(Cause cause);
/// "new" for an unexplained one, and empty for one that was not sought.
std::string_view name(Cause cause);
std::optional<Cause> find_cause(std::string_view name);

/// Two causes with one symptom are two findings.
struct FindingKind {
  Routine routine;
  Symptom symptom{};
  Cause cause = Cause::not_sought;

  bool operator==(const FindingKind&) const = default;
  bool operator<(const FindingKind& other) const {
    return std::tie(routine, symptom, cause) < std::tie(other.routine, other.symptom, other.cause);
  }
};

/// The catalogue's sentence, or else the symptom's.
std::string_view sentence(const FindingKind& kind);

}  // namespace trisafe::oracle
