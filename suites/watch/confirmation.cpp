#include "suites/watch/confirmation.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "oracle/focus.hpp"
#include "reports/describe.hpp"

namespace trisafe::watch {
namespace {

/// Each can take as long as a hang, or as much room as the largest case.
constexpr std::size_t kMostUnfinished = 16;

oracle::Case case_of(const RecordedCall& call, const Library& library) {
  oracle::Case example;
  example.problem = call.problem;
  example.origin = "a call of a watched program";
  example.failed = {failure_of(library, call.problem.routine)};
  return example;
}

// A process can end in the middle of a call for many reasons: another thread's crash, a signal from outside,
// or an array of the caller's that is too short.
void confirm_unfinished(RecordedCall call, const Exit& exit, const Libraries& libraries, Ledger& ledger,
                        Confirmed& confirmed) {
  const Library& library = libraries.at_site(call.site);
  const bool can_be_made = call.has_arrays && library.can_be_called;
  if (can_be_made) {
    round_norms_up(call);
    if (oracle::Judge(call.problem).input() == oracle::Input::norms_too_small) replace_small_norms(call);
    call.answer = subjects::Worker(library.subject.spec).call_exactly(call.problem, {});
    call.excuse = Excuse::none;
    if (is_judged(call.answer.ending) && call.answer.ending != oracle::Ending::returned)
      return ledger.judge(std::move(call));
    // A program may well end while one of its threads is at work.
    if (call.process == exit.process && !exit.failed()) return;
  }
  const char* outside = call.has_arrays ? "It could not be made again" : "Its input was too large to keep";
  Unconfirmed other{
      .library = libraries.by_site.at(call.site),
      .what = fmt::format("A process ended inside {}. {}, so the cause is not known.",
                          reports::describe_call(call.problem),
                          can_be_made ? "The same call returns when it is made alone" : outside),
      .example = {}};
  if (call.has_arrays) (other.example = case_of(call, library))->note = other.what;
  confirmed.others.push_back(std::move(other));
}

oracle::Cause true_cause(const Library& library, const RecordedCall& call, const oracle::FindingKind& kind) {
  if (!library.can_be_called)
    return known_fault(kind.cause) != nullptr ? oracle::Cause::not_sought : kind.cause;
  return library.subject.diagnoser.diagnose(oracle::Judge(call.problem), call.answer, kind.symptom);
}

/// The library's answer in a new process, if it shows the same fault.
std::optional<oracle::Answer> comes_back(const Library& library, const oracle::Case& example,
                                         const oracle::FindingKind& kind) {
  if (!library.can_be_called) return std::nullopt;
  const oracle::Answer answer =
      subjects::Worker(library.subject.spec).replay(example, oracle::Contract::documented);
  const oracle::Judge judge(example.problem);
  const oracle::Answer* culprit = judge.culprit(answer, kind.symptom);
  if (culprit == nullptr) return std::nullopt;
  return *culprit;
}

void confirm_fault(const ExampleKey& key, RecordedCall call, const Libraries& libraries, Ledger& ledger,
                   Confirmed& confirmed) {
  const std::size_t column = oracle::Judge(call.problem).column_showing(call.answer, key.kind.symptom);
  call.answer = focused(call.answer, call.problem, column);
  call.problem = focused(call.problem, column);
  const std::size_t place = libraries.by_site.at(call.site);
  oracle::Case example = case_of(call, libraries.all[place]);
  example.clause = info(key.kind.symptom).clause;
  example.symptom = key.kind.symptom;
  example.right = oracle::right_answer(example.problem);
  example.failed.front().got = call.answer;
  const bool was_made_again = call.answer.ending != oracle::Ending::returned;
  const std::optional<oracle::Answer> again =
      was_made_again ? call.answer : comes_back(libraries.all[place], example, key.kind);
  if (!again && key.excuse != Excuse::none) {
    example.note = fmt::format(
        "The program made {} of {} {} and got a wrong answer ({}). It does not come back in a call of our "
        "own.",
        io::counted(ledger.leave_undecided(key), "call", "calls"), call.problem.routine.name(),
        describe(key.excuse), label(key.kind.symptom));
    return confirmed.others.push_back({.library = place, .what = example.note, .example = example});
  }
  if (key.excuse != Excuse::none) example.failed.front().got = again;
  if (!again)
    example.note = "The fault did not come back in a new process, so it may depend on earlier calls.";
  example.cause = name(key.kind.cause);
  const auto [kept, is_new] = confirmed.examples.try_emplace({place, key.kind}, example);
  if (example.problem.n < kept->second.problem.n) kept->second = std::move(example);
}

}  // namespace

Confirmed confirm(const Receiver& receiver, std::span<const std::size_t> unfinished, const Exit& exit,
                  const Libraries& libraries, Ledger& ledger) {
  Confirmed confirmed;
  for (const std::size_t slot : unfinished.first(std::min(unfinished.size(), kMostUnfinished))) {
    std::optional<RecordedCall> call = receiver.read(slot, false);
    if (call && libraries.by_site.contains(call->site))
      confirm_unfinished(std::move(*call), exit, libraries, ledger, confirmed);
  }
  if (unfinished.size() > kMostUnfinished) {
    confirmed.others.push_back({.what = fmt::format("{} more calls never returned, and were not made again.",
                                                    unfinished.size() - kMostUnfinished),
                                .example = {}});
  }
  ledger.settle_causes([&](const RecordedCall& call, const oracle::FindingKind& kind) {
    return true_cause(libraries.at_site(call.site), call, kind);
  });
  for (const auto& [key, call] : ledger.examples()) confirm_fault(key, call, libraries, ledger, confirmed);
  return confirmed;
}

}  // namespace trisafe::watch
