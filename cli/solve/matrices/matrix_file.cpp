#include "cli/solve/matrices/matrix_file.hpp"

#include <algorithm>

#include "cli/solve/matrices/foreign_formats.hpp"
#include "cli/solve/matrices/harwell_boeing.hpp"
#include "cli/solve/matrices/mat_file.hpp"
#include "cli/solve/matrices/matrix_market.hpp"
#include "cli/solve/matrices/npy.hpp"
#include "cli/solve/matrices/octave_text.hpp"
#include "cli/solve/matrices/sparse_npz.hpp"
#include "cli/solve/matrices/table.hpp"
#include "io/error.hpp"
#include "io/files.hpp"

namespace trisafe::matrices {
namespace {

namespace fs = std::filesystem;

/// Where the search for an array stands.
struct Lookup {
  std::string argument;     ///< What the user would type to get this far.
  std::string_view choice;  ///< What is left of the name that the user gave.
  const TableHints& hints;
  int depth = 0;
};

Matrix read_source(const Source& source, const Lookup& lookup);

std::string list_arrays(const std::vector<NamedArray>& arrays) {
  constexpr std::size_t kMostListed = 20;
  std::string text;
  for (std::size_t k = 0; k < std::min(arrays.size(), kMostListed); ++k) {
    text += fmt::format("{}{}{}", k > 0 ? ", " : "", arrays[k].name,
                        arrays[k].shape.empty() ? "" : " (" + arrays[k].shape + ")");
  }
  return arrays.size() > kMostListed
             ? fmt::format("{} and {} more", text, io::grouped(arrays.size() - kMostListed))
             : text;
}

std::string argument_for(const Lookup& lookup, std::string_view name) {
  return io::shell_quote(fmt::format("{}:{}", lookup.argument, name));
}

/// The arrays of this name; failing that, those that have it without their folder or extension.
std::vector<const NamedArray*> arrays_named(const std::vector<NamedArray>& arrays, std::string_view name) {
  std::vector<const NamedArray*> exact;
  std::vector<const NamedArray*> shortened;
  for (const NamedArray& array : arrays) {
    const fs::path path(array.name);
    if (array.name == name) exact.push_back(&array);
    if (path.filename().native() == name || path.stem().native() == name) shortened.push_back(&array);
  }
  return exact.empty() ? shortened : exact;
}

/// The SuiteSparse collection's names: NAME/NAME.mtx beside NAME/NAME_b.mtx, and Problem.A beside Problem.b.
const NamedArray* find_suitesparse(const std::vector<NamedArray>& arrays, bool right_side) {
  const NamedArray* found = nullptr;
  for (const NamedArray& array : arrays) {
    const fs::path path(array.name);
    const bool fits = array.name == (right_side ? "Problem.b" : "Problem.A") ||
                      (path.has_parent_path() && path.filename() == path.parent_path().filename().string() +
                                                                        (right_side ? "_b.mtx" : ".mtx"));
    if (fits && found != nullptr) return nullptr;
    if (fits) found = &array;
  }
  return found;
}

Matrix read_array(const NamedArray& array) {
  return about(array.name, [&] { return array.read(); });
}

Matrix choose_array(const std::vector<NamedArray>& arrays, std::string_view name, const Lookup& lookup) {
  if (arrays.empty()) throw Error("holds no numeric array");
  if (!name.empty()) {
    const std::vector<const NamedArray*> named = arrays_named(arrays, name);
    if (named.size() == 1) return read_array(*named.front());
    throw Error("has {} named '{}'; it holds {}", named.empty() ? "no numeric array" : "several arrays", name,
                list_arrays(arrays));
  }
  if (arrays.size() == 1) return read_array(arrays.front());
  const bool wants_b = lookup.hints.order.has_value();
  const NamedArray* const usual = find_suitesparse(arrays, wants_b);
  if (usual == nullptr) {
    const std::vector<const NamedArray*> likely = arrays_named(arrays, wants_b ? "b" : "A");
    throw Error("holds {} arrays: {}; choose one as in {}", arrays.size(), list_arrays(arrays),
                argument_for(lookup, likely.empty() ? arrays.front().name : likely.front()->name));
  }
  Matrix matrix = read_array(*usual);
  matrix.notes.push_back(fmt::format("{} is {}", wants_b ? "b" : "A", usual->name));
  if (const NamedArray* const b = wants_b ? nullptr : find_suitesparse(arrays, true))
    matrix.notes.back() += fmt::format("; its right-hand side is {}", argument_for(lookup, b->name));
  return matrix;
}

/// What packing tools and people put beside the data.
bool is_clutter(const Member& member) {
  const fs::path path(member.source.name);
  const std::string name = io::lowered(path.filename().string());
  return name.starts_with('.') || name.starts_with("readme") || name.starts_with("license") ||
         name.ends_with(".md");
}

Matrix read_archive(const Source& source, const Lookup& lookup) {
  constexpr int kDeepestNesting = 4;
  if (lookup.depth == kDeepestNesting) throw Error("is packed more than {} times over", kDeepestNesting);
  std::vector<Member> members = list_members(source);
  if (members.size() == 1 && members.front().source.name.empty()) {
    // The name inside is the outer one without its last extension.
    members.front().source.name = fs::path(source.name).stem().string();
    return read_source(members.front().source,
                       {lookup.argument, lookup.choice, lookup.hints, lookup.depth + 1});
  }
  refuse_foreign_archive(members);
  if (is_sparse_npz(members) && lookup.choice.empty()) return read_sparse_npz(members);
  if (lookup.choice.empty() && !std::all_of(members.begin(), members.end(), is_clutter))
    std::erase_if(members, is_clutter);

  // In MEMBER:NAME, NAME is an array inside the member.
  std::string_view name = lookup.choice;
  std::string_view inner;
  std::vector<NamedArray> arrays;
  for (const Member& member : members) {
    std::string shown = member.source.name;
    if (shown.size() > 4 && shown.ends_with(".npy")) shown.resize(shown.size() - 4);
    arrays.push_back({shown, describe_npy_shape(member.head), [&, shown] {
                        return read_source(member.source, {lookup.argument + ':' + shown, inner, lookup.hints,
                                                           lookup.depth + 1});
                      }});
  }
  if (const std::size_t colon = name.find(':');
      colon != std::string_view::npos && arrays_named(arrays, name).empty()) {
    inner = name.substr(colon + 1);
    name = name.substr(0, colon);
  }
  return choose_array(arrays, name, lookup);
}

Matrix read_source(const Source& source, const Lookup& lookup) {
  constexpr std::size_t kHeadBytes = std::size_t{1} << 20;
  const auto expect_no_choice = [&] {
    if (!lookup.choice.empty())
      throw Error("holds one array, which has no name; leave out ':{}'", lookup.choice);
  };
  Stream bytes = source.open();
  const std::string_view start = bytes.peek(1024);
  const std::string extension = io::lowered(fs::path(source.name).extension().string());
  if (start.starts_with(kNpyMagic)) {
    expect_no_choice();
    return read_npy(std::move(bytes));
  }
  if (is_packed(start)) return read_archive(source, lookup);
  if (is_mat_file(start)) return choose_array(list_mat_file(source), lookup.choice, lookup);
  if (start.empty()) throw Error("is empty");
  refuse_foreign_binary(start);

  Stream text = decoded(std::move(bytes));
  const std::string_view head = text.peek(kHeadBytes);
  if (is_matrix_market(head)) {
    expect_no_choice();
    return read_matrix_market(std::move(text));
  }
  refuse_foreign_text(head.substr(0, 4096));
  if (is_octave_text(head)) return choose_array(list_octave_text(source), lookup.choice, lookup);
  if (is_harwell_boeing(head)) {
    if (lookup.choice.empty() || lookup.choice == "A" || lookup.choice == "b")
      return read_harwell_boeing(std::move(text), lookup.choice == "b");
    throw Error("has no array named '{}'; a Harwell-Boeing file holds A, and perhaps b", lookup.choice);
  }
  expect_no_choice();
  // Without its banner, a Matrix Market file could pass for a table of other numbers.
  if (extension == ".mtx" || extension == ".mm") return read_matrix_market(std::move(text));
  return read_table(std::move(text), lookup.hints);
}

}  // namespace

MatrixArgument::MatrixArgument(const std::string& text) : path(text) {
  const auto is_file = [](const std::string& name) {
    std::error_code absent;
    return name == "-" || fs::exists(name, absent);
  };
  for (std::size_t end = text.size(); end != std::string::npos && end > 0; end = text.rfind(':', end - 1)) {
    if (!is_file(text.substr(0, end))) continue;
    path = text.substr(0, end);
    choice = text.substr(std::min(end + 1, text.size()));
    break;
  }
  if (path == "-") path = "/dev/stdin";
}

std::string MatrixArgument::name() const {
  return (is_standard_input() ? "standard input" : path.string()) + (choice.empty() ? "" : ':' + choice);
}

Source MatrixArgument::load() const {
  return {path.string(), std::make_shared<const std::string>(is_standard_input()
                                                                 ? io::read_standard_input(kLargestMatrixFile)
                                                                 : io::read_file(path, kLargestMatrixFile))};
}

Matrix read_matrix(const Source& file, std::string_view choice, const TableHints& hints) {
  return read_source(file, {file.name, choice, hints});
}

}  // namespace trisafe::matrices
