// From the words on the command line to the plain requests that suites/ takes.
#pragma once

#include "cli/options.hpp"
#include "suites/campaign/request.hpp"

namespace trisafe::cli {

suites::SubjectRequest subject_request(const Options& options);
/// Throws an Error if one --subject stands for several libraries.
suites::SubjectRequest single_subject_request(const Options& options);
suites::CaseRequest case_request(const Options& options);
suites::Output output_request(const Options& options);
suites::CampaignRequest campaign_request(const Options& options, results::Command command);

}  // namespace trisafe::cli
