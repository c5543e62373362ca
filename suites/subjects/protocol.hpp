// What passes between the program and a worker. Both are built together, so values travel as their bytes.
//
// Requests and replies lie in two memory files. A worker appends a reply after every call, so its death loses
// nothing, and the count of replies names the case that killed it. One byte on a socket says "go" or "done".
#pragma once

#include <cstring>
#include <string>
#include <type_traits>
#include <vector>

#include "oracle/problem.hpp"

namespace trisafe::suites {

inline constexpr int kControlFd = 100;
inline constexpr int kRequestFd = 101;
inline constexpr int kReplyFd = 102;
/// A worker exits with this when it cannot go on for a reason of its own, which is no verdict on the subject.
inline constexpr int kWorkerTrouble = 97;

/// An answer's note, while the integer width is being probed.
inline constexpr std::string_view kWroteWideInfo = "wrote 64 bits of INFO";

enum class Request : char { load = 'L', call = 'C', time = 'T' };

enum class Source : std::uint8_t { shared_library, default_method, classic_method };

struct LoadRequest {
  Source source = Source::shared_library;
  std::string path;
  std::string blas;    ///< Loaded first, if not empty.
  std::string symbol;  ///< Empty to try the usual names. "{routine}" stands for the routine's name.
  std::string target;  ///< A Highway target for our own solver, or empty for the best.
  int integer_bits = 0;
  bool flush_to_zero = false;
};

struct Symbol {
  std::string name;  ///< Empty if it is absent.
  std::string file;  ///< With no name: the dependency that has a routine which the subject lacks.
};

struct Loaded {
  std::string error;
  std::string version;
  std::string target;
  std::vector<std::string> targets;  ///< All that this machine can run, the best first.
  bool flushes_on_load = false;
  std::vector<std::string> files;  ///< All that came in with the subject.
  // By Routine::index().
  std::vector<Symbol> routines;
  std::vector<Symbol> solvers;  ///< The BLAS's xTPSV, xTRSV or xTBSV.
  std::vector<Symbol> sums;     ///< The BLAS's xASUM.
};

enum class Activity : std::uint8_t { protected_solve, unprotected_solve, read_matrix };
enum class BenchSystem : std::uint8_t { well_conditioned, needs_scaling, needs_extended_range };

struct TimeRequest {
  oracle::Routine routine;
  char uplo;
  char trans;
  char normin;
  std::int64_t n;
  BenchSystem system;
  Activity activity;
  std::int64_t repeats;
};

struct Timed {
  double seconds;  ///< For one call.
  double scale;
};

/// Lists a message's members once, for both directions.
template <class Archive, class Message>
void visit_members(Archive& archive, Message& m) {
  using Plain = std::remove_const_t<Message>;
  if constexpr (std::is_same_v<Plain, LoadRequest>) {
    archive(m.source, m.path, m.blas, m.symbol, m.target, m.integer_bits, m.flush_to_zero);
  } else if constexpr (std::is_same_v<Plain, Symbol>) {
    archive(m.name, m.file);
  } else if constexpr (std::is_same_v<Plain, Loaded>) {
    archive(m.error, m.version, m.target, m.targets, m.flushes_on_load, m.files, m.routines, m.solvers,
            m.sums);
  } else if constexpr (std::is_same_v<Plain, oracle::Problem>) {
    archive(m.routine, m.uplo, m.trans, m.diag, m.normin, m.n, m.bandwidth, m.leading_dimension, m.entries,
            m.b, m.cnorm);
  } else {
    static_assert(std::is_same_v<Plain, oracle::Answer>);
    archive(m.info, m.scale_written, m.matrix_changed, m.touched_outside, m.used_unreferenced, m.scale, m.x,
            m.cnorm, m.note);
  }
}

template <class T>
concept Sequence = requires(T sequence) {
  sequence.data();
};

class Encoder {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

  std::string bytes;

 private:
  template <class T>
  void put(const T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
    } else if constexpr (!Sequence<T>) {
      visit_members(*this, value);
    } else if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
      put(value.size());
      bytes.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(value[0]));
    } else {
      put(value.size());
      for (const auto& item : value) put(item);
    }
  }
};

/// Never reads past its bytes, whatever a misbehaving subject has done to them.
class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] bool is_intact() const { return intact_; }

 private:
  void copy(void* into, std::size_t count) {
    intact_ = intact_ && count <= rest_.size();
    if (!intact_ || count == 0) return;
    std::memcpy(into, rest_.data(), count);
    rest_.remove_prefix(count);
  }

  template <class T>
  void get(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      copy(&value, sizeof(T));
    } else if constexpr (!Sequence<T>) {
      visit_members(*this, value);
    } else {
      std::size_t count = 0;
      get(count);
      intact_ = intact_ && count <= rest_.size();
      value.resize(intact_ ? count : 0);
      if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
        copy(value.data(), value.size() * sizeof(value[0]));
      } else {
        for (auto& item : value) get(item);
      }
    }
  }

  std::string_view rest_;
  bool intact_ = true;
};

/// All that a memory file holds.
std::string read_whole(int fd);
/// False if not all of it could be written.
bool write_at(int fd, std::string_view bytes, std::size_t offset);

}  // namespace trisafe::suites
