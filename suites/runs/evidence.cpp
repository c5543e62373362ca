#include "suites/runs/evidence.hpp"

#include "generators/files/case_file.hpp"
#include "generators/shrink.hpp"
#include "suites/runs/jobs.hpp"

namespace trisafe::suites {

oracle::Problem shrink_on(Worker& worker, const oracle::Problem& problem, oracle::Symptom symptom) {
  if (is_large(problem)) return problem;
  campaigns::Patience patience(100);
  // A try costs about as much as the candidate has entries, so tries get cheaper as the problem shrinks.
  std::size_t work_left = 20'000'000;
  const auto still_fails = [&](const oracle::Problem& candidate) {
    if (work_left == 0 || patience.is_exhausted()) return false;
    work_left -= std::min(work_left, candidate.storage_size());
    return oracle::Judge(candidate).decide(worker.call(candidate, patience)).shows(symptom);
  };
  return generators::shrink(problem, still_fails, problem.size() > 500 ? 200 : 4000);
}

oracle::Case make_case(Worker& worker, const campaigns::SubjectInfo& subject, oracle::Problem problem,
                       oracle::Symptom symptom, std::string origin) {
  oracle::Case example{std::move(problem), info(symptom).clause, symptom, {}, {}, std::move(origin), {}};
  const oracle::Answer got = worker.call(example.problem);
  example.right = oracle::right_answer(example.problem);
  example.failed.push_back({subject.name, subject.version_and_mode(), got});
  if (!oracle::Judge(example.problem)(got).verdicts.shows(symptom)) {
    example.failed.back().got.reset();
    example.note =
        "The fault did not come back in a second call, so it may depend on earlier calls or on chance.";
  }
  return example;
}

void gather_evidence(const Plan& plan, std::vector<reports::Evidence>& findings, unsigned jobs) {
  const bool shrinking = plan.campaign.baseline_sha256.empty();
  Progress progress("shrinking findings", findings.size());
  run_jobs(jobs, findings.size(), [&](Tickets& tickets) {
    while (const std::optional<std::uint64_t> ticket = tickets.take()) {
      reports::Evidence& evidence = findings[*ticket];
      const Subject& subject = plan.subjects[evidence.subject];
      Worker worker(subject.spec, plan.timeout());
      oracle::Problem problem = plan.problem(evidence.finding.example);
      if (shrinking) problem = shrink_on(worker, problem, evidence.kind.second);
      evidence.example = make_case(worker, subject.info, std::move(problem), evidence.kind.second,
                                   evidence.origin + (shrinking ? ", shrunk" : ""));
      evidence.case_text = generators::case_to_text(evidence.example);
      progress.advance(1);
    }
  });
}

}  // namespace trisafe::suites
