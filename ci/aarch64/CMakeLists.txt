# The solver, its own tests, and the servers through which the harness reaches it. No AArch64 package is needed
# beyond the cross compiler's: GoogleTest comes as source, and with NEON as its only target Highway is all headers.
cmake_minimum_required(VERSION 3.25)
project(trisafe_aarch64 C CXX)
set(root ${CMAKE_CURRENT_SOURCE_DIR}/../..)
set(CMAKE_CXX_STANDARD 20)
add_compile_options(-Wno-psabi)

file(WRITE ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/hwy-config.cmake "add_library(hwy::hwy INTERFACE IMPORTED GLOBAL)")
file(WRITE ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/hwy-config-version.cmake "set(PACKAGE_VERSION_COMPATIBLE TRUE)")
add_subdirectory(${root} trisafe EXCLUDE_FROM_ALL)

set(server ${root}/subjects/servers/server.c)
add_executable(drop_in_server ${server})
target_link_options(drop_in_server PRIVATE LINKER:--no-as-needed)
target_link_libraries(drop_in_server PRIVATE trisafe::lapack)
add_executable(forms_server ${server} forms.cpp)
target_include_directories(forms_server PRIVATE ${root})
target_link_libraries(forms_server PRIVATE trisafe::solver)

set(gtest /usr/src/googletest/googletest)
add_library(gtest OBJECT ${gtest}/src/gtest-all.cc ${gtest}/src/gtest_main.cc)
target_include_directories(gtest PUBLIC ${gtest}/include PRIVATE ${gtest})
target_compile_options(gtest PUBLIC -O0 -ffp-contract=off)

file(GLOB tests ${root}/solver/tests/*_test.cpp)
add_executable(solver_tests ${tests})
set_target_properties(solver_tests PROPERTIES UNITY_BUILD ON)
target_link_libraries(solver_tests PRIVATE gtest trisafe_objects)
target_link_options(solver_tests PRIVATE LINKER:--wrap=malloc)
