// Memory that notices an access just outside it, and a write where none is due.
#pragma once

#include <cstddef>
#include <new>

namespace trisafe::subjects {

struct NoAddressSpace : std::bad_alloc {};

/// An array between two forbidden zones. It touches one of them or lies near it, and has a canary on any side
/// that is open. The first access to a zone, or write to an input, is noted and then allowed, so that the
/// call can finish and its answer be judged too.
class GuardedArray {
 public:
  enum class Use { input, output };
  /// For `offset`: the array ends where the upper zone starts.
  static constexpr int kAtEnd = -1;

  explicit GuardedArray(Use use = Use::output);
  GuardedArray(const GuardedArray&) = delete;
  GuardedArray& operator=(const GuardedArray&) = delete;
  ~GuardedArray();

  /// Larger arrays get fresh private pages at each reset, which cost no memory until they are written.
  static constexpr std::size_t kLargestReused = std::size_t{1} << 27;

  /// Makes the array `bytes` long, up to 63 bytes after the lower zone, and returns it for filling. Beyond
  /// kLargestReused it is all zero.
  void* reset(std::size_t bytes, int offset);
  /// Moves a filled input to another offset. False if it cannot be kept, and must be reset.
  bool move(int offset);
  [[nodiscard]] void* seen_by_subject() const { return room_ + start_; }
  /// Makes a filled input read-only for the subject.
  void lock();

  [[nodiscard]] bool was_overrun() const { return touched_ || was_written_beside(); }
  [[nodiscard]] bool was_written_beside() const;
  /// Where an input was first written to, even if it was put back; or -1.
  [[nodiscard]] std::ptrdiff_t first_write() const { return first_write_; }
  [[nodiscard]] bool was_changed() const { return unlocked_ && checksum() != checksum_before_; }

  /// Sends segmentation faults to the arrays first. One elsewhere kills the process, or with `keeps_handler`
  /// goes to the handler that is set now.
  static void catch_faults(bool keeps_handler);

 private:
  void map(std::size_t bytes);
  void grow(std::size_t bytes);
  void unmap();
  void put_canaries(int offset);
  bool admit(const char* address);
  [[nodiscard]] std::size_t checksum() const;

  Use use_;
  char* room_ = nullptr;  ///< As the subject sees it.
  char* own_view_ =
      nullptr;  ///< The same pages, always writable; or room_ itself, which is then locked for each call.
  std::size_t capacity_ = 0;
  std::size_t below_ = 0;     ///< Forbidden bytes before the room.
  std::size_t reserved_ = 0;  ///< What the capacity can grow to. The rest is forbidden.
  std::size_t start_ = 0;
  std::size_t size_ = 0;
  std::size_t checksum_before_ = 0;
  std::size_t summed_from_ = 0;
  bool is_locked_ = false;  ///< By lock(), since the last reset.
  volatile bool touched_ = false;
  char* read_zone_ = nullptr;  ///< The zone that was last opened.
  volatile bool wrote_zone_ = false;
  volatile bool unlocked_ = false;
  volatile std::ptrdiff_t first_write_ = -1;
  GuardedArray* next_;
};

}  // namespace trisafe::subjects
