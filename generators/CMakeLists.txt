find_package(rapidcheck REQUIRED)

trisafe_add_part(trisafe_case_files FUZZED SOURCES files/case_columns.cpp files/case_file.cpp files/case_settings.cpp
                                                  files/exact_values.cpp)
target_link_libraries(trisafe_case_files PUBLIC trisafe_oracle)

trisafe_add_part(
  trisafe_generators
  SOURCES angles.cpp draft.cpp edge.cpp edits.cpp families.cpp moves.cpp right_sides.cpp shrink.cpp space.cpp values.cpp
          families/argument_limits.cpp families/at_point.cpp families/covering.cpp families/huge_norms.cpp
          families/chains.cpp families/edges.cpp families/tight_bounds.cpp
          families/badly_scaled.cpp families/blocks.cpp families/boundary.cpp families/everyday.cpp
          families/denormal.cpp families/follow_path.cpp families/interface.cpp families/path.cpp families/paths.cpp
          families/near_singular.cpp families/ordinary.cpp families/overflow_edge.cpp families/singular.cpp)
target_link_libraries(trisafe_generators PUBLIC trisafe_case_files PRIVATE rapidcheck)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
