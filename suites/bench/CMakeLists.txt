# The program's side.
target_sources(trisafe_host PRIVATE benchmark.cpp cells.cpp grid.cpp)

# The worker's side.
trisafe_add_part(trisafe_timing SOURCES callers.cpp systems.cpp timing.cpp)
target_link_libraries(trisafe_timing PUBLIC trisafe_calling PRIVATE ${CMAKE_DL_LIBS})

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
