trisafe_add_part(
  trisafe_campaigns
  SOURCES baseline.cpp block_recognisers.cpp campaign.cpp catalogue.cpp conclusion.cpp distribution.cpp fold.cpp outcome.cpp
          predictions.cpp recognisers.cpp record.cpp summary.cpp watched.cpp)
target_link_libraries(trisafe_campaigns PUBLIC trisafe_oracle)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
