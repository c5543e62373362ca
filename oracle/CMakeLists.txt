find_package(Boost 1.74 REQUIRED)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr gmp)

trisafe_add_part(
  trisafe_oracle
  SOURCES answer.cpp calling.cpp clauses.cpp column_norms.cpp enclosure.cpp estimates.cpp focus.cpp infinite_pivots.cpp
          judge.cpp problem.cpp reference.cpp routine.cpp scale_limits.cpp system.cpp truth.cpp verdicts.cpp
          checks/call.cpp checks/empty_answer.cpp checks/forward.cpp checks/norms.cpp checks/propagation.cpp
          checks/scale.cpp checks/solution.cpp
          faults/block_recognisers.cpp faults/catalogue.cpp faults/diagnoser.cpp faults/predictions.cpp
          faults/recognisers.cpp faults/witnesses.cpp)
target_link_libraries(trisafe_oracle PUBLIC trisafe_io PRIVATE Boost::headers PkgConfig::MPFR)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
