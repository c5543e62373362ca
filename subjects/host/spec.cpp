#include "subjects/host/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <regex>
#include <sstream>
#include <utility>

#include "io/error.hpp"
#include "io/text.hpp"
#include "oracle/case.hpp"
#include "subjects/host/vendors.hpp"

namespace trisafe::subjects {
namespace {

namespace fs = std::filesystem;

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return exists(path, ignored);
}

/// Nothing if `name` is no vendor's.
std::optional<SubjectSpec> locate_by_name(const std::string& name) {
  for (const Vendor& vendor : known_vendors()) {
    if (vendor.name != name) continue;
    if (const std::optional<LoadRequest> found = locate(vendor))
      return SubjectSpec{.name = name, .argument = name, .load = *found, .environment = vendor.environment};
    throw Error("{} is not installed; install {}, or give the library's path", name, vendor.package);
  }
  return std::nullopt;
}

std::string locate_blas(const std::string& value) {
  if (const std::optional<SubjectSpec> vendor = locate_by_name(value == "blis" ? "netlib-blis" : value)) {
    return vendor->load.blas.empty() ? vendor->load.path : vendor->load.blas;
  }
  if (!is_present(value))
    throw Error("the BLAS {} does not exist; give a path, or netlib, openblas, atlas or blis", value);
  return fs::absolute(value).string();
}

SubjectSpec base_subject(const std::string& text) {
  SubjectSpec spec{.name = text, .argument = text, .load = {}, .environment = {}};
  if (text == "trisafe" || text == "trisafe-classic") {
    spec.load.source = text == "trisafe" ? Source::default_method : Source::classic_method;
  } else if (const std::optional<SubjectSpec> vendor = locate_by_name(text)) {
    return *vendor;
  } else if (is_present(text)) {
    spec.argument = spec.load.path = fs::absolute(text).lexically_normal().string();
    spec.name = fs::path(text).filename().string();
  } else if (text.find_first_of("/.") != std::string::npos) {
    throw Error("{}: no such file; give the path of a shared library", text);
  } else {
    throw Error(
        "unknown subject '{}'; 'trisafe list subjects' shows the names, and a library's path or exec:COMMAND "
        "works too",
        text);
  }
  return spec;
}

/// The value of NAME=VALUE, or the name where the value is empty or too long for a label.
std::string label_of_setting(const std::string& setting) {
  constexpr std::size_t kLongest = 32;
  const std::string value = setting.substr(setting.find('=') + 1);
  return value.empty() || value.size() > kLongest ? setting.substr(0, setting.find('=')) : value;
}

void apply(const std::string& modifier, SubjectSpec& spec) {
  const std::string key = modifier.substr(0, modifier.find('='));
  std::string value = modifier.substr(std::min(modifier.size(), key.size() + 1));
  const bool ours = spec.load.source != Source::shared_library;
  if (spec.load.source == Source::program && key != "env" && key != "name")
    throw Error("'{}' does not apply to the subject {}, which is a program", key, spec.name);
  if (ours ? key == "blas" || key == "symbol" || key == "integer-bits" : key == "target") {
    throw Error("'{}' does not apply to the subject {}", key, spec.name);
  }
  if (value.empty() && key != "ftz") throw Error("'{}=' needs a value", key);
  if (key == "blas") {
    spec.name += '+' + fs::path(value).filename().string();
    value = spec.load.blas = locate_blas(value);
  } else if (key == "env") {
    if (value.find('=') == std::string::npos || value.starts_with('='))
      throw Error("an environment setting is NAME=VALUE, not '{}'", value);
    spec.environment.push_back(value);
    spec.name += '+' + label_of_setting(value);
  } else if (key == "symbol") {
    spec.load.symbol = value;
  } else if (key == "integer-bits") {
    if (value != "32" && value != "64") throw Error("the integer width is 32 or 64, not '{}'", value);
    spec.load.integer_bits = std::stoi(value);
  } else if (key == "target") {
    spec.name += '+' + (spec.load.target = value);
  } else if (key == "name") {
    spec.given_name = value;
  } else {
    spec.load.flush_to_zero = true;
    spec.name += "+ftz";
  }
  if (!spec.given_name.empty()) spec.name = spec.given_name;
  spec.argument += key == "ftz" ? ",ftz" : fmt::format(",{}={}", key, value);
}

/// The last word that could name a program, such as "server" in "qemu-s390x -L root ./server --quiet".
std::string name_in_command(std::string_view command) {
  std::string name = "program";
  for (const std::string& word : words_of_command(command)) {
    const std::string file = fs::path(word).filename().string();
    if (!word.starts_with('-') && !file.empty() &&
        std::isalpha(static_cast<unsigned char>(file.front())) != 0)
      name = file;
  }
  return name;
}

/// A command may hold anything, so only a word at its very end is taken for a modifier.
SubjectSpec parse_program(std::string text, std::span<const std::string> for_all) {
  static const std::regex last_modifier(R"(,(ftz|(name|env|blas|symbol|integer-bits|target)=[^\s'",]*)$)");
  std::vector<std::string> modifiers;
  for (std::size_t comma = 0; (comma = text.rfind(',')) != std::string::npos && text.size() - comma < 4096 &&
                              std::regex_match(text.substr(comma), last_modifier);
       text.resize(comma))
    modifiers.insert(modifiers.begin(), text.substr(comma + 1));
  SubjectSpec spec{.name = "", .argument = text, .load = {}, .environment = {}};
  spec.load.source = Source::program;
  spec.load.path = text.substr(text.find(':') + 1);
  if (spec.load.path.find_first_not_of(" \t\n") == std::string::npos)
    throw Error("exec: needs a command, as in --subject exec:./server");
  spec.name = name_in_command(spec.load.path);
  for (const std::string& modifier : for_all) {
    if (modifier.starts_with("env=") || modifier == "ftz") apply(modifier, spec);
  }
  for (const std::string& modifier : modifiers) apply(modifier, spec);
  return spec;
}

