# Settings that every target in this tree shares. All are private, so none reaches a project that links ours.

set(CMAKE_CXX_EXTENSIONS OFF)

set(is_elf OFF)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF AND UNIX AND NOT APPLE)
  set(is_elf ON)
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

# trisafe_add_part(<target> SOURCES <file>...)
# One folder of the harness. Its headers are included as "<folder>/<file>".
function(trisafe_add_part target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES")
  add_library(${target} STATIC ${arg_SOURCES})
  trisafe_source_target(${target})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  add_dependencies(${target} trisafe_layers)
endfunction()
