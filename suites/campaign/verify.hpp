// From the subjects' answers to a record: verdicts for every case, and measurements for those that get them.
#pragma once

#include "results/record.hpp"
#include "suites/campaign/plan.hpp"

namespace trisafe::suites {

/// `answers` has one for each of the campaign's subjects.
results::Record verify(const Plan& plan, std::uint64_t number, const oracle::Problem& problem,
                       std::span<const oracle::Answer* const> answers);

/// Names the cause of each documented breach in `result`, which is the answer's.
void add_causes(const oracle::Diagnoser& diagnoser, const oracle::Judge& judge, const oracle::Answer& answer,
                results::Result& result);

/// The verdicts on an answer, and its measurements.
results::Result measure(const oracle::Judge& judge, const oracle::Truth& truth, const oracle::Answer& answer);

}  // namespace trisafe::suites
