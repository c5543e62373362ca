// Where and how a run was started. None of this is in summary.json.
#pragma once

#include "reports/report.hpp"

namespace trisafe::suites {

/// What is said about one start of the program, as labelled facts.
using HostFacts = std::vector<std::pair<std::string, std::string>>;

/// Keeps a sentence for the reports among the facts of a start, since summary.json must not depend on it.
void add_notice(HostFacts& facts, const std::string& sentence);

/// The hosts' facts as the report lists them, without the notices.
HostFacts flatten(const std::vector<HostFacts>& hosts);

/// Gives the report their facts and their notices.
void describe_hosts(const std::vector<HostFacts>& hosts, reports::Report& report);

}  // namespace trisafe::suites
