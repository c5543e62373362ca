// Keeps a program with much thread-local storage running, which glibc would refuse under an audit library.
#pragma once

#include "suites/linking/elf_file.hpp"
#include "suites/linking/symbols.hpp"

namespace trisafe::run {

/// For the program, and each library that it starts with. If their storage outgrows the spare room, the
/// program is started again with more. None of its code has run by then.
void make_room_for(const link_map& object, const linking::ElfFile& file, const char* program);

}  // namespace trisafe::run
