#include "oracle/faults/diagnoser.hpp"

#include <map>
#include <mutex>

#include "oracle/contract.hpp"
#include "oracle/faults/witnesses.hpp"
#include "oracle/focus.hpp"

namespace trisafe::oracle {
namespace {

/// The rows in a block of xLATRS3, for each order from 0. The last holds for all larger orders. LAPACK's
/// ILAENV gives 32, ATLAS's goes by the order, and a port that lacks that function gets 8.
using Blocks = std::vector<std::size_t>;

const Blocks kUsualBlocks{32};

/// The first fault that `admits` allows and whose recogniser claims the answer.
Cause first_claim(const Judge& judge, const Answer& answer, Symptom symptom, const Blocks& blocks,
                  const std::function<bool(Cause)>& admits) {
  const Problem& problem = judge.problem();
  if (const std::size_t column = judge.column_showing(answer, symptom); column != problem.sides.focus) {
    const Problem own = focused(problem, column);
    return first_claim(Judge(own, judge.revision()), focused(answer, problem, column), symptom, blocks,
                       admits);
  }
  // With several columns, LAPACK steers by norms of its own whatever is given.
  if (problem.sides.count > 1 && problem.norms_given() && info(symptom).clause != Clause::cnorm) {
    Problem as_solved = problem;
    as_solved.normin = 'N';
    as_solved.cnorm.clear();
    return first_claim(Judge(as_solved, judge.revision()), answer, symptom, blocks, admits);
  }
  if (!speaks_of(Clause::finite, judge.input()) && info(info(symptom).clause).scope != Scope::any)
    return Cause::unexplained;
  const std::size_t block = blocks[std::min(problem.size(), blocks.size() - 1)];
  for (const bool hides_others : {true, false}) {
    for (std::size_t k = 0; k < known_faults().size(); ++k) {
      const KnownFault& fault = known_faults()[k];
      const auto cause = static_cast<Cause>(k);
      const bool is_its_symptom =
          fault.symptoms.has(symptom) || (answer.calling.joined && fault.among_joined_arrays.has(symptom));
      if (fault.hides_others == hides_others && is_its_symptom && fault.recognise(judge, answer, block) &&
          admits(cause))
        return cause;
    }
  }
  return Cause::unexplained;
}

bool shows_on_a_witness(const Diagnoser::Caller& call, Cause cause, Routine routine, const Blocks& blocks) {
  const KnownFault& fault = *known_fault(cause);
  return std::ranges::any_of(fault.witnesses(routine, blocks.back()), [&](const Witness& witness) {
    const Judge judge(witness.call.problem);
    const Answer answer = call(witness.call);
    const Symptoms shown = judge.decide(answer).symptoms();
    Symptoms signs = fault.symptoms;
    signs |= witness.other_signs;
    bool is_claimed = !(shown & witness.other_signs).empty();
    for (const Symptom symptom : shown& fault.symptoms)
      is_claimed |=
          first_claim(judge, answer, symptom, blocks, [&](Cause other) { return other == cause; }) == cause;
    return is_claimed && std::ranges::all_of(witness.controls, [&](const Call& control) {
             return (Judge(control.problem).decide(call(control)).symptoms() & signs).empty();
           });
  });
}

/// While CNORM is a block's scratch, the part of it that was written tells. After that has been mended, the
/// smallest block at which a fault between blocks shows is the library's.
Blocks find_blocks(const Diagnoser::Caller& call, Routine routine) {
  constexpr std::size_t kLargeOrder = 300;
  const auto written_at = [&](std::size_t order) {
    const std::vector<double> norms = call({witness::identity(routine, 'U', 'N', order, 2), {}}).cnorm;
    return static_cast<std::size_t>(
        std::ranges::find_if(norms, [](double norm) { return std::isnan(norm); }) - norms.begin());
  };
  if (const std::size_t large = written_at(kLargeOrder); large > 1 && large < kLargeOrder) {
    Blocks blocks(2 * large + 3, large);
    for (std::size_t order = 2; order + 1 < blocks.size(); ++order) {
      const std::size_t written = written_at(order);
      if (written < 2) break;
      if (written < order || written > large) blocks[order] = written;
    }
    return blocks;
  }
  for (std::size_t block = 8; block <= 64; block *= 2) {
    for (const char* name : {"wrong-column-cleared", "block-scales-unequal", "block-norms-overwritten",
                             "update-scale-underflow"}) {
      if (shows_on_a_witness(call, find_cause(name).value(), routine, {block})) return {block};
    }
  }
  return kUsualBlocks;
}

}  // namespace

struct Diagnoser::Knowledge {
  Starter start;
  std::mutex mutex;
  std::map<Routine, Blocks> blocks;
  std::map<std::pair<Routine, Cause>, bool> faults;
};

Diagnoser::Diagnoser(Starter start) : knowledge_(std::make_shared<Knowledge>()) {
  knowledge_->start = std::move(start);
}

const Blocks& Diagnoser::blocks_of(Routine routine) const {
  if (!knowledge_ || !routine.has_columns()) return kUsualBlocks;
  const std::lock_guard lock(knowledge_->mutex);
  if (!knowledge_->blocks.contains(routine))
    knowledge_->blocks.emplace(routine, find_blocks(knowledge_->start(), routine));
  return knowledge_->blocks.at(routine);
}

bool Diagnoser::has(Cause fault, Routine routine) const {
  if (!knowledge_) return true;
  const Blocks& blocks = blocks_of(routine);
  const std::pair key(routine, fault);
  const std::lock_guard lock(knowledge_->mutex);
  if (!knowledge_->faults.contains(key))
    knowledge_->faults.emplace(key, shows_on_a_witness(knowledge_->start(), fault, routine, blocks));
  return knowledge_->faults.at(key);
}

Cause Diagnoser::diagnose(const Judge& judge, const Answer& answer, Symptom symptom) const {
  if (!belongs_to(symptom, Contract::documented)) return Cause::not_sought;
  const Routine routine = judge.problem().routine;
  return first_claim(judge, answer, symptom, blocks_of(routine),
                     [&](Cause cause) { return has(cause, routine); });
}

std::vector<FindingKind> Diagnoser::kinds_of(const Judge& judge, const Answer& answer,
                                             const Verdicts& verdicts, Contract contract) const {
  std::vector<FindingKind> kinds;
  for (const Symptom symptom : verdicts.symptoms(contract)) {
    const bool is_only_suspect = answer.others.empty() || !belongs_to(symptom, Contract::documented);
    kinds.push_back({judge.problem().routine, symptom,
                     diagnose(judge, is_only_suspect ? answer : *judge.culprit(answer, symptom), symptom)});
  }
  return kinds;
}

}  // namespace trisafe::oracle
