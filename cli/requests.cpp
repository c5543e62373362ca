#include "cli/requests.hpp"

#include <fmt/ranges.h>

#include "io/error.hpp"
#include "io/text.hpp"

namespace trisafe::cli {
namespace {

std::optional<generators::SizeRange> parse_sizes(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto order = [](std::string_view digits) {
    return io::parse_plain<std::size_t>(digits).value_or(SIZE_MAX);
  };
  const generators::SizeRange sizes{order(text.substr(0, text.find(':'))),
                                    order(text.substr(text.find(':') + 1))};
  if (sizes.low > sizes.high || sizes.high == SIZE_MAX)
    throw Error("--size must be LO:HI with LO <= HI, or one order, not '{}'", text);
  return sizes;
}

std::string the_only_one(const std::string& subject, const std::vector<std::string>& libraries) {
  if (libraries.size() > 1)
    throw Error("{} has {} libraries, and only one will do here; choose {}", subject, libraries.size(),
                fmt::join(libraries, " or "));
  return libraries.front();
}

}  // namespace

suites::SubjectRequest subject_request(const Options& options) {
  std::vector<std::string> modifiers;
  if (!options.blas.empty()) modifiers.push_back("blas=" + options.blas);
  for (const std::string& setting : options.environment) modifiers.push_back("env=" + setting);
  if (!options.symbol.empty()) modifiers.push_back("symbol=" + options.symbol);
  if (!options.integer_bits.empty()) modifiers.push_back("integer-bits=" + options.integer_bits);
  if (options.flush_to_zero) modifiers.emplace_back("ftz");
  std::vector<std::string> names;
  for (const std::string& subject : options.subjects) {
    const std::vector<std::string> resolved = suites::resolve_subject(subject, modifiers);
    names.insert(names.end(), resolved.begin(), resolved.end());
  }
  return {.names = names, .modifiers = modifiers, .timeout = options.timeout};
}

suites::SubjectRequest single_subject_request(const Options& options) {
  suites::SubjectRequest request = subject_request(options);
  if (options.subjects.size() == 1) request.names = {the_only_one(options.subjects.front(), request.names)};
  return request;
}

suites::CaseRequest case_request(const Options& options) {
  return {.routines = suites::choose_routines(options.routines),
          .families = options.families,
          .sizes = parse_sizes(options.sizes),
          .count = options.cases,
          .seed = options.seed};
}

suites::Output output_request(const Options& options) {
  suites::Output output{
      .folder = options.out, .csv = options.csv, .verbose = options.verbose, .shrinks = !options.no_shrink};
  if (options.overwrite) output.reuse = suites::Reuse::overwrite;
  if (options.resume) output.reuse = suites::Reuse::resume;
  return output;
}

suites::CampaignRequest campaign_request(const Options& options, results::Command command) {
  const suites::SubjectRequest subjects = subject_request(options);
  return {.command = command,
          .subjects = subjects,
          .cases = case_request(options),
          .no_corpus = options.no_corpus,
          .large = options.large,
          .everyday = options.everyday,
          .contract = oracle::find_contract(options.contract),
          .patience = options.patience,
          .against = options.against.empty()
                         ? ""
                         : the_only_one(options.against,
                                        suites::resolve_subject(options.against, subjects.modifiers)),
          .baseline = options.baseline,
          .update_baseline = options.update_baseline,
          .allow_fixed = options.allow_fixed,
          .fail_fast = options.fail_fast,
          .output = output_request(options),
          .shard = options.shard,
          .jobs = options.jobs,
          .command_line = options.command_line};
}

}  // namespace trisafe::cli
