trisafe_add_part(trisafe_trial SOURCES campaign.cpp enumeration.cpp trial.cpp)
target_link_libraries(trisafe_trial PUBLIC trisafe_checked_objects trisafe_generators)

if(TRISAFE_TESTS)
  trisafe_add_tests(trisafe_checked_tests SOURCES invariants_test.cpp LIBRARIES trisafe_trial)
  trisafe_add_script_test(Checked.campaign $<TARGET_FILE:trisafe_check_solver> campaign --cases 2000)
  trisafe_add_script_test(Checked.enumeration $<TARGET_FILE:trisafe_check_solver> enumerate --one-in 1000)
  # Rounding decides whether this x is below the ceiling of xLATRS, so a panel and a single solve may differ on that.
  trisafe_add_script_test(Checked.ill-conditioned $<TARGET_FILE:trisafe_check_solver> replay
                          ${CMAKE_CURRENT_SOURCE_DIR}/ill-conditioned.json)
  # Any bytes are a system, so it needs no seeds, but it must start with inputs of full length.
  # With this many branches, the entropic schedule would take most of the time.
  trisafe_add_fuzzer(solver fuzz_solver.cpp "-max_len=128;-len_control=0;-entropic=0;-runs=2000" trisafe_trial)
endif()
