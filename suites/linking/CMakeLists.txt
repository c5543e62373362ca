# This code runs inside users' programs, so it needs the C library alone, and no sanitizer.
function(trisafe_runs_in_programs target)
  trisafe_source_target(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -fno-sanitize=all -fno-exceptions -fno-rtti -U_GLIBCXX_ASSERTIONS)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                             VISIBILITY_INLINES_HIDDEN ON)
endfunction()

add_library(trisafe_linking STATIC elf_file.cpp hidden_calls.cpp starts.cpp symbols.cpp)
trisafe_runs_in_programs(trisafe_linking)

# trisafe_add_audit_library(<name> <source>...)
# A library for LD_AUDIT, which lies beside the worker.
function(trisafe_add_audit_library name)
  add_library(trisafe_${name} MODULE ${ARGN})
  trisafe_runs_in_programs(trisafe_${name})
  target_link_libraries(trisafe_${name} PRIVATE trisafe_linking ${CMAKE_DL_LIBS})
  set_target_properties(
    trisafe_${name}
    PROPERTIES OUTPUT_NAME trisafe-${name} PREFIX "" LINK_OPTIONS "-static-libgcc;LINKER:--as-needed,-z,now,-z,defs"
               LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${worker_from_bin})
endfunction()

target_sources(trisafe_host PRIVATE launch.cpp)
target_link_libraries(trisafe_host PUBLIC trisafe_linking)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
