#include "generators/files/case_settings.hpp"

namespace trisafe::generators {
namespace {

using io::Json;
using oracle::Setup;

constexpr std::array<const char*, 3> kOffsetKeys{"a", "x", "cnorm"};
constexpr std::string_view kEndOfPage = "end";

constexpr std::array<std::pair<const char*, std::string Setup::*>, 7> kSetupTexts{
    {{"argument", &Setup::argument},
     {"library", &Setup::library},
     {"blas", &Setup::blas},
     {"symbol", &Setup::symbol},
     {"second_symbol", &Setup::second_symbol},
     {"platform", &Setup::platform},
     {"trisafe_version", &Setup::trisafe_version}}};

/// In the order of oracle::kJoinedArguments.
constexpr std::array<std::string_view, 4> kJoinedKeys{"a", "x", "scale", "cnorm"};

oracle::Joining read_joining(const Json& list) {
  oracle::Joining order{};
  for (std::size_t k = 0; k < order.size(); ++k) {
    const auto place = std::find(list.begin(), list.end(), kJoinedKeys[k]);
    if (place == list.end() || list.size() != order.size())
      throw Error(R"("joined" must list "a", "x", "scale" and "cnorm", each once)");
    order[static_cast<std::size_t>(place - list.begin())] = oracle::kJoinedArguments[k];
  }
  return order;
}

bool flag_field(const Json& object, const char* key) {
  if (object.contains(key) && !object[key].is_boolean()) throw Error("\"{}\" must be true or false", key);
  return object.value(key, false);
}

}  // namespace

void write_calling(const oracle::Calling& calling, Json& holder) {
  for (std::size_t k = 0; calling.offsets && k < kOffsetKeys.size(); ++k) {
    const std::int8_t offset = (*calling.offsets)[k];
    holder["calling"]["offsets"][kOffsetKeys[k]] = offset == oracle::kAtEnd ? Json(kEndOfPage) : Json(offset);
  }
  for (const oracle::CallingFlag& flag : oracle::kCallingFlags) {
    if (calling.*flag.member) holder["calling"][flag.key] = true;
  }
  if (calling.work_length > 0) holder["calling"]["lwork"] = calling.work_length;
  if (!calling.joined) return;
  for (const oracle::Argument array : *calling.joined) {
    const auto* const place = std::ranges::find(oracle::kJoinedArguments, array);
    holder["calling"]["joined"].push_back(
        kJoinedKeys[static_cast<std::size_t>(place - oracle::kJoinedArguments.begin())]);
  }
}

oracle::Calling read_calling(const Json& holder, const oracle::Problem& problem) {
  oracle::Calling calling;
  if (!holder.contains("calling")) return calling;
  const Json& json = holder["calling"];
  if (!json.is_object()) throw Error("\"calling\" must be an object");
  for (const oracle::CallingFlag& flag : oracle::kCallingFlags)
    calling.*flag.member = flag_field(json, flag.key);
  if (json.contains("lwork")) {
    if (!problem.routine.has_columns() || !illegal_arguments(problem).empty())
      throw Error("\"lwork\" is for a legal call of xLATRS3");
    calling.work_length =
        static_cast<std::int32_t>(io::integer_field(json, "lwork", 1, oracle::kMostWorkspace + 1));
  }
  if (json.contains("joined")) calling.joined = read_joining(io::array_field(json, "joined"));
  if (calling.joined && is_far_flung(problem)) throw Error("too large: such arrays cannot be \"joined\"");
  if (!json.contains("offsets")) return calling;
  oracle::Offsets& offsets = calling.offsets.emplace();
  for (std::size_t k = 0; k < kOffsetKeys.size(); ++k) {
    const bool at_end = io::field(json["offsets"], kOffsetKeys[k]) == kEndOfPage;
    offsets[k] = at_end ? oracle::kAtEnd
                        : static_cast<std::int8_t>(io::integer_field(json["offsets"], kOffsetKeys[k], 0, 63));
    if (!at_end && offsets[k] % (problem.routine.is_double() ? 8 : 4) != 0)
      throw Error("the offset of \"{}\" would misalign its numbers", kOffsetKeys[k]);
  }
  return calling;
}

Json write_setup(const Setup& setup) {
  Json json = Json::object();
  for (const auto& [key, text] : kSetupTexts) {
    if (!(setup.*text).empty()) json[key] = setup.*text;
  }
  json["integer_bits"] = setup.integer_bits;
  if (!setup.environment.empty()) json["environment"] = setup.environment;
  if (setup.flush_to_zero) json["flush_to_zero"] = true;
  return json;
}

Setup read_setup(const Json& json) {
  Setup setup;
  setup.integer_bits = static_cast<int>(io::integer_field(json, "integer_bits", 0, 64));
  for (const auto& [key, text] : kSetupTexts) setup.*text = io::text_field_or(json, key);
  if (json.contains("environment")) {
    for (const Json& setting : io::array_field(json, "environment")) {
      if (!setting.is_string() || setting.get<std::string>().find('=') == std::string::npos)
        throw Error("\"environment\" must list NAME=VALUE settings");
      setup.environment.push_back(setting.get<std::string>());
    }
  }
  setup.flush_to_zero = flag_field(json, "flush_to_zero");
  return setup;
}

}  // namespace trisafe::generators
