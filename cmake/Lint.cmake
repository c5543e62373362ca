# clang-tidy spends most of its time in other projects' headers, again for each translation unit. So the compile commands
# that ci/lint reads have a few large units in place of most targets. Nothing builds these units.

# trisafe_lint_together(<unit> <target>...)
function(trisafe_lint_together unit)
  add_library(${unit} OBJECT EXCLUDE_FROM_ALL)
  foreach(target IN LISTS ARGN)
    get_target_property(folder ${target} SOURCE_DIR)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${folder} NORMALIZE)
      target_sources(${unit} PRIVATE ${source})
    endforeach()
    target_include_directories(${unit} PRIVATE $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
    target_compile_definitions(${unit} PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
    set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endforeach()
  target_compile_features(${unit} PRIVATE cxx_std_20)
  # Each program's entry point gets a name of its own.
  set_target_properties(${unit} PROPERTIES UNITY_BUILD_UNIQUE_ID TRISAFE_FILE)
  target_compile_definitions(${unit} PRIVATE main=TRISAFE_FILE LLVMFuzzerTestOneInput=TRISAFE_FILE)
endfunction()

get_property(parts GLOBAL PROPERTY TRISAFE_PARTS)
trisafe_lint_together(lint_harness ${parts} trisafe_host trisafe_worker)
# For each parameter that CLI11 takes by value, one check searches the whole unit, so its users get a small one.
trisafe_lint_together(lint_mains trisafe_program trisafe_check_solver)

get_property(tests GLOBAL PROPERTY TRISAFE_TEST_PROGRAMS)
list(REMOVE_ITEM tests trisafe_solver_tests)
trisafe_lint_together(lint_tests ${tests})
target_compile_definitions(lint_tests PRIVATE TRISAFE_FUZZED=fuzz_any_file)

trisafe_lint_together(lint_solver_tests trisafe_solver_tests)
find_package(hwy REQUIRED)
trisafe_lint_together(lint_solver trisafe_checked_objects trisafe_objects trisafe_lapack)
# Highway includes each of these once for each of its targets.
set_source_files_properties(solver/src/sweep/targets.cpp solver/src/columns/panel_targets.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Another target has the same source, with all of its branches.
set_target_properties(trisafe_lapack64 faulty renamed client_of_1.0_headers client_of_1.1_headers
                      PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
