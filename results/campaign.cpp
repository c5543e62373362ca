#include "results/campaign.hpp"

#include <algorithm>

#include "io/json.hpp"

namespace trisafe::results {
namespace {

using io::Json;

/// The lists hold the large orders, so their batches are short.
constexpr std::uint64_t kListedBatchSize = 96;

std::uint64_t batches_for(std::uint64_t cases, std::uint64_t size) { return (cases + size - 1) / size; }

Json routine_names(const std::vector<oracle::Routine>& routines) {
  Json names = Json::array();
  for (const oracle::Routine routine : routines) names.push_back(routine.name());
  return names;
}

std::vector<oracle::Routine> read_routines(const Json& json, const char* key) {
  std::vector<oracle::Routine> routines;
  for (const Json& name : io::array_field(json, key)) {
    routines.push_back(io::named_field(Json{{key, name}}, key, oracle::find_routine));
  }
  return routines;
}

std::optional<Command> find_command(std::string_view text) {
  const auto* found = std::find(kCommandNames.begin(), kCommandNames.end(), text);
  if (found == kCommandNames.end()) return std::nullopt;
  return static_cast<Command>(found - kCommandNames.begin());
}

std::uint64_t count_field(const Json& json, const char* key, std::int64_t least = 0) {
  return static_cast<std::uint64_t>(io::integer_field(json, key, least));
}

Json files_to_json(const std::vector<LoadedFile>& files) {
  Json json = Json::array();
  for (const LoadedFile& file : files)
    json.push_back({{"supplies", file.supplies}, {"path", file.path}, {"sha256", file.sha256}});
  return json;
}

std::vector<LoadedFile> read_files(const Json& json, const char* key) {
  std::vector<LoadedFile> files;
  for (const Json& file : io::array_field(json, key))
    files.push_back(
        {io::text_field(file, "supplies"), io::text_field(file, "path"), io::text_field(file, "sha256")});
  return files;
}

Json subject_to_json(const SubjectInfo& subject) {
  Json json{{"name", subject.name},
            {"argument", subject.argument},
            {"version", subject.version},
            {"promise", subject.promise ? Json(name(*subject.promise)) : Json()},
            {"integer_bits", subject.integer_bits},
            {"flush_to_zero", subject.flush_to_zero},
            {"files", files_to_json(subject.files)},
            {"lacking", routine_names(subject.lacking)},
            {"notes", subject.notes}};
  for (const oracle::Symptom symptom : subject.unchecked) json["not_checked"].push_back(info(symptom).name);
  if (!subject.left_out.empty()) json["left_out"] = routine_names(subject.left_out);
  if (!subject.late_files.empty()) json["late_files"] = files_to_json(subject.late_files);
  return json;
}

SubjectInfo read_subject(const Json& json) {
  SubjectInfo subject;
  subject.name = io::text_field(json, "name");
  subject.argument = io::text_field(json, "argument");
  subject.version = io::text_field(json, "version");
  if (!io::field(json, "promise").is_null())
    subject.promise = io::named_field(json, "promise", oracle::find_contract);
  subject.integer_bits = static_cast<int>(io::integer_field(json, "integer_bits", 0, 64));
  subject.flush_to_zero = io::field(json, "flush_to_zero") == true;
  subject.files = read_files(json, "files");
  if (json.contains("late_files")) subject.late_files = read_files(json, "late_files");
  subject.lacking = read_routines(json, "lacking");
  if (json.contains("left_out")) subject.left_out = read_routines(json, "left_out");
  subject.notes = io::array_field(json, "notes").get<std::vector<std::string>>();
  for (const Json& name : json.contains("not_checked") ? io::array_field(json, "not_checked") : Json::array())
    subject.unchecked.add(io::named_field(Json{{"not_checked", name}}, "not_checked", oracle::find_symptom));
  return subject;
}

std::optional<std::string> difference(const Json& a, const Json& b, const std::string& place) {
  if (a == b) return std::nullopt;
  if (a.is_structured() && a.size() == b.size()) {
    for (auto left = a.begin(), right = b.begin(); left != a.end(); ++left, ++right) {
      const std::string inner = a.is_array()    ? place
                                : place.empty() ? left.key()
                                                : fmt::format("{}.{}", place, left.key());
      if (auto found = difference(*left, *right, inner)) return found;
    }
  }
  if (a.is_array() && b.is_array())
    return fmt::format("{}: {} against {} of them", place, a.size(), b.size());
  return fmt::format("{}: {} against {}", place, a.dump(), b.dump());
}

/// One start may have loaded more than another, and a library may be unpacked to a new place each time. So
/// two lists differ only if each has contents that the other lacks.
std::optional<std::string> late_difference(const SubjectInfo& a, const SubjectInfo& b) {
  const auto first_missing = [](const SubjectInfo& of, const SubjectInfo& from) {
    return std::ranges::find_if(of.late_files, [&](const LoadedFile& file) {
      return std::ranges::count(from.late_files, file.sha256, &LoadedFile::sha256) == 0;
    });
  };
  const auto left = first_missing(a, b);
  const auto right = first_missing(b, a);
  if (left == a.late_files.end() || right == b.late_files.end()) return std::nullopt;
  return left->path == right->path
             ? fmt::format("{} loads {}, which has changed", a.name, left->path)
             : fmt::format("{} loads {} in one, and {} in the other", a.name, left->path, right->path);
}

}  // namespace

bool SubjectInfo::had_key(const std::string& stored) const {
  std::string key = baseline_key();
  const std::size_t blis = key.find(", BLIS ");
  const std::size_t mkl = key.find(", MKL ");
  const std::size_t start = mkl == std::string::npos ? blis : key.find(" with ", mkl);
  if (constexpr std::string_view kEnd = " kernels"; start != std::string::npos)
    key.erase(start, key.find(kEnd, start) + kEnd.size() - start);
  return stored == key ||
         (mkl != std::string::npos && stored == key.insert(std::min(start, key.size()), "-Product"));
}

bool SubjectInfo::lacks(oracle::Routine routine) const {
  return std::find(lacking.begin(), lacking.end(), routine) != lacking.end();
}

std::string CaseId::text() const {
  return from_corpus ? fmt::format("{} {}", kCorpus, family)
                     : fmt::format("{} {} {}", routine.name(), family, index);
}

std::uint64_t Selection::count(oracle::Routine routine, std::string_view family) const {
  const auto r =
      static_cast<std::size_t>(std::find(routines.begin(), routines.end(), routine) - routines.begin());
  const auto f =
      static_cast<std::size_t>(std::find(families.begin(), families.end(), family) - families.begin());
  if (r == routines.size() || f == families.size()) return 0;
  if (f >= shared_families()) return lists[f - shared_families()];
  const std::uint64_t round = routines.size() * shared_families();
  return shared_cases() / round + (f * routines.size() + r < shared_cases() % round ? 1 : 0);
}

std::vector<oracle::Routine> Campaign::routines() const {
  std::vector<oracle::Routine> all = selection.routines;
  all.insert(all.end(), everyday_routines.begin(), everyday_routines.end());
  std::sort(all.begin(), all.end());
  return all;
}

std::uint64_t Campaign::everyday_share(std::size_t place) const {
  return groups[place] == kEveryday ? selection.count(selection.routines.front(), selection.families[place])
                                    : 0;
}

std::uint64_t Campaign::everyday_cases() const {
  std::uint64_t cases = 0;
  for (std::size_t place = 0; place < groups.size() && !everyday_routines.empty(); ++place)
    cases += everyday_share(place) * everyday_routines.size();
  return cases;
}

std::uint64_t Campaign::batch_count() const {
  return 1 + batches_for(selection.shared_cases(), batch_size) +
         batches_for(selection.listed_cases() + everyday_cases(), kListedBatchSize);
}

std::uint64_t Campaign::batch_start(std::uint64_t batch) const {
  if (batch == 0) return 0;
  const std::uint64_t shared_batches = batches_for(selection.shared_cases(), batch_size);
  if (batch <= shared_batches) return corpus.size() + (batch - 1) * batch_size;
  return std::min(case_count(),
                  corpus.size() + selection.shared_cases() + (batch - 1 - shared_batches) * kListedBatchSize);
}

CaseId Campaign::identify(std::uint64_t number) const {
  if (number < corpus.size())
    return {.routine = corpus[number].routine,
            .family = corpus[number].name,
            .from_corpus = true,
            .place = selection.families.size()};
  for (const Watched::Group& group : watched.groups) {
    if (number >= group.cases) {
      number -= group.cases;
      continue;
    }
    return {.routine = group.routine,
            .family = selection.families[group.place],
            .index = number,
            .place = group.place};
  }
  if (number - corpus.size() >= selection.cases && !everyday_routines.empty()) {
    const std::uint64_t turn = number - corpus.size() - selection.cases;
    CaseId id{.routine = everyday_routines[turn % everyday_routines.size()],
              .family = {},
              .index = turn / everyday_routines.size()};
    while (id.index >= everyday_share(id.place)) id.index -= everyday_share(id.place++);
    id.family = selection.families[id.place];
    return id;
  }
  const std::uint64_t shared = selection.shared_cases();
  const bool is_listed = number - corpus.size() >= shared;
  const std::uint64_t turn = number - corpus.size() - (is_listed ? shared : 0);
  CaseId id{.routine = selection.routines[turn % selection.routines.size()],
            .family = {},
            .index = turn / selection.routines.size()};
  if (is_listed) {
    id.place = selection.shared_families();
    for (auto length = selection.lists.begin(); id.index >= *length; ++length, ++id.place)
      id.index -= *length;
  } else {
    id.place = id.index % selection.shared_families();
    id.index /= selection.shared_families();
  }
  id.family = selection.families[id.place];
  return id;
}

std::optional<std::size_t> Campaign::ours() const {
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (subjects[k].promise == oracle::Contract::strict) return k;
  }
  return std::nullopt;
}

