// matio, loaded when it is first needed. Linking it would slow the start of every command.
#pragma once

#include <matio.h>

#include <string>

namespace trisafe::matrices {

struct Matio {
  decltype(&Mat_Open) open;
  decltype(&Mat_CreateVer) create;
  decltype(&Mat_Close) close;
  decltype(&Mat_VarReadNextInfo) read_next_info;
  decltype(&Mat_VarReadDataAll) read_data;
  decltype(&Mat_VarGetNumberOfFields) field_count;
  decltype(&Mat_VarGetStructFieldnames) field_names;
  decltype(&Mat_VarGetStructFieldByIndex) field;
  decltype(&Mat_VarCreate) create_variable;
  decltype(&Mat_VarWrite) write_variable;
  decltype(&Mat_VarFree) free_variable;
  decltype(&Mat_SizeOf) size_of;
};

/// Throws an Error that names the package if matio is not installed.
const Matio& matio();

/// The first error that matio has logged since the last call. It reports some flaws in no other way.
std::string take_matio_complaint();

}  // namespace trisafe::matrices
