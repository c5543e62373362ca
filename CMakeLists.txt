cmake_minimum_required(VERSION 3.25)
project(
  trisafe
  VERSION 1.2.0
  DESCRIPTION "Overflow-safe triangular solver, and a harness that audits LAPACK's"
  LANGUAGES C CXX)

option(TRISAFE_HARNESS "Build the trisafe program as well as the solver" ${PROJECT_IS_TOP_LEVEL})
option(TRISAFE_TESTS "Build the tests" OFF)
option(TRISAFE_WERROR "Make compiler warnings in the source errors" OFF)
option(TRISAFE_SANITIZE "Build with ASan and UBSan, and build the fuzzers; needs Clang" OFF)
option(TRISAFE_CHECKED "Also build the solver with its invariants asserted, and its drivers; needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Targets.cmake)
include(cmake/TrisafeGate.cmake)
if(TRISAFE_SANITIZE)
  include(cmake/Sanitizers.cmake)
endif()
if(TRISAFE_TESTS)
  enable_testing()
  include(cmake/Testing.cmake)
endif()

add_subdirectory(solver)
if(TRISAFE_HARNESS)
  find_package(PkgConfig REQUIRED)
  find_package(Threads REQUIRED)
  find_package(fmt 9 REQUIRED)
  find_package(nlohmann_json 3.11 REQUIRED)
  add_custom_target(trisafe_layers COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P
                                           ${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake)
  include(cmake/Layout.cmake)
  # The folders that only direct the work add their sources to this one library. A run spends little time in it, so it
  # gets the level of optimisation that compiles fastest.
  add_library(trisafe_host STATIC)
  trisafe_harness_target(trisafe_host)
  target_compile_options(trisafe_host PRIVATE -Og)
  add_subdirectory(io)
  add_subdirectory(oracle)
  add_subdirectory(generators)
  add_subdirectory(results)
  add_subdirectory(reports)
  add_subdirectory(subjects)
  add_subdirectory(suites)
  add_subdirectory(cli)
endif()
if(TRISAFE_HARNESS AND TRISAFE_TESTS AND TRISAFE_SANITIZE AND TRISAFE_CHECKED)
  include(cmake/Lint.cmake)
endif()

include(cmake/Packaging.cmake)
