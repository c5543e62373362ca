#include "suites/campaign/host_facts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace trisafe::suites {
namespace {

constexpr std::string_view kNoticeKey = "notice ";

bool is_notice(const HostFacts::value_type& fact) { return fact.first.starts_with(kNoticeKey); }

}  // namespace

void add_notice(HostFacts& facts, const std::string& sentence) {
  if (sentence.empty()) return;
  const auto number = 1 + std::ranges::count_if(facts, is_notice);
  facts.emplace_back(fmt::format("{}{}", kNoticeKey, number), sentence);
}

void describe_hosts(const std::vector<HostFacts>& hosts, reports::Report& report) {
  report.host = flatten(hosts);
  for (const HostFacts& facts : hosts) {
    for (const auto& fact : facts) {
      if (is_notice(fact) && std::ranges::count(report.host_notices, fact.second) == 0)
        report.host_notices.push_back(fact.second);
    }
  }
}

HostFacts flatten(const std::vector<HostFacts>& hosts) {
  constexpr std::size_t kMostShown = 4;
  std::vector<std::pair<std::string, std::vector<std::string>>> values;
  for (const HostFacts& facts : hosts) {
    for (const auto& fact : facts) {
      if (is_notice(fact)) continue;
      auto known = std::find_if(values.begin(), values.end(),
                                [&](const auto& entry) { return entry.first == fact.first; });
      if (known == values.end()) known = values.insert(known, {fact.first, {}});
      std::vector<std::string>& seen = known->second;
      if (seen.size() > kMostShown || std::count(seen.begin(), seen.end(), fact.second) > 0) continue;
      seen.push_back(seen.size() < kMostShown ? fact.second : "more in host.json");
    }
  }
  HostFacts flat;
  for (const auto& [key, seen] : values) flat.emplace_back(key, fmt::format("{}", fmt::join(seen, "; ")));
  return flat;
}

}  // namespace trisafe::suites
