target_sources(
  trisafe_host
  PRIVATE baseline.cpp campaign.cpp changes.cpp conclusion.cpp distribution.cpp fold.cpp outcome.cpp quality.cpp
          record.cpp summary.cpp watched.cpp)
target_link_libraries(trisafe_host PUBLIC trisafe_oracle)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
