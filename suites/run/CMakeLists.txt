add_library(trisafe_notices STATIC notices.cpp)
trisafe_runs_in_programs(trisafe_notices)
target_link_libraries(trisafe_notices PUBLIC trisafe_linking)

trisafe_add_audit_library(replacer replacer/audit.cpp replacer/restart.cpp replacer/routines.cpp replacer/stubs.cpp
                          replacer/width.cpp)
target_link_libraries(trisafe_replacer PRIVATE trisafe_notices trisafe_objects)
target_link_options(trisafe_replacer PRIVATE LINKER:--wrap=malloc,--wrap=free,--gc-sections
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/replacer/exports.map)
# A stub declares more words than its caller may have passed, and a tail call would write over the caller's stack.
target_compile_options(trisafe_replacer PRIVATE -fno-optimize-sibling-calls)
# A solver with the sanitizers cannot be loaded as an audit library.
set_target_properties(trisafe_replacer PROPERTIES EXCLUDE_FROM_ALL ${TRISAFE_SANITIZE})

target_sources(trisafe_host PRIVATE command.cpp)
target_link_libraries(trisafe_host PUBLIC trisafe_notices)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
