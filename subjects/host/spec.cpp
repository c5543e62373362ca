#include "subjects/host/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iomanip>
#include <sstream>
#include <utility>

#include "io/error.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "oracle/case.hpp"
#include "subjects/host/vendors.hpp"

namespace trisafe::subjects {
namespace {

namespace fs = std::filesystem;
using io::is_present;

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
    if (value == "netlib" && vendor->load.blas.empty())
      throw Error("netlib's BLAS does not lie beside {}; give the BLAS's path", vendor->load.path);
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
    if (const std::optional<MklFront> front = front_of_mkl(spec.load.path)) {
      spec.load.path = front->library;
      spec.environment = front->environment;
    }
  } else if (text.find_first_of("/.") != std::string::npos) {
    throw Error("{}: no such file; give the path of a shared library, an environment or a Python", text);
  } else {
    throw Error(
        "unknown subject '{}'; 'trisafe list subjects' shows the names, and exec:COMMAND or the path of a "
        "library, an environment or a Python works too",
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

bool starts_modifier(std::string_view text) {
  constexpr std::array<std::string_view, 6> kKeys{
      ",blas=", ",env=", ",symbol=", ",integer-bits=", ",target=", ",name="};
  return text == ",ftz" ||
         std::any_of(kKeys.begin(), kKeys.end(), [&](std::string_view key) { return text.starts_with(key); });
}

/// Cuts the last modifier off `text`, if it ends in one. A value in double quotes may hold anything. So may a
/// command, and therefore a program's other values are single words.
std::optional<std::string> take_last_modifier(std::string& text, bool is_program) {
  std::optional<std::size_t> last;
  for (std::size_t comma = text.size();
       comma > 0 && (comma = text.rfind(',', comma - 1)) != std::string::npos;) {
    if (!starts_modifier(std::string_view(text).substr(comma))) continue;
    last = last.value_or(comma);
    const std::size_t equals = text.find('=', comma);
    if (equals == std::string::npos || text[equals + 1] != '"') continue;
    std::istringstream rest(text.substr(equals + 1));
    std::string value;
    if (!(rest >> std::quoted(value)) || rest.peek() != EOF) continue;
    std::string modifier = text.substr(comma + 1, equals - comma) + value;
    text.resize(comma);
    return modifier;
  }
  if (!last || (is_program && text.find_first_of(" \t\n\r'\",", *last + 1) != std::string::npos))
    return std::nullopt;
  std::string modifier = text.substr(*last + 1);
  text.resize(*last);
  return modifier;
}

/// Such as ",env=A=1", with its value in quotes if it would not be read back without them.
std::string modifier_text(const std::string& key, const std::string& value, bool is_program) {
  if (key == "ftz") return ",ftz";
  std::string plain = fmt::format(",{}={}", key, value);
  if (std::string text = plain; take_last_modifier(text, is_program) == plain.substr(1)) return plain;
  std::ostringstream text;
  text << ',' << key << '=' << std::quoted(value);
  return text.str();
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

SubjectSpec program_subject(const std::string& text) {
  SubjectSpec spec{.name = "", .argument = text, .load = {}, .environment = {}};
  spec.load.source = Source::program;
  spec.load.path = text.substr(text.find(':') + 1);
  if (spec.load.path.find_first_not_of(" \t\n") == std::string::npos)
    throw Error("exec: needs a command, as in --subject exec:./server");
  spec.name = name_in_command(spec.load.path);
  return spec;
}

}  // namespace

bool is_meant_for(const std::string& modifier, const SubjectSpec& spec) {
  return spec.load.source == Source::shared_library || modifier == "ftz" ||
         (spec.load.source == Source::program && modifier.starts_with("env="));
}

void apply_modifier(const std::string& modifier, SubjectSpec& spec) {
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
  spec.argument += modifier_text(key, value, spec.load.source == Source::program);
}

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

std::vector<std::string> take_modifiers(std::string& text) {
  const bool is_program = oracle::names_program(text);
  std::vector<std::string> modifiers;
  // A library's path may hold what looks like a modifier.
  for (std::optional<std::string> last;
       (is_program || !is_present(text)) && (last = take_last_modifier(text, is_program));)
    modifiers.insert(modifiers.begin(), *last);
  return modifiers;
}

SubjectSpec parse_subject(std::string text, std::span<const std::string> for_all) {
  const std::vector<std::string> own = take_modifiers(text);
  SubjectSpec spec = oracle::names_program(text) ? program_subject(text) : base_subject(text);
  for (const std::string& modifier : for_all) {
    if (is_meant_for(modifier, spec)) apply_modifier(modifier, spec);
  }
  for (const std::string& modifier : own) apply_modifier(modifier, spec);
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
