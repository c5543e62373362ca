find_package(pugixml REQUIRED)
find_path(MUSTACHE_INCLUDE_DIR kainjow/mustache.hpp REQUIRED)

target_sources(
  trisafe_host
  PRIVATE bug_report.cpp changes.cpp commands.cpp csv.cpp describe.cpp enclosure_table.cpp evidence_text.cpp faults.cpp
          html.cpp input_text.cpp junit.cpp literals.cpp manual.cpp markdown.cpp numbers.cpp pattern.cpp plots.cpp
          report.cpp reproducer.cpp summary_json.cpp table.cpp tables.cpp terminal.cpp unchecked.cpp wrong_entry.cpp)
target_link_libraries(trisafe_host PRIVATE pugixml::pugixml)
target_include_directories(trisafe_host SYSTEM PRIVATE ${MUSTACHE_INCLUDE_DIR})

# Each template is compiled in as a string literal.
target_include_directories(trisafe_host PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
foreach(name report.html reproducer.c reproducer.f90)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS templates/${name}.mustache)
  file(READ templates/${name}.mustache template)
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"template(@template@)template\"\n" @ONLY)
endforeach()

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
