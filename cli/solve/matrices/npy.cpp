#include "cli/solve/matrices/npy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "cli/solve/matrices/matrix_builder.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

void append_little_endian(std::string& bytes, std::uint64_t word, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) bytes += static_cast<char>(word >> (8 * k) & 0xff);
}

std::string take_dictionary(Stream& bytes) {
  constexpr std::uint64_t kLongestHeader = 1 << 20;
  const std::string_view start = bytes.peek(12);
  if (!start.starts_with(kNpyMagic)) throw Error("not a NumPy file: it does not start with \\x93NUMPY");
  if (start.size() < 12) throw Error("the file is truncated inside its header");
  if (start[6] < 1 || start[6] > 3)
    throw Error("NumPy format version {} is not supported", static_cast<int>(start[6]));
  const std::uint64_t length = read_unsigned(bytes.take(start[6] == 1 ? 10 : 12).substr(8), false);
  if (length > kLongestHeader) throw Error("the NumPy header is too large");
  const std::string_view dictionary = bytes.take(length);
  if (dictionary.size() < length) throw Error("the file is truncated inside its header");
  return std::string(dictionary);
}

/// The dictionary's text from the start of this key's value on.
std::string_view value_of(std::string_view dictionary, std::string_view key) {
  const std::size_t colon = dictionary.find(':', dictionary.find(key));
  const std::size_t start =
      colon == std::string_view::npos ? colon : dictionary.find_first_not_of(' ', colon + 1);
  if (start == std::string_view::npos) throw Error("the NumPy header has no '{}'", key);
  return dictionary.substr(start);
}

std::vector<std::uint64_t> parse_shape(std::string_view text) {
  if (!text.starts_with('(') || text.find(')') == std::string_view::npos)
    throw Error("the NumPy header's shape is broken");
  text = text.substr(1, text.find(')') - 1);
  std::vector<std::uint64_t> shape;
  while (text.find_first_not_of(" ,L") != std::string_view::npos) {
    text.remove_prefix(text.find_first_not_of(" ,L"));
    std::uint64_t extent = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), extent);
    if (failure == std::errc::invalid_argument) throw Error("the NumPy header's shape is broken");
    if (failure != std::errc{} || extent > std::uint64_t{1} << 31) throw Error("the shape is too large");
    shape.push_back(extent);
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  }
  return shape;
}

/// IEEE binary16: a sign, 5 bits of exponent and 10 of fraction.
double from_half(std::uint64_t word) {
  const int exponent = static_cast<int>(word >> 10 & 31);
  const auto fraction = static_cast<double>(word & 1023);
  double size = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  if (exponent == 31) size = fraction == 0 ? HUGE_VAL : std::nan("");
  return word >> 15 != 0 ? -size : size;
}

}  // namespace

NpyReader::NpyReader(Stream bytes) : bytes_(std::move(bytes)) {
  const std::string dictionary = take_dictionary(bytes_);
  read_type(value_of(dictionary, "descr"));
  shape_ = parse_shape(value_of(dictionary, "shape"));
  const std::string_view order = value_of(dictionary, "fortran_order");
  column_order_ = order.starts_with("True");
  if (!column_order_ && !order.starts_with("False"))
    throw Error("the NumPy header's fortran_order is broken");
  for (const std::uint64_t extent : shape_) count_ = std::min(count_ * extent, kMostValues + 1);
  if (count_ > kMostValues)
    throw Error("{} is too large; the limit is {} stored values", fmt::join(shape_, " by "),
                io::grouped(kMostValues));
}

void NpyReader::read_type(std::string_view text) {
  const std::string_view type = text.substr(1, text.find(text[0], 1) - 1);
  constexpr std::array<std::string_view, 14> kKnown{"f2", "f4", "f8", "c8", "c16", "i1", "i2",
                                                    "i4", "i8", "u1", "u2", "u4",  "u8", "b1"};
  if (type == "|O") {
    throw Error(
        "holds pickled Python objects, which are never loaded; save numbers with numpy.save, or a sparse "
        "matrix "
        "with scipy.sparse.save_npz");
  }
  if (type.find_first_of("<>|=") != 0 ||
      std::find(kKnown.begin(), kKnown.end(), type.substr(1)) == kKnown.end()) {
    throw Error("the type '{}' is not supported; save float32, float64, complex64, complex128 or integers",
                type.substr(0, 20));
  }
  big_endian_ = type[0] == '>' || (type[0] == '=' && std::endian::native == std::endian::big);
  kind_ = type[1];
  part_bytes_ = kind_ == 'c' ? (type.ends_with("c8") ? 4 : 8) : static_cast<std::size_t>(type[2] - '0');
}

