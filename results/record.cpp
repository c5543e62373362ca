#include "results/record.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/error.hpp"
#include "io/text.hpp"
#include "oracle/contract.hpp"

namespace trisafe::results {
namespace {

constexpr std::string_view kRecordsFormat = "trisafe-records";
/// A batch with no last words is written as version 2, which more readers take.
constexpr int kRecordsVersion = 3;
constexpr std::string_view kSaid = "said";
constexpr std::string_view kSampleFormat = "trisafe-sample";
constexpr int kSampleVersion = 1;
/// The exact solution of a larger system can cost as much as ten thousand small cases.
constexpr std::int64_t kLargestMeasuredOrder = 130;
/// Of each family. A default gate has no more.
constexpr std::uint64_t kEarlyCases = 1200;

// Stored files hold these words, so none may change.
constexpr std::array<std::string_view, 7> kInputs{
    "regular", "singular", "non-finite", "infinite-norms", "norms-too-small", "illegal", "no-columns"};
constexpr std::array<std::string_view, 3> kPaths{"", "unprotected", "guarded"};
constexpr std::array<std::string_view, 4> kAgreements{"", "same", "scale-differs", "solution-differs"};
constexpr std::array<std::string_view, 4> kUnprotected{"", "solved", "overflowed", "inaccurate"};
constexpr std::array<std::string_view, 2> kReferences{"", "undecided"};
constexpr std::array<std::string_view, 3> kSteadiness{"steady", "digits-vary", "verdicts-vary"};

/// Whether the run measures a sample alone, and within those two limits.
bool is_sparing(const Campaign& campaign) {
  return campaign.sample_every > 1 && campaign.revision.has(oracle::Feature::measures_where_they_tell);
}

/// Reads fields that end in a tab or a newline.
class Fields {
 public:
  explicit Fields(std::string_view text) : rest_(text) {}

  std::string_view text() {
    const auto* end = std::find_if(rest_.begin(), rest_.end(), [](char c) { return c == '\t' || c == '\n'; });
    if (end == rest_.end()) throw Error("the batch is cut short");
    const std::string_view field(rest_.begin(), end);
    rest_.remove_prefix(field.size() + 1);
    return field;
  }

  template <class T>
  T number() {
    const std::string_view field = text();
    if (std::is_floating_point_v<T> && field.empty()) return std::numeric_limits<T>::quiet_NaN();
    const std::optional<T> value = io::parse_plain<T>(field);
    if (!value) throw Error("'{:.40}' is not a number", field);
    return *value;
  }

  template <class Enum, class Names>
  Enum word(const Names& names) {
    const std::string_view field = text();
    const auto* known = std::find(names.begin(), names.end(), field);
    if (known == names.end()) throw Error("'{:.40}' has no meaning here", field);
    return static_cast<Enum>(known - names.begin());
  }

  /// A list with a blank after each item: "symptom", "symptom=cause", "~withdrawn-symptom" or
  /// "?undecided-clause".
  void verdicts(Result& into) {
    for (std::string_view list = text(); !list.empty();) {
      const std::string_view item = list.substr(0, list.find(' '));
      list.remove_prefix(std::min(list.size(), item.size() + 1));
      const auto known = [&](const auto& found) {
        if (!found) throw Error("'{:.40}' is not a symptom", item);
        return *found;
      };
      const std::size_t equals = item.find('=');
      if (item.starts_with('?')) {
        into.verdicts.leave_undecided(known(oracle::find_clause(item.substr(1))));
      } else if (item.starts_with('~')) {
        into.verdicts.withdraw(known(oracle::find_symptom(item.substr(1))));
      } else {
        const oracle::Symptom symptom = known(oracle::find_symptom(item.substr(0, equals)));
        into.verdicts.add(symptom);
        if (equals != std::string_view::npos)
          into.causes.emplace_back(symptom, known(oracle::find_cause(item.substr(equals + 1))));
      }
    }
  }

