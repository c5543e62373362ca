#include "results/baseline.hpp"

#include <charconv>

#include "io/json.hpp"
#include "oracle/contract.hpp"

namespace trisafe::results {
namespace {

using io::Json;

constexpr io::StoredFormat kBaselineFormat{"trisafe-baseline", 2};

/// Rising indices as "3 7-9 12".
std::string index_list(const std::vector<std::uint64_t>& indices) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < indices.size(); first = ++last) {
    while (last + 1 < indices.size() && indices[last + 1] == indices[last] + 1) ++last;
    text.append(text.empty() ? "" : " ").append(std::to_string(indices[first]));
    if (last > first) text.append("-").append(std::to_string(indices[last]));
  }
  return text;
}

std::vector<std::uint64_t> parse_index_list(std::string_view text, std::uint64_t count) {
  std::vector<std::uint64_t> indices;
  const auto take = [&] {
    std::uint64_t index = 0;
    const auto [end, failure] = std::from_chars(text.begin(), text.end(), index);
    if (failure != std::errc{}) throw Error("\"cases\" must look like \"3 7-9\", not '{:.20}'", text);
    if (index >= count)
      throw Error("case {} is listed, but the baseline's selection has only {} of that routine and family",
                  index, count);
    text = {end, text.end()};
    return index;
  };
  while (text.find_first_not_of(' ') != std::string_view::npos) {
    text.remove_prefix(text.find_first_not_of(' '));
    const std::uint64_t first = take();
    const bool is_range = text.starts_with('-');
    text.remove_prefix(is_range ? 1 : 0);
    const std::uint64_t last = is_range ? take() : first;
    if (last < first || last - first + indices.size() > 100'000'000)
      throw Error("the range {}-{} is backward or too large", first, last);
    for (std::uint64_t index = first; index <= last; ++index) indices.push_back(index);
  }
  return indices;
}

}  // namespace

bool Baseline::Key::operator<(const Key& other) const {
  if (routine != other.routine) return routine < other.routine;
  return std::tie(from_corpus, index, family) < std::tie(other.from_corpus, other.index, other.family);
}

Baseline::Baseline(const Campaign& campaign)
    : contract_(campaign.contract),
      revision_(campaign.revision),
      selection_(campaign.selection),
      patience_(campaign.patience),
      recorded_with_(campaign.subjects.front().baseline_key()) {
  for (const CorpusItem& item : campaign.corpus) corpus_.push_back(item.name);
}

void Baseline::read_entry(const Json& entry) {
  const oracle::Routine routine = io::named_field(entry, "routine", oracle::find_routine);
  const oracle::Symptom symptom = io::named_field(entry, "symptom", oracle::find_symptom);
  if (io::named_field(entry, "clause", oracle::find_clause) != info(symptom).clause) {
    throw Error("the symptom '{}' belongs to another clause", info(symptom).name);
  }
  if (!io::field(entry, "cases").is_object()) throw Error("\"cases\" must map each family to its cases");
  for (const auto& [family, cases] : entry["cases"].items()) {
    if (family == kCorpus) {
      for (const Json& name : io::array_field(entry["cases"], family.c_str()))
        add({routine, name.get<std::string>(), 0, true}, symptom);
    } else {
      for (const std::uint64_t index : parse_index_list(io::text_field(entry["cases"], family.c_str()),
                                                        selection_.count(routine, family))) {
        add({routine, family, index, false}, symptom);
      }
    }
  }
}

Baseline Baseline::parse(std::string bytes) {
  const Json json = io::parse_document(std::move(bytes), kBaselineFormat);
  Baseline baseline;
  baseline.recorded_with_ = io::text_field(json, "recorded_with");
  baseline.contract_ = io::named_field(json, "contract", oracle::find_contract);
  baseline.revision_ = read_revision(json);
  baseline.selection_ = read_selection(io::field(json, "selection"));
  baseline.corpus_ = io::array_field(json, "corpus").get<std::vector<std::string>>();
  baseline.patience_ = static_cast<std::uint64_t>(io::integer_field(json, "patience", 1));
  for (const Json& entry : io::array_field(json, "faults")) baseline.read_entry(entry);
  return baseline;
}

std::string Baseline::to_text() const {
  struct Listed {
    std::vector<std::string> corpus;
    std::map<std::string, std::vector<std::uint64_t>> families;
  };
  std::map<std::pair<oracle::Routine, oracle::Symptom>, Listed> entries;
  for (const auto& [key, symptoms] : faults_) {
    for (const oracle::Symptom symptom : symptoms.symptoms()) {
      Listed& listed = entries[{key.routine, symptom}];
      if (key.from_corpus) {
        listed.corpus.push_back(key.family);
      } else {
        listed.families[key.family].push_back(key.index);
      }
    }
  }
  Json json = io::new_document(kBaselineFormat);
  json["recorded_with"] = recorded_with_;
  json["contract"] = name(contract_);
  json["revision"] = revision_.number();
  json["faults"] = Json::array();
  for (const auto& [kind, listed] : entries) {
    Json cases = Json::object();
    if (!listed.corpus.empty()) cases[std::string(kCorpus)] = listed.corpus;
    for (const auto& [family, indices] : listed.families) cases[family] = index_list(indices);
    const oracle::SymptomInfo& symptom = info(kind.second);
    json["faults"].push_back({{"routine", kind.first.name()},
                              {"clause", info(symptom.clause).name},
                              {"symptom", symptom.name},
                              {"note", symptom.sentence},
                              {"cases", cases}});
  }
  json["patience"] = patience_;
  json["corpus"] = corpus_;
  json["selection"] = to_json(selection_);
  return io::to_text(json);
}

Changes Baseline::compare(const CaseId& id, const oracle::Verdicts& verdicts,
                          oracle::Contract contract) const {
  const auto found = faults_.empty() ? faults_.end() : faults_.find(key(id));
  const oracle::Symptoms listed =
      found == faults_.end() ? oracle::Symptoms{} : found->second.symptoms(contract);
  return changes_from(listed, verdicts, contract);
}

std::map<oracle::FindingKind, std::uint64_t> Baseline::entries_not_in(const Baseline& other) const {
  std::map<oracle::FindingKind, std::uint64_t> counts;
  for (const auto& [key, listed] : faults_) {
    const auto theirs = other.faults_.find(key);
    for (const oracle::Symptom symptom : listed.symptoms()) {
      if (theirs == other.faults_.end() || !theirs->second.shows(symptom)) ++counts[{key.routine, symptom}];
    }
  }
  return counts;
}

std::optional<std::string> Baseline::mismatch(const Campaign& campaign) const {
  if (faults_.empty()) return std::nullopt;
  if (campaign.contract > contract_) return "it lists faults against the documented contract only";
  return gap(campaign.selection);
}

std::optional<std::string> Baseline::gap(const Selection& wanted) const {
  if (wanted.seed != selection_.seed) return fmt::format("it lists the cases of seed {}", selection_.seed);
  if (wanted.sizes != selection_.sizes) return "it lists the cases of another --size";
  for (const oracle::Routine routine : wanted.routines) {
    for (const std::string& family : wanted.families) {
      if (wanted.count(routine, family) > selection_.count(routine, family)) {
        return fmt::format("it covers {} cases of {} {}, and this run has {}",
                           selection_.count(routine, family), routine.name(), family,
                           wanted.count(routine, family));
      }
    }
  }
  return std::nullopt;
}

}  // namespace trisafe::results
