#include "generators/files/case_file.hpp"

#include <algorithm>

#include "generators/files/case_columns.hpp"
#include "generators/files/case_settings.hpp"
#include "generators/files/exact_values.hpp"
#include "io/files.hpp"
#include "oracle/judge.hpp"

namespace trisafe::generators {
namespace {

using io::Json;
using oracle::Answer;
using oracle::Complex;
using oracle::Problem;

constexpr io::StoredFormat kCaseFormat{"trisafe-case", 4};
/// Scalars in the matrix argument. Beyond 2^26 they take address space alone.
constexpr std::size_t kLargestStorage = std::size_t{1} << 34;

constexpr std::array<std::pair<const char*, char Problem::*>, 4> kOptions{{{"uplo", &Problem::uplo},
                                                                           {"trans", &Problem::trans},
                                                                           {"diag", &Problem::diag},
                                                                           {"normin", &Problem::normin}}};

Json write_norms(const Problem& problem, const std::vector<double>& norms) {
  return reals(problem).write(std::vector<Complex>(norms.begin(), norms.end()));
}

std::vector<double> read_norms(const Problem& problem, const Json& holder) {
  std::vector<double> norms;
  for (const Complex norm : reals(problem).read(io::field(holder, "cnorm"), "cnorm", problem.size()))
    norms.push_back(norm.real());
  return norms;
}

Json write_answer(const Problem& problem, const Answer& answer) {
  Json json = Json::object();
  if (answer.ending == oracle::Ending::returned) {
    json["info"] = answer.info;
  } else {
    json["ending"] = name(answer.ending);
  }
  if (answer.ending == oracle::Ending::returned && answer.info == 0) {
    json["scale"] = answer.scale_written ? reals(problem).write(answer.scale) : Json("unwritten");
    json["x"] = scalars(problem).write(answer.x);
    write_solved_columns(problem, answer, json);
    if (!answer.cnorm.empty()) json["cnorm"] = write_norms(problem, answer.cnorm);
  }
  for (const oracle::Event event : answer.observed.events) json[info(event).key] = true;
  const oracle::Observed& observed = answer.observed;
  if (observed.overrun) json["beside"] = name(*observed.overrun);
  if (observed.written) json["written"] = name(*observed.written);
  if (answer.saw(oracle::Event::xerbla_called))
    json["xerbla"] = {{"name", io::printable(observed.name_given_to_xerbla())},
                      {"position", observed.xerbla_position}};
  if (!answer.note.empty()) json["note"] = answer.note;
  return json;
}

Answer read_answer(const Problem& problem, const Json& json) {
  Answer answer;
  const std::string ending = io::text_field_or(json, "ending", "returned");
  const auto* known = std::find(oracle::kEndingNames.begin(), oracle::kEndingNames.end(), ending);
  if (known == oracle::kEndingNames.end())
    throw Error("\"ending\" is '{}', which this version does not know", ending);
  answer.ending = static_cast<oracle::Ending>(known - oracle::kEndingNames.begin());
  if (answer.ending == oracle::Ending::returned) answer.info = io::integer_field(json, "info", INT64_MIN);
  if (answer.ending == oracle::Ending::returned && answer.info == 0) {
    answer.scale_written = io::field(json, "scale") != "unwritten";
    if (answer.scale_written) answer.scale = reals(problem).read(json["scale"], "scale").real();
    answer.x = scalars(problem).read(io::field(json, "x"), "x", problem.size());
    answer.columns = read_solved_columns(problem, json);
    if (json.contains("cnorm")) answer.cnorm = read_norms(problem, json);
  }
  for (const oracle::EventInfo& entry : oracle::all_events())
    answer.observed.events.add_if(json.contains(entry.key) && json[entry.key] == true, entry.event);
  if (json.contains("beside"))
    answer.observed.overrun = io::named_field(json, "beside", oracle::find_argument);
  if (json.contains("written"))
    answer.observed.written = io::named_field(json, "written", oracle::find_argument);
  if (json.contains("xerbla"))
    answer.observed.note_xerbla(io::text_field(json["xerbla"], "name"),
                                io::integer_field(json["xerbla"], "position", INT64_MIN));
  answer.note = io::text_field_or(json, "note");
  return answer;
}

void write_problem(const Problem& problem, Json& json) {
  json["routine"] = problem.routine.name();
  for (const auto& [key, option] : kOptions) json[key] = std::string(1, problem.*option);
  json["n"] = problem.n;
  if (problem.routine.storage == oracle::Storage::band) json["kd"] = problem.bandwidth;
  if (problem.routine.storage != oracle::Storage::packed) json["ld"] = problem.leading_dimension;
  Json& entries = json["a"] = Json::array();
  for (const oracle::Entry& entry : problem.entries) {
    entries.push_back(Json::array({entry.row + 1, entry.column + 1, scalars(problem).write(entry.value)}));
  }
  json["b"] = scalars(problem).write(problem.b);
  if (problem.routine.has_columns()) write_right_sides(problem, json);
  if (problem.norms_given()) json["cnorm"] = write_norms(problem, problem.cnorm);
}

void read_entries(const Json& list, Problem& problem) {
  for (const Json& item : list) {
    if (!item.is_array() || item.size() != 3) throw Error("each entry of \"a\" must be [row, column, value]");
    const auto row = static_cast<std::uint32_t>(io::as_integer(item[0], "a row in \"a\"", 1, problem.n) - 1);
    const auto column =
        static_cast<std::uint32_t>(io::as_integer(item[1], "a column in \"a\"", 1, problem.n) - 1);
    const std::string what = fmt::format("A({},{})", row + 1, column + 1);
    if (!problem.stores(row, column)) throw Error("{} lies outside the stored triangle or band", what);
    problem.entries.push_back({row, column, scalars(problem).read(item[2], what)});
  }
  oracle::sort_entries(problem.entries);
  const auto same_place = [](const oracle::Entry& a, const oracle::Entry& b) {
    return a.row == b.row && a.column == b.column;
  };
  const auto twice = std::adjacent_find(problem.entries.begin(), problem.entries.end(), same_place);
  if (twice != problem.entries.end())
    throw Error("A({},{}) is given twice", twice->row + 1, twice->column + 1);
  oracle::drop_blanks(problem.entries);
}

Problem read_problem(const Json& json) {
  Problem problem;
  problem.routine = io::named_field(json, "routine", oracle::find_routine);
  for (const auto& [key, option] : kOptions) {
    const std::string letter = io::text_field(json, key);
    if (letter.size() != 1) throw Error("\"{}\" must be one letter", key);
    problem.*option = letter[0];
  }
  problem.n = io::integer_field(json, "n", INT32_MIN);
  const bool is_band = problem.routine.storage == oracle::Storage::band;
  if (const std::int64_t limit = is_band ? oracle::kLargestBandOrder : oracle::kLargestOrder;
      problem.n > limit)
    throw Error("too large: n = {}, and the limit is {}", problem.n, limit);
  if (is_band) problem.bandwidth = io::integer_field(json, "kd", INT32_MIN, INT32_MAX);
  if (problem.routine.storage != oracle::Storage::packed)
    problem.leading_dimension = io::integer_field(json, "ld", INT32_MIN, INT32_MAX);
  problem.b = scalars(problem).read(io::field(json, "b"), "b",
                                    static_cast<std::size_t>(std::max<std::int64_t>(problem.n, 0)));
  if (problem.storage_size() > kLargestStorage)
    throw Error("too large: the matrix argument has {} entries, and the limit is 2^34",
                problem.storage_size());
  if (problem.routine.has_columns()) problem.sides = read_right_sides(problem, json);
  read_entries(io::array_field(json, "a"), problem);
  if (problem.norms_given()) problem.cnorm = read_norms(problem, json);
  if (problem.norms_given() && oracle::Judge(problem).input() == oracle::Input::norms_too_small) {
    throw Error("\"cnorm\" is smaller than the manual allows a caller to give");
  }
  return problem;
}

Json write_calls(const std::vector<oracle::Call>& calls) {
  Json list = Json::array();
  for (const oracle::Call& call : calls) {
    Json& json = list.emplace_back(Json::object());
    write_problem(call.problem, json);
    write_calling(call.calling, json);
  }
  return list;
}

std::vector<oracle::Call> read_calls(const Json& holder, const char* key, std::size_t most) {
  std::vector<oracle::Call> calls;
  if (!holder.contains(key)) return calls;
  // A few bytes can stand for a whole vector, so the total needs a limit of its own.
  std::size_t unknowns = 0;
  for (const Json& json : io::array_field(holder, key)) {
    Problem problem = read_problem(json);
    if ((unknowns += std::max(problem.size(), problem.x_size())) > 10'000'000 || calls.size() == most)
      throw Error("too large: \"{}\" has too many calls", key);
    const oracle::Calling calling = read_calling(json, problem);
    calls.push_back({std::move(problem), calling});
  }
  return calls;
}

oracle::Circumstances read_circumstances(const Json& json, const Problem& problem) {
  oracle::Circumstances circumstances{read_calling(json, problem), read_calls(json, "earlier", 100'000),
                                      read_calls(json, "beside", 1)};
  if (circumstances.calling.concurrent == circumstances.beside.empty())
    throw Error("a \"concurrent\" call and a call \"beside\" it go together");
  if (!carried_norms_are_legal(problem, circumstances))
    throw Error("\"norms_carried\" must follow a call that computes the norms of the same columns");
  return circumstances;
}

/// The earliest version whose readers would neither refuse the call's sizes nor silently make another call.
int version_for(const Problem& problem, const oracle::Calling& calling) {
  if (calling.joined || calling.work_length > 0) return 4;
  const bool has_new_size =
      problem.n > oracle::kLargestOrder ||
      std::max(problem.bandwidth, problem.leading_dimension) > 2 * oracle::kLargestOrder;
  return problem.routine.has_columns() || calling.two_threads || calling.repeated || has_new_size ? 3 : 2;
}

int version_for(const oracle::Case& stored) {
  int version = version_for(stored.problem, stored.circumstances.calling);
  for (const oracle::Call& call : stored.circumstances.earlier)
    version = std::max(version, version_for(call.problem, call.calling));
  return stored.symptom && info(*stored.symptom).feature == oracle::Feature::size_after_solve ? 4 : version;
}

}  // namespace

std::string case_to_text(const oracle::Case& stored) {
  Json json = io::new_document({kCaseFormat.name, version_for(stored)});
  if (!stored.note.empty()) json["note"] = stored.note;
  json["origin"] = stored.origin;
  if (stored.clause) json["clause"] = info(*stored.clause).name;
  if (stored.symptom) json["symptom"] = info(*stored.symptom).name;
  if (!stored.cause.empty()) json["cause"] = stored.cause;
  write_problem(stored.problem, json);
  write_calling(stored.circumstances.calling, json);
  if (!stored.circumstances.earlier.empty()) json["earlier"] = write_calls(stored.circumstances.earlier);
  if (!stored.circumstances.beside.empty()) json["beside"] = write_calls(stored.circumstances.beside);
  if (stored.right) json["right"] = write_answer(stored.problem, *stored.right);
  Json& failed = json["failed"] = Json::array();
  for (const oracle::Failure& failure : stored.failed) {
    failed.push_back({{"subject", failure.subject}, {"version", failure.version}});
    if (failure.setup) failed.back()["setup"] = write_setup(*failure.setup);
    if (failure.got) failed.back()["got"] = write_answer(stored.problem, *failure.got);
  }
  return io::to_text(json);
}

oracle::Case parse_case(std::string bytes) {
  const Json json = io::parse_document(std::move(bytes), kCaseFormat);
  oracle::Case stored;
  stored.problem = read_problem(json);
  stored.circumstances = read_circumstances(json, stored.problem);
  stored.cause = io::text_field_or(json, "cause");
  stored.note = io::text_field_or(json, "note");
  stored.origin = io::text_field_or(json, "origin");
  if (json.contains("clause")) stored.clause = io::named_field(json, "clause", oracle::find_clause);
  if (json.contains("symptom")) {
    stored.symptom = io::named_field(json, "symptom", oracle::find_symptom);
    const oracle::Clause own = info(*stored.symptom).clause;
    if (stored.clause.value_or(own) != own) throw Error("\"symptom\" belongs to another \"clause\"");
    stored.clause = own;
  }
  if (json.contains("right")) stored.right = read_answer(stored.problem, json["right"]);
  if (!json.contains("failed")) return stored;
  // A few bytes can stand for a whole vector, so the count needs a limit of its own.
  if (io::array_field(json, "failed").size() > 100)
    throw Error("too large: \"failed\" lists more than 100 subjects");
  for (const Json& failure : json["failed"]) {
    stored.failed.push_back({io::text_field(failure, "subject"), io::text_field_or(failure, "version"), {}});
    if (failure.contains("setup")) stored.failed.back().setup = read_setup(failure["setup"]);
    if (failure.contains("got")) stored.failed.back().got = read_answer(stored.problem, failure["got"]);
  }
  return stored;
}

oracle::Case read_case(const std::filesystem::path& path) {
  std::string bytes = io::read_file(path, kLargestCaseFile);
  return io::in_file(path, [&] { return parse_case(std::move(bytes)); });
}

}  // namespace trisafe::generators