/// Splits only at commas that start a modifier, so a path or a value may hold others.
std::vector<std::string> split_modifiers(const std::string& text) {
  std::vector<std::string> parts;
  std::istringstream pieces(text + ',');
  for (std::string piece; std::getline(pieces, piece, ',');) {
    constexpr std::array<std::string_view, 6> kKeys{
        "blas=", "env=", "symbol=", "integer-bits=", "target=", "name="};
    const bool starts = piece == "ftz" || std::any_of(kKeys.begin(), kKeys.end(), [&](std::string_view key) {
                          return piece.starts_with(key);
                        });
    if (parts.empty() || starts) {
      parts.push_back(piece);
    } else {
      parts.back().append(",").append(piece);
    }
  }
  return parts;
}

}  // namespace

std::vector<std::string> words_of_command(std::string_view command) {
  std::vector<std::string> words(1);
  char quote = 0;
  bool is_redirection = false;
  for (const char c : std::string(command) + ' ') {
    if (c == quote || (quote == 0 && (c == '"' || c == '\''))) {
      quote = quote == 0 ? c : '\0';
    } else if (quote != 0 || std::string_view(" \t\n;&|()<>").find(c) == std::string_view::npos) {
      words.back() += c;
    } else {
      if (!words.back().empty() && !std::exchange(is_redirection, false)) words.emplace_back();
      words.back().clear();
      is_redirection |= c == '<' || c == '>';
    }
  }
  words.pop_back();
  return words;
}

SubjectSpec parse_subject(const std::string& text, std::span<const std::string> for_libraries) {
  if (oracle::names_program(text)) return parse_program(text, for_libraries);
  const std::vector<std::string> parts = is_present(text) ? std::vector{text} : split_modifiers(text);
  SubjectSpec spec = base_subject(parts.front());
  for (const std::string& modifier : for_libraries) {
    if (spec.load.source == Source::shared_library || modifier == "ftz") apply(modifier, spec);
  }
  for (std::size_t k = 1; k < parts.size(); ++k) apply(parts[k], spec);
  return spec;
}

void disambiguate(std::vector<SubjectSpec>& specs) {
  const auto count_named = [](std::span<const SubjectSpec> among, const std::string& name) {
    return std::count_if(among.begin(), among.end(),
                         [&](const SubjectSpec& other) { return io::slug(other.name) == io::slug(name); });
  };
  const std::vector<SubjectSpec> original = specs;
  for (std::size_t k = 0; k < specs.size(); ++k) {
    SubjectSpec& spec = specs[k];
    if (count_named(original, spec.name) > 1 && spec.argument.starts_with('/')) {
      spec.name = (fs::path(spec.load.path).parent_path().filename() / spec.name).string();
    }
    while (count_named(std::span(specs).first(k), spec.name) > 0)
      spec.name = fmt::format("{}:{}", k + 1, spec.name);
  }
}

}  // namespace trisafe::subjects
