#include "suites/watch/recorder/objects.hpp"

#include <sys/auxv.h>
#include <unwind.h>

#include "suites/watch/recorder/connection.hpp"

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's name for this library's first byte.
extern "C" [[gnu::visibility("hidden")]] const char __ehdr_start[];

namespace trisafe::watch {
namespace {

std::array<Object, 4096> object_table;
std::atomic<std::size_t> objects_ever_used;

std::span<Object> used_objects() { return std::span(object_table).first(objects_ever_used); }

/// A linker puts the dynamic section after the code. But patchelf moves it in front of the code of a program
/// that is not position-independent, so the program's own headers are read.
std::uintptr_t end_of(const link_map& map, bool is_program) {
  auto end = reinterpret_cast<std::uintptr_t>(map.l_ld);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel passes the address as an integer.
  const auto* headers = reinterpret_cast<const ElfW(Phdr)*>(getauxval(AT_PHDR));
  for (const ElfW(Phdr) & header : std::span(headers, is_program ? getauxval(AT_PHNUM) : 0)) {
    if (header.p_type == PT_LOAD) end = std::max(end, map.l_addr + header.p_vaddr + header.p_memsz);
  }
  return end;
}

_Unwind_Reason_Code climb(_Unwind_Context* frame, void* entrance) {
  const std::uintptr_t address = _Unwind_GetIP(frame);
  const bool is_ours = reinterpret_cast<std::uintptr_t>(__ehdr_start) <= address &&
                       address < reinterpret_cast<std::uintptr_t>(_DYNAMIC);
  if (is_ours) return _URC_NO_REASON;
  const Object* object = object_at(address);
  if (object == nullptr || !object->is_lapack) return _URC_END_OF_STACK;
  *static_cast<Place*>(entrance) = object->place_of(address);
  return _URC_NO_REASON;
}

}  // namespace

Object* new_object(const link_map& map) {
  Object* object = std::find_if(object_table.begin(), object_table.end(),
                                [](const Object& other) { return !other.is_loaded; });
  if (object == object_table.end()) return nullptr;
  object->is_program = objects_ever_used == 0;
  object->is_lapack = false;
  object->base = map.l_addr;
  object->end = end_of(map, object->is_program);
  object->file = list_file(map.l_name, object->is_program);
  object->blas_spellings = 0;
  objects_ever_used =
      std::max<std::size_t>(objects_ever_used, static_cast<std::size_t>(object - object_table.begin()) + 1);
  return object;
}

Object* object_by_cookie(std::uintptr_t cookie) {
  const std::size_t place = (cookie - reinterpret_cast<std::uintptr_t>(object_table.data())) / sizeof(Object);
  return place < object_table.size() ? &object_table[place] : nullptr;
}

const Object* object_at(std::uintptr_t address) {
  const Object* nearest = nullptr;
  for (const Object& object : used_objects()) {
    if (object.is_loaded && object.base <= address && address < object.end &&
        (nearest == nullptr || object.end < nearest->end))
      nearest = &object;
  }
  return nearest;
}

std::uint32_t blas_for(const Object* library, std::uint8_t spelling) {
  std::uint32_t first = kNoFile;
  for (const Object& object : used_objects()) {
    if (!object.is_loaded || (object.blas_spellings & 1U << spelling) == 0) continue;
    if (first == kNoFile || &object == library) first = object.file;
  }
  return first;
}

// Only LAPACK's frames and ours are unwound, so a program's own generated code is never met.
Place find_entrance() {
  Place entrance{};
  // Beside a second audit library, glibc 2.36 cannot find this one's frames, and the unwinder would abort.
  if (_Unwind_FindEnclosingFunction(__builtin_return_address(0)) != nullptr)
    _Unwind_Backtrace(climb, &entrance);
  return entrance;
}

}  // namespace trisafe::watch
