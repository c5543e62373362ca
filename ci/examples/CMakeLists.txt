# A project that uses trisafe: installed, or fetched from TRISAFE_URL.
cmake_minimum_required(VERSION 3.25)
project(examples C CXX Fortran)

if(TRISAFE_URL)
  include(FetchContent)
  FetchContent_Declare(trisafe GIT_REPOSITORY ${TRISAFE_URL} GIT_TAG ${TRISAFE_TAG})
  FetchContent_MakeAvailable(trisafe)
else()
  find_package(trisafe 1.0 REQUIRED)
endif()

add_executable(solve_cpp solve.cpp)
target_link_libraries(solve_cpp PRIVATE trisafe::solver)
add_executable(solve_c solve.c)
target_link_libraries(solve_c PRIVATE trisafe::solver)
add_executable(solve_fortran solve.f90)
target_link_libraries(solve_fortran PRIVATE trisafe::lapack)

if(TARGET trisafe::trisafe)
  enable_testing()
  trisafe_add_gate(conformance SUBJECT trisafe::lapack CONTRACT strict ARGS --cases 2000)
endif()