 private:
  std::string_view rest_;
};

template <class Number>
void append_number(Number value, std::string& out) {
  std::array<char, 32> digits;
  out.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
}

void append_word(std::string_view word, std::string& out) {
  out += '\t';
  if (!word.empty()) out += word;
}

void append_measure(Measure value, std::string& out) {
  out += '\t';
  if (!std::isnan(value)) append_number(value, out);
}

void append_result(const Result& result, std::string& out) {
  append_word(name(result.ending), out);
  out += '\t';
  // These come first, since another way of calling may still show a symptom that is withdrawn for one.
  for (const oracle::Symptom symptom : result.verdicts.withdrawn())
    out.append("~").append(info(symptom).name) += ' ';
  for (const oracle::Symptom symptom : result.verdicts.symptoms()) {
    const std::string_view cause = name(result.cause_of(symptom));
    out.append(info(symptom).name).append(cause.empty() ? "" : "=").append(cause) += ' ';
  }
  for (const oracle::Clause clause : result.verdicts.undecided())
    out.append("?").append(info(clause).name) += ' ';
  append_word(name(result.agreement), out);
  for (const Measure value : {result.scale, result.normwise, result.componentwise, result.forward})
    append_measure(value, out);
}

/// All that follows the case's number.
void read_record(Fields& fields, Record& record) {
  record.n = fields.number<std::int64_t>();
  record.options = fields.text();
  record.input = fields.word<oracle::Input>(kInputs);
  record.path = fields.word<oracle::Path>(kPaths);
  record.reference_undecided = fields.word<bool>(kReferences);
  record.unprotected = fields.word<Unprotected>(kUnprotected);
  record.best_scale = fields.number<Measure>();
  record.condition = fields.number<Measure>();
  for (Result& result : record.results) {
    result.ending = fields.word<oracle::Ending>(oracle::kEndingNames);
    fields.verdicts(result);
    result.agreement = fields.word<Agreement>(kAgreements);
    for (Measure* value : {&result.scale, &result.normwise, &result.componentwise, &result.forward})
      *value = fields.number<Measure>();
  }
}

void append_record(const Record& record, std::string& out) {
  append_number(record.number, out);
  out += '\t';
  append_number(record.n, out);
  out += '\t';
  // An illegal option in a case file can be any character.
  for (const char option : record.options) out += option < ' ' ? '?' : option;
  for (const std::string_view word :
       {name(record.input), name(record.path), kReferences[record.reference_undecided ? 1 : 0],
        name(record.unprotected)})
    append_word(word, out);
  append_measure(record.best_scale, out);
  append_measure(record.condition, out);
  for (const Result& result : record.results) append_result(result, out);
  out += '\n';
}

std::string lines_of_last_words(const std::vector<Record>& records) {
  std::string lines;
  for (const Record& record : records) {
    for (std::size_t k = 0; k < record.results.size(); ++k) {
      if (const std::string& words = record.results[k].last_words; !words.empty())
        lines += fmt::format("{}\t{}\t{}\t{}\n", kSaid, record.number, k, io::printable(words));
    }
  }
  return lines;
}

void read_last_words(Fields& fields, std::vector<Record>& records) {
  const std::uint64_t place = fields.number<std::uint64_t>() - (records.empty() ? 0 : records.front().number);
  const auto subject = fields.number<std::size_t>();
  if (place >= records.size() || subject >= records[place].results.size())
    throw Error("it has the last words of a case that is not in it");
  records[place].results[subject].last_words = io::printable(fields.text());
}

void read_header(Fields& fields, std::string_view format, int latest) {
  if (fields.text() != format) throw Error("not a {} file", format);
  if (const int version = fields.number<int>(); version > latest)
    throw Error("is {} version {}, and this trisafe reads up to version {}; upgrade trisafe", format, version,
                latest);
}

}  // namespace

oracle::Cause Result::cause_of(oracle::Symptom symptom) const {
  const auto found =
      std::find_if(causes.begin(), causes.end(), [&](const auto& entry) { return entry.first == symptom; });
  return found == causes.end() ? oracle::Cause::not_sought : found->second;
}

bool Result::falls_short() const {
  return !verdicts.all_pass() && verdicts.symptoms() != verdicts.symptoms(oracle::Contract::documented);
}

bool Record::is_in_sample(const Campaign& campaign, const CaseId& id) const {
  if (!is_sparing(campaign)) return id.index % campaign.sample_every == 0;
  return n <= kLargestMeasuredOrder &&
         id.index % (campaign.sample_every * (id.index < kEarlyCases ? 1 : 10)) == 0;
}

bool Record::has_measured_failure(const Campaign& campaign, const CaseId& id) const {
  if (!is_sparing(campaign)) return has_failure(campaign.contract);
  if (n > kLargestMeasuredOrder || id.index >= kEarlyCases) return false;
  for (const Result& result : results) {
    // The measurements are of x and s, and so say nothing about CNORM.
    for (const oracle::Symptom symptom : result.verdicts.symptoms(campaign.contract)) {
      if (info(symptom).clause != oracle::Clause::cnorm) return true;
    }
  }
  return false;
}

bool Record::has_failure(oracle::Contract contract) const {
  return std::any_of(results.begin(), results.end(), [&](const Result& result) {
    return result.verdicts.of(contract) == oracle::Verdict::fail;
  });
}

std::vector<Record> unrun_batch(const Campaign& campaign, std::uint64_t batch) {
  std::uint64_t number = campaign.batch_start(batch);
  std::vector<Record> records(campaign.batch_length(batch));
  for (Record& record : records) {
    record.number = number++;
    record.results.resize(campaign.subjects.size());
  }
  return records;
}

Measure bits_lost(const Record& record, const Result& result) {
  if (!std::isfinite(result.scale) || std::isnan(record.best_scale)) return kNoMeasure;
  return std::max(0.0F, record.best_scale - result.scale);
}

std::string_view name(oracle::Input input) { return kInputs[static_cast<std::size_t>(input)]; }
std::string_view name(oracle::Path path) { return kPaths[static_cast<std::size_t>(path)]; }
std::string_view name(Agreement agreement) { return kAgreements[static_cast<std::size_t>(agreement)]; }
std::string_view name(Unprotected unprotected) { return kUnprotected[static_cast<std::size_t>(unprotected)]; }

std::string batch_to_text(std::uint64_t batch, const std::vector<Record>& records) {
  const std::string last_words = lines_of_last_words(records);
  std::string out = fmt::format("{}\t{}\t{}\t{}\n", kRecordsFormat, last_words.empty() ? 2 : kRecordsVersion,
                                batch, records.size());
  for (const Record& record : records) append_record(record, out);
  return out.append(last_words).append("end\n");
}

std::vector<Record> parse_batch(std::string_view text, const Campaign& campaign, std::uint64_t batch) {
  Fields fields(text);
  read_header(fields, kRecordsFormat, kRecordsVersion);
  std::vector<Record> records = unrun_batch(campaign, batch);
  const auto stored_batch = fields.number<std::uint64_t>();
  const auto stored_count = fields.number<std::uint64_t>();
  if (stored_batch != batch || (stored_count != 0 && stored_count != records.size()))
    throw Error("belongs to another batch or run");
  for (Record& record : std::span(records).first(stored_count)) {
    if (fields.number<std::uint64_t>() != record.number)
      throw Error("case {} is not where it belongs", record.number);
    read_record(fields, record);
  }
  std::string_view word;
  while ((word = fields.text()) == kSaid) read_last_words(fields, records);
  if (word != "end") throw Error("the batch does not end where it should");
  return records;
}

std::string sample_to_text(const Sample& sample) {
  std::string out = fmt::format("{}\t{}\t{}", kSampleFormat, kSampleVersion, sample.records.size());
  for (const Steadiness steadiness : sample.subjects)
    append_word(kSteadiness[static_cast<std::size_t>(steadiness)], out);
  out += '\n';
  for (const Record& record : sample.records) append_record(record, out);
  return out + "end\n";
}

Sample parse_sample(std::string_view text, const Campaign& campaign) {
  Fields fields(text);
  read_header(fields, kSampleFormat, kSampleVersion);
  Sample sample{.records = {}, .subjects = std::vector<Steadiness>(campaign.subjects.size())};
  const auto count = fields.number<std::uint64_t>();
  for (Steadiness& steadiness : sample.subjects) steadiness = fields.word<Steadiness>(kSteadiness);
  while (sample.records.size() < count) {
    Record& record = sample.records.emplace_back();
    record.number = fields.number<std::uint64_t>();
    if (record.number >= campaign.case_count()) throw Error("case {} is not in this run", record.number);
    record.results.resize(campaign.subjects.size());
    read_record(fields, record);
  }
  if (fields.text() != "end") throw Error("the sample does not end where it should");
  return sample;
}

}  // namespace trisafe::results
