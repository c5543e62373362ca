trisafe_add_part(trisafe_runs SOURCES batch.cpp corpus.cpp evidence.cpp host.cpp hunt.cpp jobs.cpp pinning.cpp plan.cpp
                                      run_folder.cpp runner.cpp shards.cpp verify.cpp)
target_link_libraries(trisafe_runs PUBLIC trisafe_subjects trisafe_reports Threads::Threads)
