target_sources(
  trisafe_host
  PRIVATE baseline.cpp campaign.cpp conclusion.cpp distribution.cpp fold.cpp outcome.cpp record.cpp summary.cpp watched.cpp)
target_link_libraries(trisafe_host PUBLIC trisafe_oracle)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
