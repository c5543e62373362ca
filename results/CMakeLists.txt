trisafe_add_part(trisafe_results SOURCES baseline.cpp campaign.cpp changes.cpp conclusion.cpp distribution.cpp fold.cpp
                                         outcome.cpp quality.cpp record.cpp summary.cpp watched.cpp)
target_link_libraries(trisafe_results PUBLIC trisafe_oracle)
target_link_libraries(trisafe_host PUBLIC trisafe_results)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
