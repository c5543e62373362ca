# Settings that every target in this tree shares. All are private, so none reaches a project that links ours.

set(CMAKE_CXX_EXTENSIONS OFF)

set(is_elf OFF)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF AND UNIX AND NOT APPLE)
  set(is_elf ON)
endif()

# Debian's name for its folder of libraries. A compiler that is not Debian's, such as conda-forge's, does not tell it.
set(debian_architecture ${CMAKE_LIBRARY_ARCHITECTURE})
if(NOT debian_architecture)
  string(REPLACE ppc64le powerpc64le debian_architecture ${CMAKE_SYSTEM_PROCESSOR}-linux-gnu)
endif()

# The build tree has the layout of an installed one, so the program finds its worker and corpus in one way.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Contraction is off because error bounds and generated cases must not depend on the compiler.
function(trisafe_source_target target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  if(PROJECT_IS_TOP_LEVEL)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${TRISAFE_WERROR}>:-Werror>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
      # GCC 12 reports an impossible overlap inside std::string's own operator+.
      target_compile_options(${target} PRIVATE -Wno-restrict)
    endif()
  endif()
endfunction()

# trisafe_share_headers(<target> <group> <optimisation flag> <library> <its header>...)
# Where a target's sources are joined, as in the presets, the targets of a group share one precompiled header instead of
# each parsing it. They must all have the same flags.
function(trisafe_share_headers target group flags library)
  target_compile_options(${target} PRIVATE ${flags})
  if(NOT PROJECT_IS_TOP_LEVEL OR NOT CMAKE_UNITY_BUILD)
    return()
  endif()
  set(headers trisafe_${group}_headers)
  if(NOT TARGET ${headers})
    file(CONFIGURE OUTPUT ${headers}.cpp CONTENT "")
    add_library(${headers} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${headers}.cpp)
    trisafe_source_target(${headers})
    target_compile_options(${headers} PRIVATE ${flags})
    target_link_libraries(${headers} PRIVATE ${library})
    target_precompile_headers(${headers} PRIVATE <algorithm> <complex> <filesystem> <fstream> <functional> <map> <optional>
                                                 <set> <span> <vector> ${ARGN})
    set_target_properties(${headers} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
  target_precompile_headers(${target} REUSE_FROM ${headers})
endfunction()

# Its headers are included as "<folder>/<file>".
function(trisafe_harness_target target)
  trisafe_source_target(${target})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  add_dependencies(${target} trisafe_layers)
endfunction()

# trisafe_add_part(<target> [FUZZED] SOURCES <file>...)
# A folder of the harness whose code handles the entries of matrices, or is needed outside the program.
function(trisafe_add_part target)
  cmake_parse_arguments(PARSE_ARGV 1 arg FUZZED "" SOURCES)
  add_library(${target} STATIC ${arg_SOURCES})
  trisafe_harness_target(${target})
  set_property(GLOBAL APPEND PROPERTY TRISAFE_PARTS ${target})
  if(arg_FUZZED AND TRISAFE_SANITIZE)
    # Coverage for the fuzzers. Without them linked in, the sanitizers' library ignores it.
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  else()
    # Where a folder's sources are joined, GCC would reach its limit on a file's growth, and inline nothing more.
    # Its pairing of a complex number's parts loads as one vector what was stored as two numbers, which stalls.
    # Many loops ask for the routine's precision at every entry, and unswitching takes that question out of them.
    set(optimised $<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>)
    set(flags -O2 -funswitch-loops --param=inline-unit-growth=300 -fno-tree-slp-vectorize)
    list(TRANSFORM flags REPLACE .+ "$<${optimised}:\\0>")
    trisafe_share_headers(${target} parts "${flags}" fmt::fmt <fmt/format.h>)
  endif()
endfunction()
