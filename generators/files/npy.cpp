// NumPy's .npy: a magic string, a header that is a Python dictionary, and raw values.
#include <algorithm>
#include <bit>
#include <charconv>

#include "generators/files/matrix_builder.hpp"
#include "io/error.hpp"

namespace trisafe::generators {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";

struct NpyHeader {
  char kind = 'f';
  std::size_t part_bytes = 0;
  bool big_endian = false;
  bool column_order = false;
  std::vector<std::uint64_t> shape;
};

std::uint64_t read_unsigned(std::string_view bytes, bool big_endian) {
  std::uint64_t word = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    word = word << 8 | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  }
  return word;
}

void append_little_endian(std::string& bytes, std::uint64_t word, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) bytes += static_cast<char>(word >> (8 * k) & 0xff);
}

/// The dictionary's text from the start of this key's value on.
std::string_view value_of(std::string_view dictionary, std::string_view key) {
  const std::size_t colon = dictionary.find(':', dictionary.find(key));
  const std::size_t start =
      colon == std::string_view::npos ? colon : dictionary.find_first_not_of(' ', colon + 1);
  if (start == std::string_view::npos) throw Error("the NumPy header has no '{}'", key);
  return dictionary.substr(start);
}

void read_type(std::string_view text, NpyHeader& header) {
  const std::string_view type = text.substr(1, text.find(text[0], 1) - 1);
  constexpr std::array<std::string_view, 13> kKnown{"f4", "f8", "c8", "c16", "i1", "i2", "i4",
                                                    "i8", "u1", "u2", "u4",  "u8", "b1"};
  if (type.find_first_of("<>|=") != 0 ||
      std::find(kKnown.begin(), kKnown.end(), type.substr(1)) == kKnown.end()) {
    throw Error(
        "the type '{:.20}' is not supported; save float32, float64, complex64, complex128 or integers", type);
  }
  header.big_endian = type[0] == '>' || (type[0] == '=' && std::endian::native == std::endian::big);
  header.kind = type[1];
  header.part_bytes =
      header.kind == 'c' ? (type.ends_with("c8") ? 4 : 8) : static_cast<std::size_t>(type[2] - '0');
}

void read_shape(std::string_view text, NpyHeader& header) {
  if (!text.starts_with('(') || text.find(')') == std::string_view::npos)
    throw Error("the NumPy header's shape is broken");
  text = text.substr(1, text.find(')') - 1);
  while (text.find_first_not_of(" ,L") != std::string_view::npos) {
    text.remove_prefix(text.find_first_not_of(" ,L"));
    std::uint64_t extent = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), extent);
    if (failure == std::errc::invalid_argument) throw Error("the NumPy header's shape is broken");
    if (failure != std::errc{} || extent > std::uint64_t{1} << 31) throw Error("the shape is too large");
    header.shape.push_back(extent);
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  }
  if (header.shape.empty() || header.shape.size() > 2)
    throw Error("the array has {} dimensions; it must have 1 or 2", header.shape.size());
}

/// Takes the header off the front of `bytes`.
NpyHeader take_header(std::string_view& bytes) {
  if (!bytes.starts_with(kNpyMagic)) throw Error("not a NumPy file: it does not start with \\x93NUMPY");
  if (bytes.size() < 12) throw Error("the file is truncated inside its header");
  if (bytes[6] < 1 || bytes[6] > 3)
    throw Error("NumPy format version {} is not supported", static_cast<int>(bytes[6]));
  const std::size_t start = bytes[6] == 1 ? 10 : 12;
  const std::uint64_t length = read_unsigned(bytes.substr(8, start - 8), false);
  if (length > bytes.size() - start) throw Error("the file is truncated inside its header");
  const std::string_view dictionary = bytes.substr(start, length);
  bytes.remove_prefix(start + length);

  NpyHeader header;
  read_type(value_of(dictionary, "descr"), header);
  read_shape(value_of(dictionary, "shape"), header);
  const std::string_view order = value_of(dictionary, "fortran_order");
  header.column_order = order.starts_with("True");
  if (!header.column_order && !order.starts_with("False"))
    throw Error("the NumPy header's fortran_order is broken");
  return header;
}

double take_part(std::string_view& bytes, const NpyHeader& header) {
  const std::uint64_t word = read_unsigned(bytes.substr(0, header.part_bytes), header.big_endian);
  bytes.remove_prefix(header.part_bytes);
  if (header.kind == 'u' || header.kind == 'b') return static_cast<double>(word);
  const std::size_t unused = 64 - 8 * header.part_bytes;
  if (header.kind == 'i') return static_cast<double>(static_cast<std::int64_t>(word << unused) >> unused);
  return header.part_bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(word))
                                : std::bit_cast<double>(word);
}

}  // namespace

MatrixFile parse_npy(std::string_view bytes, oracle::Routine routine) {
  const NpyHeader header = take_header(bytes);
  const std::uint64_t rows = header.shape[0];
  const std::uint64_t columns = header.shape.size() == 2 ? header.shape[1] : 1;
  MatrixBuilder builder(rows, columns, rows * columns, routine);
  const std::uint64_t needed = rows * columns * header.part_bytes * (header.kind == 'c' ? 2 : 1);
  if (bytes.size() != needed) {
    throw Error("the file is {}: its shape needs {} bytes of data, and it has {}",
                bytes.size() < needed ? "truncated" : "too long", needed, bytes.size());
  }
  for (std::size_t k = 0; k < rows * columns; ++k) {
    const oracle::Complex value{take_part(bytes, header), header.kind == 'c' ? take_part(bytes, header) : 0};
    builder.add(header.column_order ? k % rows : k / columns, header.column_order ? k / rows : k % columns,
                value, 0);
  }
  MatrixFile file = builder.finish();
  file.one_dimensional = header.shape.size() == 1;
  return file;
}

std::string to_npy(std::span<const oracle::Complex> x, oracle::Routine routine) {
  constexpr std::array<std::string_view, 4> kTypes{"f4", "f8", "c8", "c16"};
  // Padded so that the data starts at byte 128.
  const std::string dictionary =
      fmt::format("{:<117}\n", fmt::format("{{'descr': '<{}', 'fortran_order': False, 'shape': ({},), }}",
                                           kTypes[static_cast<std::size_t>(routine.type)], x.size()));
  std::string bytes(kNpyMagic);
  append_little_endian(bytes, 1, 2);
  append_little_endian(bytes, dictionary.size(), 2);
  bytes += dictionary;
  const auto append_part = [&](double part) {
    append_little_endian(bytes,
                         routine.is_double() ? std::bit_cast<std::uint64_t>(part)
                                             : std::bit_cast<std::uint32_t>(static_cast<float>(part)),
                         routine.is_double() ? 8 : 4);
  };
  for (const oracle::Complex value : x) {
    append_part(value.real());
    if (routine.is_complex()) append_part(value.imag());
  }
  return bytes;
}

}  // namespace trisafe::generators
