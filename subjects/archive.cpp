#include "subjects/archive.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "bench/request.hpp"
#include "subjects/protocol.hpp"

namespace trisafe::suites {
namespace {

/// Plain data travels as its bytes, alone or in a vector. cereal takes the rest apart.
template <class Archive, class T>
void transfer(Archive& archive, T& value) {
  if constexpr (std::is_trivially_copyable_v<T>) {
    archive(cereal::binary_data(&value, sizeof(T)));
  } else {
    archive(value);
  }
}

template <class Archive, class T>
requires std::is_trivially_copyable_v<T>
void transfer(Archive& archive, std::vector<T>& values) {
  std::uint64_t count = values.size();
  archive(count);
  values.resize(count);
  if (count > 0) archive(cereal::binary_data(values.data(), count * sizeof(T)));
}

template <class Archive, class... Members>
void transfer_all(Archive& archive, Members&... members) {
  (transfer(archive, members), ...);
}

}  // namespace
}  // namespace trisafe::suites

// The binding must name every member, so one that is added to a message and not here fails the build.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a list of names.
#define TRISAFE_MEMBERS(Message, ...)                    \
  template <class Archive>                               \
  void serialize(Archive& archive, Message& message) {   \
    auto& [__VA_ARGS__] = message;                       \
    trisafe::suites::transfer_all(archive, __VA_ARGS__); \
  }

#define TRISAFE_MESSAGE(Message)              \
  template void Encoder::put(const Message&); \
  template bool Decoder::get(Message&)
// NOLINTEND(bugprone-macro-parentheses)

namespace trisafe::oracle {

TRISAFE_MEMBERS(Problem, routine, uplo, trans, diag, normin, n, bandwidth, leading_dimension, entries, b,
                cnorm)
TRISAFE_MEMBERS(Answer, ending, info, scale_written, scale, x, cnorm, observed, note, calling, step, others)
TRISAFE_MEMBERS(Call, problem, calling)
TRISAFE_MEMBERS(Circumstances, calling, earlier, beside)

}  // namespace trisafe::oracle

namespace trisafe::suites {

TRISAFE_MEMBERS(LoadRequest, source, path, blas, symbol, target, integer_bits, flush_to_zero, both_widths,
                revision)
TRISAFE_MEMBERS(Symbol, name, file)
TRISAFE_MEMBERS(Loaded, error, version, target, targets, flushes_on_load, files, own_helpers, routines,
                second_width, solvers, sums)

struct Encoder::Archive {
  explicit Archive(std::streambuf& into) : stream(&into), archive(stream) {}
  std::ostream stream;
  cereal::BinaryOutputArchive archive;
};

struct Decoder::Archive {
  explicit Archive(std::streambuf& from) : stream(&from), archive(stream) {}
  std::istream stream;
  cereal::BinaryInputArchive archive;
};

Encoder::Encoder(std::streambuf& into) : archive_(std::make_unique<Archive>(into)) {}
Encoder::~Encoder() = default;
Decoder::Decoder(std::streambuf& from) : archive_(std::make_unique<Archive>(from)) {}
Decoder::~Decoder() = default;

template <class Message>
void Encoder::put(const Message& message) {
  transfer(archive_->archive, message);
}

template <class Message>
bool Decoder::get(Message& message) {
  try {
    transfer(archive_->archive, message);
    return true;
  } catch (const std::exception&) {
    return false;
  }
}

TRISAFE_MESSAGE(LoadRequest);
TRISAFE_MESSAGE(Loaded);
TRISAFE_MESSAGE(oracle::Problem);
TRISAFE_MESSAGE(oracle::Answer);
TRISAFE_MESSAGE(oracle::Circumstances);
TRISAFE_MESSAGE(BlasConvention);
TRISAFE_MESSAGE(TimeRequest);
TRISAFE_MESSAGE(Timed);

std::string to_bytes(const oracle::Problem& problem) {
  std::stringbuf bytes;
  Encoder(bytes).put(problem);
  return bytes.str();
}

}  // namespace trisafe::suites
