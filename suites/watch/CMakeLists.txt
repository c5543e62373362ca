trisafe_add_audit_library(
  recorder recorder/arguments.cpp recorder/audit.cpp recorder/children.cpp recorder/connection.cpp recorder/objects.cpp
  recorder/recording.cpp recorder/visit.cpp)

target_sources(trisafe_host PRIVATE answer.cpp blind_spots.cpp calls.cpp command.cpp confirmation.cpp ledger.cpp
                                    libraries.cpp program.cpp receiver.cpp remedy.cpp run.cpp terminal.cpp)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
