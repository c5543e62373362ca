#include "reports/reproducer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "io/error.hpp"
#include "oracle/contract.hpp"
#include "oracle/infinite_pivots.hpp"
#include "oracle/judge.hpp"
#include "oracle/scale_limits.hpp"
#include "reports/enclosure_table.hpp"
#include "reports/evidence_text.hpp"
#include "reports/literals.hpp"
#include "reports/numbers.hpp"
#include "reports/template.hpp"

namespace trisafe::reports {
namespace {

using kainjow::mustache::list;
using kainjow::mustache::object;
using oracle::Case;
using oracle::Clause;
using oracle::Complex;
using oracle::Problem;
using oracle::Symptom;

constexpr std::string_view kCProgram =
#include "reproducer.c.inc"
    ;
constexpr std::string_view kFortranProgram =
#include "reproducer.f90.inc"
    ;

/// Runs of equal values, so that a long vector of ones takes one line. Zeros are there already.
list runs(const std::vector<Complex>& values, oracle::Routine routine, bool reals, const Language& language) {
  const auto literal = [&](std::size_t i) {
    return reals ? language.real(values[i].real(), routine) : language.scalar(values[i], routine);
  };
  list result;
  for (std::size_t first = 0, last = 0; first < values.size(); first = ++last) {
    while (last + 1 < values.size() && literal(last + 1) == literal(first)) ++last;
    if (oracle::is_blank(values[first])) continue;
    result.emplace_back(object{{"first", std::to_string(first + language.first_index)},
                               {"last", std::to_string(last + language.first_index)},
                               {"many", last > first},
                               {"at", last > first ? "i" : std::to_string(first)},
                               {"value", literal(first)}});
  }
  return result;
}

/// The place of A(i, j) in its array, as an expression. Both count as the language does.
std::string place_formula(const Problem& problem, const Language& language) {
  const std::size_t stride = problem.size() == 0 ? 0 : problem.triangle().stride;
  const char* column = language.first_index == 0 ? "j" : "(j - 1)";
  if (problem.routine.storage == oracle::Storage::full) return fmt::format("i + {} * {}", column, stride);
  if (problem.routine.storage == oracle::Storage::band)
    return fmt::format("i - j + {} + {} * {}",
                       (problem.upper() ? std::max<std::int64_t>(problem.bandwidth, 0) : 0) +
                           static_cast<std::int64_t>(language.first_index),
                       column, stride);
  if (problem.upper())
    return fmt::format("i + {} * {} / 2", column, language.first_index == 0 ? "(j + 1)" : "j");
  return fmt::format("i + {} * ({} - j) / 2", column,
                     2 * std::max<std::size_t>(problem.size(), 1) - 1 + language.first_index);
}

void describe_matrix(const Problem& problem, const Language& language, object& call) {
  const std::size_t n = problem.size();
  list entries;
  for (const oracle::Entry& entry : problem.entries) {
    entries.emplace_back(object{
        {"place",
         std::to_string(oracle::stored_place(problem, entry.row, entry.column) + language.first_index)},
        {"entry", fmt::format("A({},{})", entry.row + 1, entry.column + 1)},
        {"value", language.scalar(entry.value, problem.routine)}});
  }
  const bool is_band = problem.routine.storage == oracle::Storage::band;
  const std::int64_t reach =
      std::min(is_band ? problem.bandwidth : INT64_MAX, static_cast<std::int64_t>(n) - 1);
  call["entries"] = entries;
  call["storage"] = std::to_string(std::max<std::size_t>(problem.storage_size(), 1));
  call["used_storage"] = std::to_string(problem.storage_size());
  call["place"] = place_formula(problem, language);
  call["first_row"] = problem.upper() ? language.row_from(-reach, n) : "j";
  call["last_row"] = problem.upper() ? "j" : language.row_from(reach, n);
  call["has_unreferenced"] = problem.routine.storage != oracle::Storage::packed && !is_large(problem) &&
                             problem.storage_size() > 1 && reach >= 0;
  call["huge"] = problem.storage_size() > 1'000'000;
}

/// Fortran cannot write the most negative integer, and any negative size is as illegal.
std::string size_literal(std::int64_t value) {
  return std::to_string(std::max<std::int64_t>(value, -INT32_MAX));
}

/// x and s stay those of the column in focus, which lie within X and SCALE.
void describe_columns(const Problem& problem, const Language& language, object& call) {
  const oracle::RightSides& sides = problem.sides;
  call["columns"] = problem.routine.has_columns();
  if (!problem.routine.has_columns()) return;
  list others;
  for (std::size_t k = 0; k < sides.columns(); ++k) {
    if (k != sides.focus && !oracle::is_zero(problem.column(k)))
      others.emplace_back(object{{"start", std::to_string(k * problem.x_stride())},
                                 {"values", runs(problem.column(k), problem.routine, false, language)}});
  }
  call["other_columns"] = others;
  call["nrhs"] = size_literal(sides.count);
  call["ldx"] = size_literal(sides.leading_dimension);
  call["has_x"] = sides.columns() > 0;
  call["x_columns"] = std::to_string(sides.columns());
  call["x_stride"] = std::to_string(problem.x_stride());
  call["x_storage"] = std::to_string(problem.x_size());
  // A copy of far columns would not fit in memory.
  call["x_compared"] = std::to_string(problem.has_far_columns() ? problem.size() : problem.x_size());
  call["focus"] = std::to_string(sides.focus + language.first_index);
  call["focus_start"] = std::to_string(sides.focus * problem.x_stride());
  call["has_gaps"] = problem.x_stride() > problem.size() && sides.columns() > 0 && !problem.has_far_columns();
  call["asks"] = illegal_arguments(problem).empty();
  call["generous"] = sides.workspace == oracle::Workspace::generous;
  call["lwork"] = size_literal(work_length(sides.workspace, oracle::ample_workspace(problem.size())));
  if (problem.has_far_columns()) call["huge"] = true;
  if (sides.columns() == 0) call["b"] = list{};
}

/// Each array has a room of its own, or all lie in the first.
void describe_places(const oracle::Call& made, bool is_beside, object& call) {
  using oracle::Argument;
  const oracle::Calling& calling = made.calling;
  const oracle::Offsets offsets = calling.offsets.value_or(oracle::kAllAtEnd);
  const int first = is_beside ? 5 : 0;
  int room = first;
  for (const auto& [key, array, offset] : {std::tuple{"a", Argument::matrix, offsets[0]},
                                           {"x", Argument::x, offsets[1]},
                                           {"cnorm", Argument::cnorm, offsets[2]},
                                           {"scale", Argument::scale, offsets[2]},
                                           {"work", Argument::work, offsets[2]}}) {
    call[fmt::format("{}_room", key)] = std::to_string(calling.joined ? first : room++);
    call[fmt::format("{}_offset", key)] =
        calling.joined ? std::to_string(joined_start(made.problem, *calling.joined, array))
                       : std::to_string(offset);
  }
}

object describe_one_call(const oracle::Call& made, const oracle::Setup& setup, const Language& language) {
  const Problem& problem = made.problem;
  const oracle::Calling& calling = made.calling;
  const oracle::Routine routine = problem.routine;
  const bool is_wide = setup.integer_bits == 64 || (calling.second_width && !setup.second_symbol.empty());
  const auto option = [&](oracle::Argument argument, char letter) {
    return language.text(letter, calling.whole_words ? oracle::rest_of_word(argument, letter) : "");
  };
  const auto length = [&](oracle::Argument argument, char letter) {
    return 1 + (calling.whole_words ? oracle::rest_of_word(argument, letter).size() : 0);
  };
  const char normin = calling.norms_carried ? 'Y' : problem.normin;
  const std::string symbol = symbol_for(setup, routine, calling);
  using oracle::Argument;
  object call{
      {"symbol", symbol},
      {"fortran_name", symbol.substr(0, symbol.size() - (symbol.ends_with('_') ? 1 : 0))},
      {"double", routine.is_double()},
      {"complex", routine.is_complex()},
      {"wide_integers", is_wide},
      {"band", routine.storage == oracle::Storage::band},
      {"packed", routine.storage == oracle::Storage::packed},
      {"options", fmt::format("{}, {}, {}, {}", option(Argument::uplo, problem.uplo),
                              option(Argument::trans, problem.trans), option(Argument::diag, problem.diag),
                              option(Argument::normin, normin))},
      {"lengths", fmt::format("{}, {}, {}, {}", length(Argument::uplo, problem.uplo),
                              length(Argument::trans, problem.trans), length(Argument::diag, problem.diag),
                              length(Argument::normin, normin))},
      {"unit", problem.unit()},
      {"n", size_literal(problem.n)},
      {"order", std::to_string(problem.size())},

