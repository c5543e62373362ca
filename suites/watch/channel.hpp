// The memory that `trisafe watch` shares with the recorders in a program's processes: a directory, and then
// slots that hold one call each. It is never stored, and both sides come from one build.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>

#include "oracle/storage.hpp"
#include "suites/linking/words.hpp"
#include "suites/watch/surroundings.hpp"

namespace trisafe::watch {

/// Holds the channel's token, a colon and its path.
inline constexpr const char* kChannelVariable = "TRISAFE_WATCH";

/// The most entries of a matrix that is kept: a triangle of order 2,048. It bounds the oracle's memory.
inline constexpr std::uint64_t kMostEntries = 2048 * 2049 / 2;

/// A call's scalar arguments, all legal, and what follows from them.
struct Shape {
  oracle::Routine routine;
  std::array<char, 4> options;  ///< UPLO, TRANS, DIAG and NORMIN.
  std::uint64_t n;
  std::uint64_t bandwidth;
  std::uint64_t leading_dimension;
  std::uint64_t columns = 1;   ///< NRHS.
  std::uint64_t x_stride = 0;  ///< LDX.

  [[nodiscard]] bool has(std::size_t option, char capital) const {
    return (options[option] & ~0x20) == capital;
  }
  [[nodiscard]] bool upper() const { return has(0, 'U'); }
  [[nodiscard]] bool transposed() const { return !has(1, 'N'); }
  [[nodiscard]] bool unit() const { return has(2, 'U'); }
  [[nodiscard]] bool norms_given() const { return has(3, 'Y'); }
  [[nodiscard]] std::size_t real_bytes() const { return routine.is_double() ? 8 : 4; }
  [[nodiscard]] std::size_t scalar_bytes() const { return real_bytes() * (routine.is_complex() ? 2 : 1); }
  /// Of all of X, without what lies between its columns.
  [[nodiscard]] std::size_t x_bytes() const { return n * columns * scalar_bytes(); }
  [[nodiscard]] oracle::Triangle triangle() const {
    return {routine.storage, upper(), n, bandwidth, leading_dimension};
  }
  [[nodiscard]] std::uint64_t reach() const { return triangle().reach(); }
  [[nodiscard]] std::uint64_t entries() const { return triangle().entries(); }

  using Rows = oracle::Triangle::Rows;
  /// Those that the routine may read.
  [[nodiscard]] Rows rows(std::uint64_t column) const {
    const Rows stored = triangle().rows(column);
    return unit() ? Rows{stored.first + (upper() ? 0 : 1), stored.count - 1} : stored;
  }
  bool operator==(const Shape&) const = default;
};

inline constexpr std::uint32_t kNoFile = UINT32_MAX;

/// A return address. All zero if it is not known.
struct Place {
  std::uint32_t file;
  std::uint64_t offset;  ///< As that file counts.

  bool operator<(const Place& other) const {
    return file != other.file ? file < other.file : offset < other.offset;
  }
};

/// The head of a slot.
struct alignas(64) Call {
  Shape shape;
  std::uint32_t site;
  std::int32_t process;
  const void* matrix;  ///< Where the slot's matrix came from, in that process.
  Place entrance;      ///< In the routine of LAPACK that the program itself called, if that is another.
  bool has_arrays;
  bool is_part;         ///< It is the first unknowns of a call that is too large to keep.
  bool unusual_mode;    ///< The program had set flush-to-zero, or another rounding or precision.
  bool was_concurrent;  ///< Another thread was in one of the routines.
  bool arrays_overlap;
  bool mode_changed;
  bool info_written;
  bool scale_written;
  std::int64_t info;
  std::array<std::byte, 8> scale;
};

/// Where the arrays lie in a slot. The matrix has the rows() of each column, one column after the other.
struct Layout {
  explicit Layout(const Shape& shape)
      : x(b + shape.x_bytes()),
        scales(x + shape.x_bytes()),
        given_norms(scales + (shape.routine.has_columns() ? shape.columns * shape.real_bytes() : 0)),
        norms(given_norms + shape.n * shape.real_bytes()),
        matrix(norms + shape.n * shape.real_bytes()),
        end(shape.entries() > kMostEntries ? SIZE_MAX : matrix + shape.entries() * shape.scalar_bytes()) {}

