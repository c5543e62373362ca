# Boost's headers are all that is used, and some packages of them come without its files for CMake.
find_path(BOOST_INCLUDE_DIR boost/multiprecision/mpfr.hpp REQUIRED)
add_library(trisafe_boost INTERFACE)
target_include_directories(trisafe_boost SYSTEM INTERFACE ${BOOST_INCLUDE_DIR})
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr gmp)

trisafe_add_part(
  trisafe_oracle
  SOURCES answer.cpp calling.cpp clauses.cpp column_norms.cpp enclosure.cpp estimates.cpp focus.cpp infinite_pivots.cpp
          judge.cpp problem.cpp reference.cpp routine.cpp scale_limits.cpp system.cpp truth.cpp verdicts.cpp
          checks/call.cpp checks/empty_answer.cpp checks/forward.cpp checks/norms.cpp checks/propagation.cpp
          checks/scale.cpp checks/solution.cpp
          faults/block_recognisers.cpp faults/catalogue.cpp faults/diagnoser.cpp faults/predictions.cpp
          faults/recognisers.cpp faults/witnesses.cpp)
target_link_libraries(trisafe_oracle PUBLIC trisafe_io PRIVATE trisafe_boost PkgConfig::MPFR)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
