# The program's side.
trisafe_add_part(trisafe_bench SOURCES benchmark.cpp cells.cpp grid.cpp)
target_link_libraries(trisafe_bench PUBLIC trisafe_suites)

# The worker's side.
trisafe_add_part(trisafe_timing SOURCES callers.cpp systems.cpp timing.cpp)
target_link_libraries(trisafe_timing PUBLIC trisafe_calling PRIVATE ${CMAKE_DL_LIBS})

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
