#include "results/watched.hpp"

#include "io/json.hpp"
#include "results/campaign.hpp"

namespace trisafe::results {

io::Json to_json(const Watched& watched) {
  io::Json groups = io::Json::array();
  for (const Watched::Group& group : watched.groups) {
    groups.push_back({{"routine", group.routine.name()},
                      {"family", group.place},
                      {"cases", group.cases},
                      {"calls", group.calls}});
  }
  io::Json remarks = io::Json::array();
  for (const Watched::Remark& remark : watched.remarks)
    remarks.push_back({{"subject", remark.subject}, {"breach", remark.is_breach}, {"text", remark.text}});
  return {{"program", watched.program}, {"calls", watched.calls}, {"groups", groups}, {"remarks", remarks}};
}

Watched read_watched(const io::Json& json, const Campaign& campaign) {
  const auto below = [](const io::Json& object, const char* key, std::size_t limit = INT64_MAX) {
    return static_cast<std::size_t>(io::integer_field(object, key, 0, static_cast<std::int64_t>(limit) - 1));
  };
  const Selection& selection = campaign.selection;
  Watched watched{
      .program = io::text_field(json, "program"), .calls = below(json, "calls"), .groups = {}, .remarks = {}};
  std::uint64_t cases = 0;
  for (const io::Json& group : io::array_field(json, "groups")) {
    watched.groups.push_back({.routine = io::named_field(group, "routine", oracle::find_routine),
                              .place = below(group, "family", selection.families.size()),
                              .cases = below(group, "cases", selection.cases - cases + 1),
                              .calls = below(group, "calls")});
    cases += watched.groups.back().cases;
  }
  if (cases != selection.cases) throw Error("\"groups\" has {} cases of {}", cases, selection.cases);
  for (const io::Json& remark : io::array_field(json, "remarks")) {
    watched.remarks.push_back({.subject = below(remark, "subject", campaign.subjects.size()),
                               .is_breach = io::field(remark, "breach") == true,
                               .text = io::text_field(remark, "text")});
  }
  return watched;
}

}  // namespace trisafe::results
