// What all stored JSON files share: a format name, a version, readable layout and errors that name the field.
#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>

#include "io/error.hpp"

namespace trisafe::io {

using Json = nlohmann::ordered_json;

struct StoredFormat {
  const char* name;  ///< Such as "trisafe-case".
  int version;       ///< The one written, and the latest that can be read.
};

/// An object that holds the format's name and version.
Json new_document(const StoredFormat& format);

/// Parses bytes in any Unicode encoding, and checks name and version.
Json parse_document(std::string bytes, const StoredFormat& format);

/// Indented, but with short arrays and objects on one line.
std::string to_text(const Json& document);

const Json& field(const Json& object, const char* key);
const Json& array_field(const Json& object, const char* key);
std::string text_field(const Json& object, const char* key);
std::string text_field_or(const Json& object, const char* key, const std::string& absent = {});
std::int64_t as_integer(const Json& value, std::string_view what, std::int64_t least, std::int64_t most);
std::int64_t integer_field(const Json& object, const char* key, std::int64_t least = 0,
                           std::int64_t most = INT64_MAX);

/// The field's text, looked up by `find`, which returns an optional.
template <class Find>
auto named_field(const Json& object, const char* key, const Find& find) {
  const std::string name = text_field(object, key);
  const auto found = find(name);
  if (!found) throw Error("\"{}\" is '{}', which this version does not know", key, name);
  return *found;
}

/// Runs `read`, and puts the file's name in front of whatever it throws.
template <class Read>
auto in_file(const std::filesystem::path& path, const Read& read) {
  try {
    return about(path, read);
  } catch (const Json::exception& error) {
    throw Error("{}: {}", path.string(), error.what());
  }
}

}  // namespace trisafe::io