      {"room", std::to_string(std::max<std::size_t>(problem.size(), 1))},
      {"kd", size_literal(problem.bandwidth)},
      {"ld", size_literal(problem.leading_dimension)},
      {"b", runs(problem.b, routine, false, language)},
      {"norms_given", problem.norms_given()},
      {"given", runs({problem.cnorm.begin(), problem.cnorm.end()}, routine, true, language)}};
  describe_matrix(problem, language, call);
  describe_columns(problem, language, call);
  const std::string real = routine.is_double() ? "double" : "float";
  const int kind = routine.is_double() ? 8 : 4;
  call["c_real"] = real;
  call["c_scalar"] = routine.is_complex() ? real + " complex" : real;
  call["c_limits"] = routine.is_double() ? "DBL" : "FLT";
  call["c_integer"] = is_wide ? "long" : "int";
  call["kind"] = std::to_string(kind);
  call["f_scalar"] = fmt::format("{}({})", routine.is_complex() ? "complex" : "real", kind);
  call["f_integer"] = is_wide ? "integer(8)" : "integer";
  call["f_suffix"] = is_wide ? "_8" : "";
  call["scalar_bytes"] = std::to_string(routine.is_complex() ? 2 * kind : kind);
  call["digits"] = routine.is_double() ? "17" : "9";
  call["fills_norms"] = !problem.norms_given() && problem.size() > 0;
  for (const oracle::CallingFlag& flag : oracle::kCallingFlags) call[flag.key] = calling.*flag.member;
  call["busy_integers"] = calling.busy_integers && !is_wide;
  call["ref"] = call["busy_integers"].is_true() ? "" : "&";
  if (calling.work_length > 0) {
    call["asks"] = false;
    call["lwork"] = std::to_string(calling.work_length);
  }
  call["sets_mode"] = calling.flags_raised || calling.other_rounding || setup.flush_to_zero;
  // Bits of x86-64's MXCSR register, and of its x87 control word.
  call["sse_bits"] =
      fmt::format("{:x}", (calling.flags_raised ? 0x3f : 0) | (calling.other_rounding ? 0x6000 : 0) |
                              (setup.flush_to_zero ? 0x8040 : 0));
  std::vector<std::string_view> modes{calling.flags_raised ? "all flags raised" : "no flag raised"};
  if (calling.other_rounding) modes.emplace_back("rounding toward zero");
  if (setup.flush_to_zero) modes.emplace_back("flush-to-zero");
  call["mode_words"] = fmt::format("{}", fmt::join(modes, ", "));
  return call;
}

/// A flag for each clause and symptom that the program tests. One that does not speak of this input is left
/// out.
void add_checks(const Case& example, const Language& language, object& values) {
  const oracle::Judge judge(example.problem);
  const oracle::Input input = judge.input();
  const oracle::Calling& calling = example.circumstances.calling;
  const bool all_documented = !example.clause || example.clause == Clause::threads;
  const auto tests = [&](Clause clause) {
    const bool is_about_values = info(clause).scope != oracle::Scope::any;
    const bool is_wanted =
        clause == example.clause || (all_documented && belongs_to(clause, oracle::Contract::documented) &&
                                     (is_about_values || !example.clause));
    if (clause == Clause::threads && example.circumstances.beside.empty()) return false;
    // The contract says nothing of values in another rounding mode, and flags that are raised already hide
    // those of the call.
    if (is_about_values && calling.other_rounding) return false;
    if (clause == Clause::exceptions && calling.flags_raised) return false;
    const bool scale_is_known = example.right && example.right->scale > 0;
    return is_wanted && speaks_of(clause, input) && (clause != Clause::nonzero_scale || scale_is_known) &&
           (clause != Clause::state || example.clause);
  };
  const auto any = [&](std::initializer_list<Clause> clauses) {
    return std::any_of(clauses.begin(), clauses.end(), tests);
  };
  for (const oracle::ClauseInfo& entry : oracle::all_clauses())
    values[std::string(entry.name)] = tests(entry.clause);
  for (const oracle::SymptomInfo& entry : oracle::all_symptoms())
    values["if-" + std::string(entry.name)] =
        tests(entry.clause) &&
        (!example.symptom || example.symptom == entry.symptom || example.clause != entry.clause);
  using enum Clause;
  const bool empty = values["if-empty-answer"].is_true() && example.problem.size() > 0;
  values["if-empty-answer"] = empty;
  if (example.problem.sides.columns() == 0) values["if-unreferenced-used"] = false;
  values["if-registers-clobbered"] = example.symptom == Symptom::registers_clobbered;
  values["state"] = tests(state) && example.symptom != Symptom::registers_clobbered;
  const bool encloses = tests(forward) && add_enclosure(judge, language, values);
  values["forward"] = encloses;
  list quotients;
  if (tests(propagation)) {
    for (const std::size_t i : lone_infinite_pivots(judge.system(), example.problem.b))
      quotients.emplace_back(object{{"index", std::to_string(i + language.first_index)}});
  }
  values["has_zero_quotients"] = !quotients.empty();
  values["zero_quotients"] = quotients;
  // No value can be compared with a limit unless it is finite.
  values["finite"] =
      any({finite, singular, nontrivial, residual, componentwise, forward, ceiling, tight, nonzero_scale});
  values["needs_sum"] = values["finite"].is_true() || tests(propagation);
  values["reads_state"] = values["state"].is_true() || tests(exceptions);
  values["needs_moduli"] =
      any({cnorm, cnorm_digits}) && !example.problem.norms_given() && example.problem.routine.is_complex();
  values["needs_residual"] = empty || any({residual, componentwise});
  values["needs_normwise"] = empty || tests(residual);
  values["needs_norms"] = any({cnorm, cnorm_digits});
  values["needs_elements"] =
      values["needs_residual"].is_true() || (any({cnorm, cnorm_digits}) && !example.problem.norms_given());
  values["needs_tolerances"] = values["needs_residual"].is_true() || encloses || any({cnorm, cnorm_digits});
  values["needs_wide"] = values["needs_sum"].is_true() || any({cnorm, cnorm_digits});
  values["keeps_b"] = values["needs_residual"].is_true();
  values["keeps_given"] = any({cnorm, cnorm_digits}) && example.problem.norms_given();
  values["guards_exit"] = any({returns, arguments, xerbla});
  const bool is_refusable = !refusable_arguments(example.problem, calling).empty();
  values["may_refuse"] = is_refusable && input != oracle::Input::illegal_argument;
  values["has_xerbla"] = any({arguments, xerbla}) || is_refusable;
  values["is_empty"] = example.problem.size() == 0 || example.problem.sides.count == 0;
  values["checks_size"] = values["if-size-lost"].is_true() && example.problem.routine.has_columns() &&
                          input != oracle::Input::illegal_argument && calling.work_length == 0;
  values["leaks"] = tests(leaks) && example.clause == leaks;
  values["repetitions"] = std::to_string(repetitions(example.problem));
  values["may_give_up"] = is_legal_and_finite(input) && judge.may_give_up();
  values["regular"] = input == oracle::Input::regular;
}

list shown_entries(const std::vector<std::size_t>& places, const std::vector<Complex>& right,
                   oracle::Routine routine, const Language& language) {
  list shown;
  for (const std::size_t i : places) {
    shown.emplace_back(
        object{{"index", std::to_string(i + language.first_index)},
               {"number", std::to_string(i + 1)},
               {"expected", i < right.size() ? decimal_and_hex(right[i], routine) : "undecided"}});
  }
  return shown;
}

void add_expectations(const Case& example, const Language& language, object& values) {
  const Problem& problem = example.problem;
  const std::vector<int> illegal = oracle::illegal_arguments(problem);
  const oracle::Answer right = example.right.value_or(oracle::Answer{});
  const Focus focus = find_focus(example);
  const oracle::ScaleLimits limits = scale_limits(problem.routine, oracle::kLatestRevision);
  std::string capitals = problem.routine.name();
  for (char& letter : capitals) letter = static_cast<char>(std::toupper(letter));
  values["capitals"] = capitals;
  values["legal"] = illegal.empty();
  values["solves"] = illegal.empty() && problem.sides.count > 0;
  values["position"] = std::to_string(illegal.empty() ? 0 : illegal.front());
  values["info"] = std::to_string(illegal.empty() ? 0 : -illegal.front());
  values["right_scale"] = example.right ? decimal_and_hex(right.scale, problem.routine) : "undecided";
  values["shown_x"] = shown_entries(focus.x, right.x, problem.routine, language);
  values["shown_norms"] =
      shown_entries(focus.norms, {right.cnorm.begin(), right.cnorm.end()}, problem.routine, language);
  values["ceiling_bits"] = std::to_string(std::ilogb(limits.ceiling));
  values["last_resort_bits"] = std::to_string(std::ilogb(limits.last_resort));
  values["smallest_bits"] = std::to_string(problem.routine.format().smallest_exponent());
  values["floor_bits"] = std::to_string(std::ilogb(limits.floor));
  values["row"] = problem.transposed() ? "j" : "i";
  values["column"] = problem.transposed() ? "i" : "j";
  values["conjugated"] = problem.conjugated() && problem.routine.is_complex();
  values["seconds"] = is_slow(problem) || problem.size() > 20'000 ? "600" : "20";
}

/// Those that the library's own settings leave open.
list thread_settings(const oracle::Setup& setup) {
  list settings;
  for (const std::string_view setting : oracle::kTwoThreads) {
    const std::size_t equals = setting.find('=');
    const auto has_name = [&](const std::string& own) {
      return own.starts_with(setting.substr(0, equals + 1));
    };
    if (std::none_of(setup.environment.begin(), setup.environment.end(), has_name))
      settings.emplace_back(object{{"variable", std::string(setting.substr(0, equals))},
                                   {"value", std::string(setting.substr(equals + 1))}});
  }
  return settings;
}

bool wrote_beside_info(const Case& example) {
  return example.has_wrong_answer() && example.failed.front().got->observed.overrun == oracle::Argument::info;
}

std::string program(std::string_view text, const Case& example, const Language& language) {
  const oracle::Setup setup = setup_of(example);
  const oracle::Circumstances& circumstances = example.circumstances;
  object values = describe_one_call({example.problem, circumstances.calling}, setup, language);
  add_checks(example, language, values);
  add_expectations(example, language, values);

  list calls;
  list earlier;
  std::set<std::string> declared;
  const bool carries_norms = circumstances.calling.norms_carried ||
                             std::any_of(circumstances.earlier.begin(), circumstances.earlier.end(),
                                         [](const oracle::Call& call) { return call.calling.norms_carried; });
  bool uses_environment = false;
  bool has_complex = false;
  bool has_far_flung = false;
  bool has_joined = false;
  std::size_t largest = 0;
  std::size_t longest = 1;
  const auto add_call = [&](const oracle::Call& made, const std::string& name) {
    object call = describe_one_call(made, setup, language);
    call["name"] = name;
    call["judged"] = name == "solve";
    describe_places(made, name == "beside", call);
    call["declares"] = declared.insert(call["symbol"].string_value()).second;
    call["other_filler"] = name == "solve" && values["if-unreferenced-used"].is_true();
    call["watches_state"] =
        call["sets_mode"].is_true() || (name == "solve" && values["reads_state"].is_true());
    call["walks_matrix"] =
        call["has_unreferenced"].is_true() || (call["other_filler"].is_true() && made.problem.unit());
    const bool watches_info = name == "solve" && wrote_beside_info(example);
    call["watches_info"] = watches_info;
    call["c_info"] = watches_info ? "pair" : "&info";
    call["f_info"] = watches_info ? "pair(1)" : "info";
    call["passes_norms_on"] = carries_norms && name.starts_with("earlier");
    // The program's own -DINTEGER reaches the calls of its own width.
    if (call["wide_integers"].is_true() == values["wide_integers"].is_true()) call["c_integer"] = "INTEGER";
    uses_environment |= call["watches_state"].is_true();
    has_complex |= made.problem.routine.is_complex();
    has_joined |= made.calling.joined.has_value();
    has_far_flung |= is_far_flung(made.problem);
    const oracle::Routine routine = made.problem.routine;
    const auto work = static_cast<std::size_t>(
        routine.has_columns() ? std::max<std::int64_t>(4 * oracle::ample_workspace(made.problem.size()),
                                                       made.calling.work_length)
                              : 0);
    largest = std::max(largest, routine.scalar_bytes() * (made.calling.joined ? 5 : 1) *
                                    std::max({made.problem.storage_size(), made.problem.size(),
                                              made.problem.x_size(), work}));
    longest = std::max(longest, made.problem.size());
    calls.emplace_back(std::move(call));
  };
  for (const oracle::Call& call : circumstances.earlier) {
    const std::string name = fmt::format("earlier_{}", earlier.size() + 1);
    earlier.emplace_back(object{{"name", name}});
    add_call(call, name);
  }
  for (const oracle::Call& call : circumstances.beside) add_call(call, "beside");
  add_call({example.problem, circumstances.calling}, "solve");

  list xerblas{object{{"xerbla_symbol", "xerbla_"}}};
  std::string own = values["symbol"].string_value();
  if (const std::size_t at = own.find(example.problem.routine.name());
      at != std::string::npos &&
      own.replace(at, example.problem.routine.name().size(), "xerbla") != "xerbla_")
    xerblas.emplace_back(object{{"xerbla_symbol", own}});
  values["xerblas"] = xerblas;
  values["calls"] = calls;
  values["earlier"] = earlier;
  values["carries_norms"] = carries_norms;
  values["longest"] = std::to_string(longest);
  values["uses_environment"] = uses_environment;
  values["has_complex"] = has_complex;
  const bool is_joined = circumstances.calling.joined.has_value();
  values["placed"] = circumstances.calling.offsets || is_joined || calls.size() > 1 ||
                     values["memory"].is_true() || example.symptom == Symptom::crash ||
                     values["huge"].is_true() || values["columns"].is_true();
  values["thread_settings"] = thread_settings(setup);
  values["needs_stdlib"] = circumstances.calling.two_threads || values["leaks"].is_true() ||
                           values["placed"].is_true() || values["guards_exit"].is_true() ||
                           values["has_xerbla"].is_true();
  values["needs_c"] = values["needs_stdlib"].is_true() || uses_environment;
  values["exits_at_once"] = values["guards_exit"].is_true() || values["threads"].is_true();
  const bool guards_matrix = values["if-matrix-changed"].is_true() || values["if-input-written"].is_true();
  values["read_only"] = guards_matrix && !is_joined;
  values["compares_matrix"] = guards_matrix && is_joined;
  const bool checks_canary = values["if-stray-access"].is_true() && !has_far_flung && !has_joined;
  values["checks_canary"] = checks_canary;
  values["fresh_pages"] = !checks_canary && !has_joined && largest > 16'000'000;
  values["room_bytes"] = std::to_string((largest / 65536 + 2) * 65536);
  // As in the worker, an offset that wraps must land on forbidden pages.
  values["below"] = std::to_string((largest >> 31 != 0 ? largest / 65536 + 2 : 1) * 65536);
  values["needs_posix"] = values["placed"].is_true() || circumstances.calling.two_threads;
  values["routine"] = example.problem.routine.name();
  values["clause"] =
      example.clause ? fmt::format("the clause '{}'", info(*example.clause).name) : "every documented clause";
  return render(without_tag_lines(text), values);
}

}  // namespace

oracle::Setup setup_of(const Case& example) {
  return example.failed.empty() ? oracle::Setup{} : example.failed.front().setup.value_or(oracle::Setup{});
}

std::string symbol_for(const oracle::Setup& setup, oracle::Routine routine, const oracle::Calling& calling) {
  std::string symbol =
      calling.second_width && !setup.second_symbol.empty() ? setup.second_symbol : setup.symbol;
  if (symbol.empty()) symbol = "{routine}_";
  if (const std::size_t at = symbol.find("{routine}"); at != std::string::npos)
    symbol.replace(at, 9, routine.name());
  if (symbol.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") !=
      std::string::npos)
    throw Error("no program can call the symbol '{}'", symbol);
  return symbol;
}

std::string c_reproducer(const Case& example) { return program(kCProgram, example, kC); }

std::optional<std::string> fortran_reproducer(const Case& example) {
  if (example.symptom == Symptom::registers_clobbered) return std::nullopt;
  return with_continuation_lines(program(kFortranProgram, example, kFortran));
}

}  // namespace trisafe::reports