  std::size_t b = sizeof(Call);
  std::size_t x;
  std::size_t scales;  ///< Of xLATRS3. The one of any other routine is in the head.
  std::size_t given_norms;
  std::size_t norms;
  std::size_t matrix;
  std::size_t end;
};

/// A recorder takes a slot from `free` to `calling`, and then to `ready` if the call is to be judged. One
/// that stays at `calling` holds the input of a call that never returned.
enum class SlotState : std::uint8_t { free, filling, calling, ready };

/// Slots of one size. The sample stays out of the first `reserved`, so that a backlog leaves room for the
/// calls in progress.
struct Shelf {
  std::size_t bytes;
  std::size_t count;
  std::size_t reserved;
};

/// The first shelf is for calls whose arrays find no room.
inline constexpr std::array<Shelf, 6> kShelves{{{sizeof(Call), 256, 256},
                                                {4 << 10, 4096, 256},
                                                {128 << 10, 256, 64},
                                                {1 << 20, 96, 32},
                                                {8 << 20, 8, 4},
                                                {40 << 20, 3, 1}}};

constexpr std::size_t first_slot(std::size_t shelf) {
  std::size_t slots = 0;
  for (std::size_t k = 0; k < shelf; ++k) slots += kShelves[k].count;
  return slots;
}

inline constexpr std::size_t kSlotCount = first_slot(kShelves.size());

inline constexpr std::size_t kArgumentKinds =
    linking::most_among_arguments([](const oracle::RoutineInfo&, oracle::Argument argument) {
      return static_cast<std::size_t>(argument) + 1;
    });

/// A symbol may be no routine of ours, but show that its library is a BLAS, or a layer of a LAPACK.
enum class Role : std::uint8_t { routine, marks_blas, marks_layer };

/// A symbol that recorders look for.
struct Name {
  std::array<char, 24> text;
  std::uint8_t spelling;  ///< Which of the decorations it has.
  Role role;
  oracle::Routine routine;
  std::array<std::uint8_t, kArgumentKinds>
      positions;  ///< By oracle::Argument: from 1, or 0 if there is none.
};

/// A program or library that some process loaded, or set out to start.
struct File {
  std::atomic<std::uint64_t> key;
  std::atomic<bool> was_loaded;
  std::atomic<bool> has_routines;
  std::atomic<bool> is_unwatched;  ///< Some routine of it could not be redirected.
  std::atomic<bool> was_started;
  std::atomic<Obstacle> obstacle;
  std::array<char, 1011> path;
};

/// One place in one file from which one library's routine is called.
struct Route {
  std::uint32_t name;
  std::uint32_t library;
  std::uint32_t blas;
  Place caller;
  bool is_from_lapack;
};

struct Site : Route {
  std::atomic<std::uint64_t> key;
  std::atomic<bool> is_filled;
  std::atomic<std::uint32_t> integer_bits;
  std::atomic<std::uint64_t> calls;
  std::atomic<std::uint64_t> illegal;
  std::atomic<std::uint64_t> too_large;
  std::atomic<std::uint64_t> parts;  ///< Of those, kept in part.
  /// Calls that could not be kept although finite input gave an answer that is not: where that cannot be
  /// the caller's doing, and where it can.
  std::atomic<std::uint64_t> unkept_breaches;
  std::atomic<std::uint64_t> unkept_doubts;
  Place unkept_entrance;  ///< Of one of those.
  /// Calls so far, by the bits in n and by UPLO, TRANS and DIAG.
  std::array<std::array<std::atomic<std::uint32_t>, 8>, 32> by_kind;
};

/// All zero at first, but for what the watcher writes before the program starts.
struct Directory {
  std::array<char, 32> token;
  std::array<char, 96> address;    ///< The value of kChannelVariable.
  std::array<char, 256> recorder;  ///< Its path.
  Surroundings surroundings;
  std::int32_t watcher;
  bool keeps_all;
  std::uint32_t name_count;
  std::array<Name, 12 * (oracle::kRoutineCount + 1)> names;

  std::atomic<bool> is_closed;
  std::atomic<std::uint32_t> processes;
  std::atomic<std::uint32_t> cramped;  ///< Processes that had no address space for the slots.
  std::atomic<std::uint32_t> file_count;
  std::atomic<std::uint64_t> unlisted;  ///< Calls for which `sites` had no room.
  std::atomic<std::uint64_t> late;      ///< Calls after `is_closed`.
  /// Calls join the sample while this is positive, and each takes its cost() from it.
  alignas(64) std::atomic<std::int64_t> credit;
  std::array<std::atomic<std::uint32_t>, kShelves.size()> cursors;
  alignas(64) std::array<std::atomic<SlotState>, kSlotCount> states;
  std::array<File, 4096> files;
  std::array<Site, 2048> sites;
};

constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 29);
}

constexpr std::uint64_t digest(const char* text) {
  std::uint64_t hash = 0;
  for (; *text != '\0'; ++text) hash = mix(hash, static_cast<unsigned char>(*text));
  return hash;
}

/// What it takes to judge a call, in matrix entries.
inline std::int64_t cost(const Shape& shape) {
  return static_cast<std::int64_t>(shape.entries() * shape.columns) + 400;
}

struct Extent {
  std::size_t offset;
  std::size_t bytes;
};

/// Where a slot lies in the channel. The one after the last gives the channel's end.
constexpr Extent slot_extent(std::size_t slot) {
  std::size_t offset = sizeof(Directory);
  for (const Shelf& shelf : kShelves) {
    if (slot < shelf.count) return {offset + slot * shelf.bytes, shelf.bytes};
    slot -= shelf.count;
    offset += shelf.count * shelf.bytes;
  }
  return {offset, 0};
}

inline constexpr std::size_t kChannelBytes = slot_extent(kSlotCount).offset;

inline std::byte* slot_bytes(Directory& directory, std::size_t slot) {
  return reinterpret_cast<std::byte*>(&directory) + slot_extent(slot).offset;
}

}  // namespace trisafe::watch
