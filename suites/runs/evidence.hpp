// Turns a failing problem into a case that can be shown and kept.
#pragma once

#include "oracle/case.hpp"
#include "reports/report.hpp"
#include "suites/runs/plan.hpp"

namespace trisafe::suites {

/// Shrinks while the subject keeps showing the symptom. Crashes, hangs and large problems get fewer tries.
oracle::Problem shrink_on(Worker& worker, const oracle::Problem& problem, oracle::Symptom symptom);

/// Calls the subject once more, and puts its answer beside a right one.
oracle::Case make_case(Worker& worker, const campaigns::SubjectInfo& subject, oracle::Problem problem,
                       oracle::Symptom symptom, std::string origin);

/// Fills in each evidence's case. With a baseline nothing is shrunk, since a new fault could shrink into a
/// known one.
void gather_evidence(const Plan& plan, std::vector<reports::Evidence>& findings, unsigned jobs);

}  // namespace trisafe::suites
