// Our routines, as they stand in for one definition in one library.
#pragma once

#include <atomic>
#include <span>
#include <string_view>

namespace trisafe::run {

struct Binding;

/// One of our routines, for one width of integers. The binding comes last, so that the registers stay as the
/// caller has set them. Each has as many words in front of it as the routine has arguments.
using Entry = void (*)();

struct Routine {
  std::string_view name;
  std::size_t arguments;
  Entry narrow;
  Entry wide;
};

std::span<const Routine> all_routines();

struct Binding {
  std::atomic<Entry> entry;  ///< Null until the first call, and for good if the width is not known.
  std::atomic<bool> is_left_alone;
  const Routine* routine;
  void* displaced;
  const char* symbol;
  const char* file;
};

/// Has the routines allocate with the program's C library. An audit library has a copy of its own, whose
/// locks a fork does not reset and whose caches a thread's end does not free.
void allocate_with(void* (*allocate)(std::size_t), void (*release)(void*));

}  // namespace trisafe::run
