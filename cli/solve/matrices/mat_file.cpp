#include "cli/solve/matrices/mat_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cereal/archives/binary.hpp>
#include <cereal/types/complex.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>
#include <cerrno>
#include <sstream>

#include "cli/solve/matrices/mat_variable.hpp"
#include "io/child.hpp"
#include "io/error.hpp"
#include "io/files.hpp"

namespace trisafe::oracle {

template <class Archive>
void serialize(Archive& archive, Entry& entry) {
  archive(entry.row, entry.column, entry.value);
}

}  // namespace trisafe::oracle

namespace trisafe::matrices {

template <class Archive>
void serialize(Archive& archive, Matrix& matrix) {
  archive(matrix.rows, matrix.columns, matrix.type.is_single, matrix.type.is_complex, matrix.entries,
          matrix.lines, matrix.warnings);
}

namespace {

using MatHandle = std::unique_ptr<mat_t, decltype(&Mat_Close)>;
using VariableHandle = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;
/// Takes a numeric variable and its name, and says whether to go on to the next.
using Visit = std::function<bool(mat_t*, matvar_t&, const std::string&)>;

constexpr std::size_t kMatHeaderBytes = 128;
constexpr std::string_view kUnreadable =
    "matio cannot read it: it holds an object or a function handle, or else is damaged or truncated; save "
    "the "
    "array that you need in a file of its own";

std::uint32_t mat_word(std::string_view bytes, std::size_t place, bool big_endian) {
  return static_cast<std::uint32_t>(read_unsigned(bytes.substr(place, 4), big_endian));
}

/// Versions 5 to 7 end their header with 0x0100 and "MI", in their byte order; 7.3 has 0x0200.
bool has_mat_version(std::string_view head, char version) {
  if (head.size() < kMatHeaderBytes) return false;
  const std::string_view end = head.substr(kMatHeaderBytes - 4, 4);
  return end == std::string{'\0', version, 'I', 'M'} || end == std::string{version, '\0', 'M', 'I'};
}

/// Version 4 has no signature. It starts with a type, a size, a flag for complex values, and a name with its
/// length.
bool is_mat_version_4(std::string_view head, bool big_endian) {
  constexpr std::size_t kNamePlace = 20;
  if (head.size() < kNamePlace) return false;
  const std::uint32_t name_length = mat_word(head, 16, big_endian);
  return mat_word(head, 0, big_endian) / 100 == (big_endian ? 10 : 0) &&
         mat_word(head, 12, big_endian) <= 1 && name_length > 1 &&
         head.find('\0', kNamePlace) == kNamePlace + name_length - 1;
}

/// The compressed variables in versions 5 to 7. matio checks neither their checksums, nor that the last is
/// whole.
std::vector<std::string_view> compressed_variables(std::string_view bytes) {
  std::vector<std::string_view> compressed;
  if (!has_mat_version(bytes, 1)) return compressed;
  const bool big_endian = bytes[kMatHeaderBytes - 1] == 'I';
  for (bytes.remove_prefix(kMatHeaderBytes); bytes.size() >= 8;) {
    const std::size_t length = mat_word(bytes, 4, big_endian);
    if (length > bytes.size() - 8) throw Error("the MATLAB file is truncated");
    if (mat_word(bytes, 0, big_endian) == MAT_T_COMPRESSED) compressed.push_back(bytes.substr(8, length));
    bytes.remove_prefix(8 + length);
  }
  return compressed;
}

bool visit_variable(mat_t* file, matvar_t& variable, const std::string& name, const Visit& visit) {
  if (is_numeric(variable)) return visit(file, variable, name);
  const bool is_one_structure = variable.class_type == MAT_C_STRUCT && variable.rank == 2 &&
                                variable.dims[0] == 1 && variable.dims[1] == 1 && variable.data != nullptr;
  for (std::size_t k = 0; is_one_structure && k < matio().field_count(&variable); ++k) {
    matvar_t* const field = matio().field(&variable, k, 0);
    if (field != nullptr &&
        !visit_variable(file, *field, name + '.' + matio().field_names(&variable)[k], visit))
      return false;
  }
  return true;
}

/// Returns the names of the variables that matio cannot read, such as objects and what holds them. Where it
/// cannot go on at all, the last name is empty.
std::vector<std::string> visit_file(const io::TemporaryFile& copy, const Visit& visit) {
  errno = 0;
  const MatHandle file(matio().open(copy.path().c_str(), MAT_ACC_RDONLY), matio().close);
  check_matio(file != nullptr);
  std::vector<std::string> unread;
  while (true) {
    const VariableHandle variable{matio().read_next_info(file.get()), matio().free_variable};
    const bool is_whole = take_matio_complaint().empty();
    if (!is_whole && errno == ENOMEM) throw std::bad_alloc();
    if (!is_whole && !variable) unread.emplace_back();
    if (!variable) return unread;
    // MATLAB keeps its objects' data in a variable with no name.
    if (variable->name == nullptr || variable->name[0] == '\0') continue;
    if (!is_whole) unread.emplace_back(variable->name);
    if (is_whole && !visit_variable(file.get(), *variable, variable->name, visit)) return unread;
  }
}

template <class Value>
Value computed_in_child(const std::function<Value()>& compute) {
  matio();
  const std::optional<std::string> bytes = io::run_in_child([&] {
    std::ostringstream out;
    out.exceptions(std::ios::badbit);
    cereal::BinaryOutputArchive{out}(compute());
    return std::move(out).str();
  });
  if (!bytes) throw Error("{}", kUnreadable);
  std::istringstream in(*bytes);
  Value value;
  cereal::BinaryInputArchive{in}(value);
  return value;
}

Matrix read_named_variable(const io::TemporaryFile& copy, const std::string& wanted) {
  return computed_in_child<Matrix>([&] {
    std::optional<Matrix> matrix;
    visit_file(copy, [&](mat_t* file, matvar_t& variable, const std::string& name) {
      if (name == wanted) matrix = read_mat_variable(file, variable);
      return !matrix;
    });
    if (!matrix) throw Error("the variable is missing");
    return std::move(*matrix);
  });
}

template <class Real>
bool write_mat_variable(mat_t* file, const MatVariable& variable) {
  // One spare value each, since matio takes a null pointer for no data at all.
  std::vector<Real> real(variable.values.size() + 1);
  std::vector<Real> imaginary(real.size());
  for (std::size_t k = 0; k < variable.values.size(); ++k) {
    real[k] = static_cast<Real>(variable.values[k].real());
    imaginary[k] = static_cast<Real>(variable.values[k].imag());
  }
  mat_complex_split_t parts{real.data(), imaginary.data()};
  std::array<std::size_t, 2> size{variable.values.size() / variable.columns, variable.columns};
  const auto [is_single, is_complex] = variable.type;
  // Asked to copy an empty complex array, matio would later free `parts` itself.
  const VariableHandle made(
      matio().create_variable(variable.name.c_str(), is_single ? MAT_C_SINGLE : MAT_C_DOUBLE,
                              is_single ? MAT_T_SINGLE : MAT_T_DOUBLE, 2, size.data(),
                              is_complex ? static_cast<void*>(&parts) : real.data(),
                              MAT_F_DONT_COPY_DATA | (is_complex ? MAT_F_COMPLEX : 0)),
      matio().free_variable);
  return made && matio().write_variable(file, made.get(), MAT_COMPRESSION_NONE) == MATIO_E_NO_ERROR;
}

}  // namespace

bool is_mat_file(std::string_view head) {
  return has_mat_version(head, 1) || has_mat_version(head, 2) || is_mat_version_4(head, false) ||
         is_mat_version_4(head, true);
}

std::vector<NamedArray> list_mat_file(const Source& source) {
  using Listing = std::vector<std::pair<std::string, std::string>>;
  const std::shared_ptr<const std::string> bytes = source.whole();
  const auto compressed = std::make_shared<const std::vector<std::string_view>>(compressed_variables(*bytes));
  const auto copy = std::make_shared<const io::TemporaryFile>(*bytes);
  const auto listing = computed_in_child<Listing>([&] {
    Listing found;
    const std::vector<std::string> unread =
        visit_file(*copy, [&](mat_t*, const matvar_t& variable, const std::string& name) {
          // Version 4 gives a sparse matrix's size only after its values.
          const bool size_is_known =
              variable.class_type != MAT_C_SPARSE || has_mat_version(*bytes, 1) || has_mat_version(*bytes, 2);
          found.emplace_back(
              name, size_is_known
                        ? fmt::format("{}", fmt::join(variable.dims, variable.dims + variable.rank, " by "))
                        : "sparse");
          return true;
        });
    for (const std::string& name : unread)
      found.emplace_back(name.empty() ? "the rest of the file" : name, kUnreadable);
    return found;
  });
  std::vector<NamedArray> arrays;
  arrays.reserve(listing.size());
  for (const auto& [name, shape] : listing) {
    if (shape == kUnreadable) {
      arrays.push_back({name, shape, []() -> Matrix { throw Error("{}", kUnreadable); }});
      continue;
    }
    arrays.push_back({name, shape, [bytes, compressed, copy, wanted = name] {
                        Matrix matrix = read_named_variable(*copy, wanted);
                        for (const std::string_view variable : *compressed) verify_deflated(variable);
                        return matrix;
                      }});
  }
  return arrays;
}

std::string to_mat_file(std::span<const MatVariable> variables) {
  const io::TemporaryFile scratch("");
  MatHandle file(
      matio().create(scratch.path().c_str(), "MATLAB 5.0 MAT-file, written by trisafe", MAT_FT_MAT5),
      matio().close);
  bool written = file != nullptr;
  std::size_t least_size = kMatHeaderBytes;
  for (const MatVariable& variable : variables) {
    written = written && (variable.type.is_single ? write_mat_variable<float>
                                                  : write_mat_variable<double>)(file.get(), variable);
    least_size +=
        variable.values.size() * (variable.type.is_single ? 4 : 8) * (variable.type.is_complex ? 2 : 1);
  }
  file.reset();
  // matio does not report a full disk.
  std::string bytes = io::read_file(scratch.path(), kLargestMatrixFile);
  if (!written || bytes.size() < least_size)
    throw Error("{}: matio cannot write it", scratch.path().string());
  compressed_variables(bytes);
  return bytes;
}

}  // namespace trisafe::matrices
