find_package(CLI11 2.1 REQUIRED)
# A `main` only parses its options, so it gets the level of optimisation that compiles fastest.
set(only_parses $<IF:$<CXX_COMPILER_ID:GNU>,-Og,-O0>)

target_sources(trisafe_host PRIVATE hunt.cpp list.cpp print.cpp replay.cpp reproduce.cpp requests.cpp suites.cpp)

add_subdirectory(solve/matrices)
set(matio_package ${matio_package} PARENT_SCOPE)
target_sources(trisafe_host PRIVATE solve/command.cpp solve/exponent_form.cpp solve/outputs.cpp solve/rounding.cpp
                                    solve/solutions.cpp solve/summary.cpp)
target_link_libraries(trisafe_host PUBLIC trisafe_matrices PRIVATE trisafe::solver)

add_executable(trisafe_program main.cpp)
add_executable(trisafe::trisafe ALIAS trisafe_program)
trisafe_source_target(trisafe_program)
target_compile_options(trisafe_program PRIVATE ${only_parses})
# The linker keeps the first copy of an inline function, which is to be an optimised one.
target_link_libraries(trisafe_program PRIVATE $<TARGET_OBJECTS:trisafe_oracle> $<TARGET_OBJECTS:trisafe_generators>
                                              $<TARGET_OBJECTS:trisafe_results> trisafe_host CLI11::CLI11)
set_target_properties(trisafe_program PROPERTIES OUTPUT_NAME trisafe EXPORT_NAME trisafe INSTALL_RPATH
                                                 $ORIGIN/${libraries_from_bin})

# The worker is a program of its own, so that no LAPACK and no thread is in it before the subject.
add_executable(trisafe_worker worker/main.cpp)
trisafe_source_target(trisafe_worker)
target_link_libraries(trisafe_worker PRIVATE trisafe_calling trisafe_timing)
# With the older kind of run path, a subject's dependencies would be sought in the worker's folder first.
target_link_options(trisafe_worker PRIVATE LINKER:--enable-new-dtags LINKER:--dynamic-list=${CMAKE_CURRENT_SOURCE_DIR}/worker/exports.list
                                           LINKER:--as-needed)
add_dependencies(trisafe_program trisafe_worker trisafe_recorder trisafe_lapack trisafe_lapack64)
if(NOT TRISAFE_SANITIZE)
  add_dependencies(trisafe_program trisafe_replacer)
endif()

set_target_properties(
  trisafe_worker PROPERTIES OUTPUT_NAME trisafe-worker INSTALL_RPATH $ORIGIN/${libraries_from_worker}
                            RUNTIME_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${worker_from_bin})
cmake_path(SET corpus_link NORMALIZE ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${corpus_from_bin})
cmake_path(GET corpus_link PARENT_PATH corpus_parent)
file(MAKE_DIRECTORY ${corpus_parent})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/suites/corpus ${corpus_link} SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/subjects/servers ${corpus_parent}/subject SYMBOLIC)
cmake_path(SET manual_link NORMALIZE ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${manual_from_bin})
cmake_path(GET manual_link PARENT_PATH manual_parent)
file(MAKE_DIRECTORY ${manual_parent})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/docs ${manual_link} SYMBOLIC)

if(TRISAFE_CHECKED)
  add_executable(trisafe_check_solver checked/main.cpp)
  trisafe_source_target(trisafe_check_solver)
  target_compile_options(trisafe_check_solver PRIVATE ${only_parses})
  target_link_libraries(trisafe_check_solver PRIVATE trisafe_trial CLI11::CLI11)
endif()

if(TRISAFE_TESTS)
  add_subdirectory(tests)
  add_subdirectory(solve/tests)
endif()