ValueType NpyReader::type() const {
  return {.is_single = (kind_ == 'f' || kind_ == 'c') && part_bytes_ <= 4, .is_complex = kind_ == 'c'};
}

double NpyReader::next_part() {
  const std::string_view part = bytes_.take(part_bytes_);
  taken_ += part.size();
  if (part.size() < part_bytes_)
    throw Error("the file is truncated: its shape needs {} bytes of data, and it has {}", data_bytes(),
                taken_);
  const std::uint64_t word = read_unsigned(part, big_endian_);
  if (kind_ == 'f' || kind_ == 'c') {
    if (part_bytes_ == 8) return std::bit_cast<double>(word);
    return part_bytes_ == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(word)) : from_half(word);
  }
  const std::size_t unused = 64 - 8 * part_bytes_;
  const std::int64_t with_sign = static_cast<std::int64_t>(word << unused) >> unused;
  const bool negative = kind_ == 'i' && with_sign < 0;
  const std::uint64_t magnitude = negative ? 0 - static_cast<std::uint64_t>(with_sign) : word;
  if (!fits_in_double(magnitude)) ++long_integers_;
  return negative ? -static_cast<double>(magnitude) : static_cast<double>(magnitude);
}

oracle::Complex NpyReader::next() { return {next_part(), kind_ == 'c' ? next_part() : 0}; }

void NpyReader::expect_end() {
  if (!bytes_.peek(1).empty())
    throw Error("the file is too long: its shape needs {} bytes of data, and it has more", data_bytes());
}

Matrix read_npy(Stream bytes) {
  NpyReader array(std::move(bytes));
  const std::size_t dimensions = array.shape().size();
  if (dimensions != 1 && dimensions != 2)
    throw Error("the array has {} dimensions; it must have 1 or 2", dimensions);
  const std::uint64_t rows = array.shape()[0];
  const std::uint64_t columns = dimensions == 2 ? array.shape()[1] : 1;
  MatrixBuilder builder(rows, columns, array.count(), array.type());
  const bool by_columns = array.in_column_order();
  for (std::size_t k = 0; k < array.count(); ++k)
    builder.add(by_columns ? k % rows : k / columns, by_columns ? k / rows : k % columns, array.next());
  array.expect_end();
  builder.note_long_integers(array.long_integers());
  Matrix matrix = builder.finish();
  matrix.one_dimensional = dimensions == 1;
  return matrix;
}

std::string read_npy_word(Stream bytes) {
  take_dictionary(bytes);
  // Without its zero bytes, ASCII is the same as bytes and as UTF-32 of either byte order.
  std::string word(bytes.take(64));
  std::erase(word, '\0');
  return word;
}

std::string describe_npy_shape(std::string_view head) {
  try {
    Stream bytes = Stream::over(head);
    const std::vector<std::uint64_t> shape = parse_shape(value_of(take_dictionary(bytes), "shape"));
    if (shape.empty()) return "a scalar";
    return fmt::format("{}{}", shape.size() == 1 ? "length " : "", fmt::join(shape, " by "));
  } catch (const Error&) {
    return "";
  }
}

std::string to_npy(std::span<const oracle::Complex> values, std::size_t columns, ValueType type) {
  const std::size_t part_bytes = type.is_single ? 4 : 8;
  const std::string shape = columns == 1 ? fmt::format("({},)", values.size())
                                         : fmt::format("({}, {})", values.size() / columns, columns);
  // Padded so that the data starts at byte 128.
  const std::string dictionary = fmt::format(
      "{:<117}\n",
      fmt::format("{{'descr': '<{}{}', 'fortran_order': {}, 'shape': {}, }}", type.is_complex ? 'c' : 'f',
                  part_bytes * (type.is_complex ? 2 : 1), columns == 1 ? "False" : "True", shape));
  std::string bytes(kNpyMagic);
  append_little_endian(bytes, 1, 2);
  append_little_endian(bytes, dictionary.size(), 2);
  bytes += dictionary;
  const auto append_part = [&](double part) {
    append_little_endian(bytes,
                         type.is_single ? std::bit_cast<std::uint32_t>(static_cast<float>(part))
                                        : std::bit_cast<std::uint64_t>(part),
                         part_bytes);
  };
  for (const oracle::Complex value : values) {
    append_part(value.real());
    if (type.is_complex) append_part(value.imag());
  }
  return bytes;
}

}  // namespace trisafe::matrices
