# A program that reaches the drop-in only through LAPACK, and finds it through pkg-config.
cmake_minimum_required(VERSION 3.25)
project(indirect C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(drop_in REQUIRED IMPORTED_TARGET trisafe-lapack)

add_executable(estimate estimate.c)
target_link_libraries(estimate PRIVATE PkgConfig::drop_in lapacke)
target_link_options(estimate PRIVATE LINKER:--as-needed)