int Campaign::format_version() const {
  if (against) return 4;
  const bool has_unchecked = std::any_of(subjects.begin(), subjects.end(),
                                         [](const SubjectInfo& one) { return !one.unchecked.empty(); });
  const bool has_columns = std::any_of(selection.routines.begin(), selection.routines.end(),
                                       [](oracle::Routine routine) { return routine.has_columns(); });
  return has_unchecked || has_columns || !everyday_routines.empty() ? 3 : 2;
}

bool Campaign::has_double() const { return std::ranges::any_of(routines(), &oracle::Routine::is_double); }

Json to_json(const Selection& selection) {
  return {
      {"seed", selection.seed},
      {"cases", selection.cases},
      {"sizes", selection.sizes ? Json::array({selection.sizes->first, selection.sizes->second}) : Json()},
      {"routines", routine_names(selection.routines)},
      {"families", selection.families},
      {"lists", selection.lists}};
}

Selection read_selection(const Json& json) {
  Selection selection;
  if (!io::field(json, "seed").is_number_unsigned()) throw Error("\"seed\" must be a whole number");
  selection.seed = json["seed"].get<std::uint64_t>();
  selection.cases = count_field(json, "cases");
  if (!io::field(json, "sizes").is_null())
    selection.sizes = json["sizes"].get<std::pair<std::size_t, std::size_t>>();
  selection.routines = read_routines(json, "routines");
  selection.families = io::array_field(json, "families").get<std::vector<std::string>>();
  for (const Json& length : json.contains("lists") ? io::array_field(json, "lists") : Json::array())
    selection.lists.push_back(
        static_cast<std::uint64_t>(io::as_integer(length, "each of \"lists\"", 0, 1'000'000'000)));
  if (selection.lists.size() > selection.families.size() || selection.listed_cases() > selection.cases)
    throw Error("\"lists\" has more than the families and cases allow");
  if (selection.routines.empty() || (selection.shared_families() == 0 && selection.shared_cases() > 0)) {
    throw Error("there are cases, but no routine or family for them");
  }
  return selection;
}

oracle::Revision read_revision(const Json& json) {
  const std::int64_t number = json.contains("revision") ? io::integer_field(json, "revision", 1) : 1;
  if (const std::optional<oracle::Revision> revision = oracle::Revision::find(number)) return *revision;
  throw Error("is for revision {} of the contract, and this trisafe knows up to {}; upgrade trisafe", number,
              oracle::kLatestRevision.number());
}

Json to_json(const Campaign& campaign) {
  Json json{{"command", name(campaign.command)},
            {"contract", name(campaign.contract)},
            {"revision", campaign.revision.number()},
            {"selection", to_json(campaign.selection)},
            {"groups", campaign.groups},
            {"all_families", campaign.all_families},
            {"corpus", Json::array()},
            {"corpus_sha256", campaign.corpus_sha256},
            {"batch_size", campaign.batch_size},
            {"sample_every", campaign.sample_every},
            {"patience", campaign.patience},
            {"timeout_ms", campaign.timeout_ms},
            {"fail_fast", campaign.fail_fast},
            {"baseline_sha256", campaign.baseline_sha256},
            {"allow_fixed", campaign.allow_fixed},
            {"unprotected", campaign.unprotected},
            {"trisafe_version", campaign.trisafe_version},
            {"subjects", Json::array()}};
  for (const CorpusItem& item : campaign.corpus)
    json["corpus"].push_back({{"name", item.name}, {"routine", item.routine.name()}});
  for (const SubjectInfo& subject : campaign.subjects) json["subjects"].push_back(subject_to_json(subject));
  if (!campaign.everyday_routines.empty())
    json["everyday_routines"] = routine_names(campaign.everyday_routines);
  if (campaign.against) json["against"] = true;
  if (!campaign.newer_corpus.empty()) json["newer_corpus"] = campaign.newer_corpus;
  if (campaign.command == Command::watch) json["watched"] = to_json(campaign.watched);
  return json;
}

Campaign read_campaign(const Json& json) {
  Campaign campaign;
  campaign.command = io::named_field(json, "command", find_command);
  campaign.contract = io::named_field(json, "contract", oracle::find_contract);
  campaign.selection = read_selection(io::field(json, "selection"));
  campaign.groups = io::array_field(json, "groups").get<std::vector<std::string>>();
  if (campaign.groups.size() != campaign.selection.families.size())
    throw Error("\"groups\" must match the families");
  for (const Json& item : io::array_field(json, "corpus")) {
    campaign.corpus.push_back(
        {io::text_field(item, "name"), io::named_field(item, "routine", oracle::find_routine)});
  }
  if (json.contains("everyday_routines"))
    campaign.everyday_routines = read_routines(json, "everyday_routines");
  if (json.contains("newer_corpus"))
    campaign.newer_corpus = io::array_field(json, "newer_corpus").get<std::vector<std::string>>();
  campaign.all_families = io::field(json, "all_families") == true;
  campaign.corpus_sha256 = io::text_field(json, "corpus_sha256");
  campaign.batch_size = count_field(json, "batch_size", 1);
  campaign.revision = read_revision(json);
  if (json.contains("sample_every")) campaign.sample_every = count_field(json, "sample_every", 1);
  campaign.patience = count_field(json, "patience", 1);
  campaign.timeout_ms = count_field(json, "timeout_ms", 1);
  campaign.fail_fast = io::field(json, "fail_fast") == true;
  campaign.baseline_sha256 = io::text_field(json, "baseline_sha256");
  campaign.allow_fixed = io::field(json, "allow_fixed") == true;
  campaign.unprotected = io::text_field(json, "unprotected");
  campaign.trisafe_version = io::text_field(json, "trisafe_version");
  for (const Json& subject : io::array_field(json, "subjects"))
    campaign.subjects.push_back(read_subject(subject));
  if (campaign.subjects.empty()) throw Error("\"subjects\" is empty");
  campaign.against = json.contains("against") && json["against"] == true;
  if (campaign.against && (campaign.subjects.size() < 2 || campaign.command != Command::gate))
    throw Error("\"against\" needs a gate, and an old build after its subjects");
  if (campaign.command == Command::watch)
    campaign.watched = read_watched(io::field(json, "watched"), campaign);
  return campaign;
}

std::optional<std::string> first_difference(const Campaign& a, const Campaign& b) {
  const auto as_stored = [](const Campaign& campaign) {
    // Through text, because a path that is not UTF-8 changes when it is stored.
    Json json = Json::parse(io::to_text(to_json(campaign)));
    json.erase("sample_every");
    json.erase("trisafe_version");
    json.erase("newer_corpus");
    json.erase("against");
    json["everyday_routines"] = routine_names(campaign.everyday_routines);
    for (Json& subject : json["subjects"]) {
      // Release 1.2 stored a modifier's value without the quotes that it may need.
      std::erase_if(subject["argument"].get_ref<std::string&>(),
                    [](char c) { return c == '"' || c == '\\'; });
      subject.erase("notes");
      subject.erase("left_out");
      subject.erase("late_files");
    }
    return json;
  };
  if (a.against != b.against) return "only one of them has --against";
  std::optional<std::string> found = difference(as_stored(a), as_stored(b), "");
  for (std::size_t k = 0; !found && k < a.subjects.size(); ++k)
    found = late_difference(a.subjects[k], b.subjects[k]);
  return found;
}

}  // namespace trisafe::results
