// Gives a library's breaches the names of known faults. A name takes two things: the fault's recogniser must
// predict the answer, and the library must show that fault on its witnesses, in the same routine.
#pragma once

#include <functional>
#include <memory>

#include "oracle/faults/catalogue.hpp"

namespace trisafe::oracle {

/// Copies share what has been learnt of the library, and any thread may use them. The library is called only
/// when a recogniser claims one of its answers, and then once for each fault and routine.
class Diagnoser {
 public:
  using Caller = std::function<Answer(const Call&)>;
  /// Starts the library in a process of its own, which lasts as long as the Caller.
  using Starter = std::function<Caller()>;

  /// For a library that is not at hand. Its names are only suspicions until has() bears them out.
  Diagnoser() = default;
  explicit Diagnoser(Starter start);

  [[nodiscard]] Cause diagnose(const Judge& judge, const Answer& answer, Symptom symptom) const;
  /// The kind of each symptom in `verdicts`, which are the judge's on `answer` and its others.
  [[nodiscard]] std::vector<FindingKind> kinds_of(const Judge& judge, const Answer& answer,
                                                  const Verdicts& verdicts, Contract contract) const;
  /// Whether the library fails a witness of this known fault as the fault would, and passes its controls.
  [[nodiscard]] bool has(Cause fault, Routine routine) const;

 private:
  struct Knowledge;

  [[nodiscard]] const std::vector<std::size_t>& blocks_of(Routine routine) const;

  std::shared_ptr<Knowledge> knowledge_;
};

}  // namespace trisafe::oracle
