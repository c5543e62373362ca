#include "cli/solve/matrices/matio_library.hpp"

#include <dlfcn.h>

#include <string>
#include <utility>

#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

std::string first_matio_complaint;

/// The text is const from matio 1.5.27 on.
template <class Character>
void keep_first_complaint(int level, Character* message) {
  const bool is_error =
      (level & (MATIO_LOG_LEVEL_ERROR | (MATIO_LOG_LEVEL_CRITICAL) | (MATIO_LOG_LEVEL_WARNING))) != 0;
  const std::string_view text = message;
  if (is_error && first_matio_complaint.empty()) first_matio_complaint = text.substr(0, text.find('\n'));
}

template <class Function>
void bind_matio(void* library, const char* name, Function*& function) {
  function = reinterpret_cast<Function*>(dlsym(library, name));
  if (function == nullptr) throw Error("the installed {} has no {}", TRISAFE_MATIO_SONAME, name);
}

Matio load_matio() {
  void* const library = dlopen(TRISAFE_MATIO_SONAME, RTLD_NOW);
  if (library == nullptr)
    throw Error("a .mat file needs matio, which Debian has as {}: {}", TRISAFE_MATIO_PACKAGE, dlerror());
  Matio functions{};
  bind_matio(library, "Mat_Open", functions.open);
  bind_matio(library, "Mat_CreateVer", functions.create);
  bind_matio(library, "Mat_Close", functions.close);
  bind_matio(library, "Mat_VarReadNextInfo", functions.read_next_info);
  bind_matio(library, "Mat_VarReadDataAll", functions.read_data);
  bind_matio(library, "Mat_VarGetNumberOfFields", functions.field_count);
  bind_matio(library, "Mat_VarGetStructFieldnames", functions.field_names);
  bind_matio(library, "Mat_VarGetStructFieldByIndex", functions.field);
  bind_matio(library, "Mat_VarCreate", functions.create_variable);
  bind_matio(library, "Mat_VarWrite", functions.write_variable);
  bind_matio(library, "Mat_VarFree", functions.free_variable);
  bind_matio(library, "Mat_SizeOf", functions.size_of);
  decltype(&Mat_LogInitFunc) set_log = nullptr;
  bind_matio(library, "Mat_LogInitFunc", set_log);
  set_log("trisafe", keep_first_complaint);
  return functions;
}

}  // namespace

const Matio& matio() {
  static const Matio functions = load_matio();
  return functions;
}

std::string take_matio_complaint() { return std::exchange(first_matio_complaint, {}); }

}  // namespace trisafe::matrices
