#include <fmt/format.h>

#include "generators/shrink.hpp"
#include "oracle/contract.hpp"
#include "suites/common/evidence.hpp"
#include "suites/common/jobs.hpp"
#include "suites/hunt/hunt.hpp"

namespace trisafe::suites {

std::vector<oracle::Case> shrink_findings(const HuntPlan& plan, const HuntResult& result, unsigned jobs,
                                          const KeepFinding& keep) {
  std::vector<oracle::Case> cases(result.findings.size());
  Progress progress("shrinking findings", cases.size());
  run_jobs(jobs, cases.size(), [&](Tickets& tickets) {
    subjects::Worker worker(plan.subject.spec, plan.timeout);
    while (const std::optional<std::uint64_t> ticket = tickets.take()) {
      const auto& [kind, finding] = *std::next(result.findings.begin(), static_cast<std::ptrdiff_t>(*ticket));
      oracle::Case& best = cases[*ticket];
      for (const oracle::Problem& problem : finding.simplest) {
        oracle::Case shrunk =
            make_case(worker, plan.subject, {problem, {}}, {}, kind, Shrinking::as_far_as_it_goes);
        if (!best.has_wrong_answer() ||
            (shrunk.has_wrong_answer() &&
             generators::complexity(shrunk.problem) < generators::complexity(best.problem)))
          best = std::move(shrunk);
        if (kind.symptom == oracle::Symptom::hang || !best.circumstances.is_plain()) break;
      }
      if (!best.has_wrong_answer()) {
        const History history = [&context = finding.context](std::size_t count) {
          return std::vector(
              context.end() - 1 - static_cast<std::ptrdiff_t>(std::min(count, context.size() - 1)),
              context.end() - 1);
        };
        best = make_case(worker, plan.subject, {finding.context.back(), {}}, history, kind,
                         Shrinking::as_far_as_it_goes);
      }
      add_last_words(finding.last_words, best);
      best.origin = fmt::format("hunt, seed {}, shrunk", plan.seed);
      if (keep) keep(kind, best);
      progress.advance(1);
    }
  });
  return cases;
}

}  // namespace trisafe::suites
