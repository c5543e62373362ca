target_sources(
  trisafe_host
  PRIVATE common/choices.cpp common/corpus.cpp common/evidence.cpp common/host.cpp common/jobs.cpp
          common/own_files.cpp common/pinning.cpp
          campaign/batch.cpp campaign/examples.cpp campaign/gate.cpp campaign/host_facts.cpp campaign/merge.cpp
          campaign/plan.cpp campaign/planning.cpp campaign/recheck.cpp campaign/run.cpp campaign/run_folder.cpp campaign/runner.cpp
          campaign/selection.cpp campaign/shards.cpp campaign/verify.cpp
          hunt/findings.cpp hunt/folder.cpp hunt/hunt.cpp hunt/planning.cpp)
target_link_libraries(trisafe_host PUBLIC Threads::Threads)

add_subdirectory(bench)
add_subdirectory(linking)
add_subdirectory(run)
add_subdirectory(watch)
if(TRISAFE_CHECKED)
  add_subdirectory(checked)
endif()
if(TRISAFE_TESTS)
  add_subdirectory(common/tests)
  add_subdirectory(campaign/tests)
  add_subdirectory(hunt/tests)
  add_subdirectory(tests)
endif()
