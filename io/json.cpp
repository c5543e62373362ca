#include "io/json.hpp"

#include "io/files.hpp"

namespace trisafe::io {
namespace {

constexpr std::size_t kLineWidth = 100;
constexpr int kDeepest = 16;

/// On one line, or cut short once it is longer than `room`.
void append_flat(const Json& value, std::size_t room, std::string& out) {
  if (!value.is_structured()) {
    out += value.dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  out += value.is_array() ? '[' : '{';
  for (auto item = value.begin(); item != value.end() && out.size() <= room; ++item) {
    if (item != value.begin()) out += ", ";
    if (value.is_object()) {
      append_flat(item.key(), room, out);
      out += ": ";
    }
    append_flat(*item, room, out);
  }
  out += value.is_array() ? ']' : '}';
}

void append_indented(const Json& value, std::size_t indent, std::string& out) {
  std::string flat;
  append_flat(value, kLineWidth, flat);
  if (!value.is_structured() || (indent > 0 && flat.size() + indent <= kLineWidth)) {
    out += flat;
    return;
  }
  out += value.is_array() ? '[' : '{';
  for (auto item = value.begin(); item != value.end(); ++item) {
    out.append(item == value.begin() ? "\n" : ",\n").append(indent + 2, ' ');
    if (value.is_object()) {
      append_indented(item.key(), 0, out);
      out += ": ";
    }
    append_indented(*item, indent + 2, out);
  }
  out.append("\n").append(indent, ' ') += value.is_array() ? ']' : '}';
}

/// Copying a value recurses, so unbounded nesting could exhaust the stack.
void check_depth(std::string_view text) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text[k] == '"') in_string = !in_string;
    if (in_string && text[k] == '\\') ++k;
    if (in_string) continue;
    if (text[k] == ']' || text[k] == '}') --depth;
    if ((text[k] == '[' || text[k] == '{') && ++depth > kDeepest)
      throw Error("nested more than {} deep", kDeepest);
  }
}

}  // namespace

Json new_document(const StoredFormat& format) {
  return {{"format", format.name}, {"version", format.version}};
}

Json parse_document(std::string bytes, const StoredFormat& format) {
  const std::string text = decode_text(std::move(bytes));
  check_depth(text);
  Json document;
  try {
    document = Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw Error("not valid JSON: {}", what.substr(what.find("] ") + 2, 200));
  }
  if (!document.is_object() || !document.contains("format") || document["format"] != format.name) {
    throw Error("not a {} file: its \"format\" must say so", format.name);
  }
  const std::int64_t version = integer_field(document, "version", 1);
  if (version > format.version) {
    throw Error("is {} version {}, and this trisafe reads up to version {}; upgrade trisafe", format.name,
                version, format.version);
  }
  return document;
}

std::string to_text(const Json& document) {
  std::string text;
  append_indented(document, 0, text);
  return text + '\n';
}

const Json& field(const Json& object, const char* key) {
  if (!object.is_object() || !object.contains(key)) throw Error("\"{}\" is missing", key);
  return object[key];
}

const Json& array_field(const Json& object, const char* key) {
  if (!field(object, key).is_array()) throw Error("\"{}\" must be a list", key);
  return object[key];
}

std::string text_field(const Json& object, const char* key) {
  if (!field(object, key).is_string()) throw Error("\"{}\" must be a string", key);
  return object[key].get<std::string>();
}

std::string text_field_or(const Json& object, const char* key, const std::string& absent) {
  return object.is_object() && object.contains(key) ? text_field(object, key) : absent;
}

std::int64_t as_integer(const Json& value, std::string_view what, std::int64_t least, std::int64_t most) {
  // Some programs write every number with a point.
  if (value.is_number_float() && std::abs(value.get<double>()) < 0x1p53 &&
      value == value.get<std::int64_t>()) {
    return as_integer(value.get<std::int64_t>(), what, least, most);
  }
  const bool fits =
      value.is_number_integer() && !(value.is_number_unsigned() && value.get<std::uint64_t>() > INT64_MAX);
  if (!fits || value.get<std::int64_t>() < least || value.get<std::int64_t>() > most) {
    throw Error("{} must be a whole number from {} to {}", what, least, most);
  }
  return value.get<std::int64_t>();
}

std::int64_t integer_field(const Json& object, const char* key, std::int64_t least, std::int64_t most) {
  return as_integer(field(object, key), fmt::format("\"{}\"", key), least, most);
}

}  // namespace trisafe::io
