#include "subjects/common/archive.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <cstring>
#include <sstream>

#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {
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

/// The same bytes as from transfer_all(), in one piece, which is quicker.
template <class Archive, class... Plain>
void transfer_together(Archive& archive, Plain&... values) {
  static_assert((std::is_trivially_copyable_v<Plain> && ...));
  std::array<char, (sizeof(Plain) + ...)> bytes;
  char* next = bytes.data();
  if constexpr (Archive::is_saving::value)
    ((std::memcpy(next, &values, sizeof values), next += sizeof values), ...);
  transfer(archive, bytes);
  if constexpr (Archive::is_loading::value)
    ((std::memcpy(static_cast<void*>(&values), next, sizeof values), next += sizeof values), ...);
}

template <class Archive, class... Members>
void transfer_all(Archive& archive, Members&... members) {
  (transfer(archive, members), ...);
}

}  // namespace
}  // namespace trisafe::subjects

// The binding must name every member, so one that is added to a message and not here fails the build.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a list of names.
#define TRISAFE_MEMBERS(Message, ...)                      \
  template <class Archive>                                 \
  void serialize(Archive& archive, Message& message) {     \
    auto& [__VA_ARGS__] = message;                         \
    trisafe::subjects::transfer_all(archive, __VA_ARGS__); \
  }

#define TRISAFE_MESSAGE(Message)              \
  template void Encoder::put(const Message&); \
  template bool Decoder::get(Message&)
// NOLINTEND(bugprone-macro-parentheses)

namespace trisafe::oracle {

template <class Archive>
void serialize(Archive& archive, RightSides& sides) {
  auto& [count, leading_dimension, focus, workspace, others] = sides;
  std::uint64_t size = others.size();
  subjects::transfer_all(archive, count, leading_dimension, focus, workspace, size);
  others.resize(size);
  for (std::vector<Complex>& other : others) subjects::transfer(archive, other);
}

/// Only a routine that has columns sends them, so the others keep their digests.
template <class Archive>
void serialize(Archive& archive, Problem& problem) {
  auto& [routine, uplo, trans, diag, normin, n, bandwidth, leading_dimension, entries, b, cnorm, sides] =
      problem;
  subjects::transfer_together(archive, routine, uplo, trans, diag, normin, n, bandwidth, leading_dimension);
  subjects::transfer_all(archive, entries, b, cnorm);
  if (routine.index() < kRoutineCount && routine.has_columns()) {
    archive(sides);
  } else if constexpr (Archive::is_loading::value) {
    sides = {};
  }
}

template <class Archive>
void serialize(Archive& archive, Answer& answer) {
  auto& [ending, info, scale_written, scale, x, cnorm, columns, observed, note, calling, step, others] =
      answer;
  bool has_more = !columns.empty() || !note.empty() || !others.empty();
  subjects::transfer_together(archive, ending, info, scale_written, scale, observed, calling, step, has_more);
  subjects::transfer_all(archive, x, cnorm);
  if (has_more) {
    subjects::transfer_all(archive, columns, note, others);
  } else if constexpr (Archive::is_loading::value) {
    columns.clear();
    note.clear();
    others.clear();
  }
}

TRISAFE_MEMBERS(SolvedColumn, scale_written, scale, x)
TRISAFE_MEMBERS(Call, problem, calling)
TRISAFE_MEMBERS(Circumstances, calling, earlier, beside)

}  // namespace trisafe::oracle

namespace trisafe::subjects {

TRISAFE_MEMBERS(LoadRequest, source, path, blas, symbol, target, integer_bits, flush_to_zero, both_widths,
                keeps_xerbla, revision)
TRISAFE_MEMBERS(Symbol, name, file)
TRISAFE_MEMBERS(Loaded, error, version, version_with_helpers, target, targets, flushes_on_load, files,
                own_helpers, routines, second_width, solvers, sums, abilities)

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
TRISAFE_MESSAGE(Passing);
TRISAFE_MESSAGE(bool);
TRISAFE_MESSAGE(std::string);

std::string to_bytes(const oracle::Problem& problem) {
  std::stringbuf bytes;
  Encoder(bytes).put(problem);
  // The routine comes first. Its digest is its type, then its storage, or its row if those two do not tell
  // it.
  const oracle::Routine routine = problem.routine;
  const bool is_first_of_its_kind = routine == oracle::Routine(routine.type, routine.storage);
  const std::array<std::int32_t, 2> digest{static_cast<std::int32_t>(routine.type),
                                           is_first_of_its_kind ? static_cast<std::int32_t>(routine.storage)
                                                                : static_cast<std::int32_t>(routine.index())};
  return bytes.str().replace(0, sizeof routine, packed(digest));
}

}  // namespace trisafe::subjects
