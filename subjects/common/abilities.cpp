#include "subjects/common/abilities.hpp"

#include "oracle/contract.hpp"

namespace trisafe::subjects {

bool Abilities::takes(const oracle::Problem& problem) const {
  return problem.storage_size() <= largest && !problem.has_far_columns() &&
         (refusal != Refusal::none || illegal_arguments(problem).empty());
}

oracle::Calling Abilities::nearest(oracle::Calling calling) const {
  if (!habits.offsets) calling.offsets.reset();
  if (!habits.joined) calling.joined.reset();
  for (const oracle::CallingFlag& flag : oracle::kCallingFlags) calling.*flag.member &= habits.*flag.member;
  return calling;
}

oracle::Symptoms Abilities::unchecked() const {
  using oracle::Event;
  using oracle::Symptom;
  oracle::Symptoms symptoms;
  for (const oracle::EventInfo& entry : oracle::all_events()) {
    // These two are worked out on our side.
    if (entry.event == Event::used_unreferenced || entry.event == Event::xerbla_missed) continue;
    if (entry.symptom && !sees.has(entry.event)) symptoms.add(*entry.symptom);
  }
  const bool hears_xerbla = sees.has(Event::xerbla_called) && refusal == Refusal::info;
  symptoms.add_if(refusal == Refusal::none, Symptom::illegal_accepted);
  symptoms.add_if(!hears_xerbla, Symptom::xerbla_wrong);
  symptoms.add_if(!hears_xerbla, Symptom::xerbla_missed);
  symptoms.add_if(!sees.has(Event::raised_invalid), Symptom::invalid_raised);
  symptoms.add_if(!sees.has(Event::raised_division), Symptom::division_raised);
  symptoms.add_if(!sees.has(Event::raised_overflow), Symptom::overflow_raised);
  symptoms.add_if(!habits.concurrent, Symptom::concurrent_wrong);
  symptoms.add_if(!habits.repeated, Symptom::memory_grows);
  return symptoms;
}

}  // namespace trisafe::subjects
