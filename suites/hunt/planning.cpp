#include "io/error.hpp"
#include "suites/campaign/shards.hpp"
#include "suites/hunt/hunt.hpp"

namespace trisafe::suites {

HuntPlan plan_hunt(const HuntRequest& request) {
  const CaseRequest& cases = request.cases;
  HuntPlan plan;
  plan.sizes = cases.sizes;
  plan.families = choose_families(cases.families, plan.sizes);
  if (plan.families.empty() || cases.count == 0U)
    throw Error("these options leave no case to run; check --cases, --family and --size");
  if (cases.names(results::kCorpus))
    throw Error("a hunt does not take the family 'corpus'; 'trisafe replay' runs those cases");
  plan.conditioned = matrices_for(plan.families);
  plan.routines = cases.routines.or_else();
  if (request.subject.names.size() != 1) throw Error("hunt takes one --subject");
  plan.subject = open_subjects(request.subject, {plan.routines, cases.routines.optional}).front();
  std::erase_if(plan.routines, [&](oracle::Routine routine) { return !plan.subject.has(routine); });
  if (plan.routines.empty()) throw Error("{} has none of these routines", plan.subject.info.name);
  plan.contract = request.contract.value_or(plan.subject.own_contract());
  plan.seed = cases.seed.value_or(1);
  plan.most_cases = cases.count.value_or(UINT64_MAX);
  plan.most_seconds = request.seconds.value_or(cases.count ? HUGE_VAL : 30);
  plan.timeout = request.subject.seconds_for_a_call();
  if (!request.shard.empty()) plan.shard = parse_shard(request.shard);
  return plan;
}

}  // namespace trisafe::suites
