# The recorder runs inside users' programs, so it needs the C library alone, and no sanitizer.
add_library(
  trisafe_recorder MODULE recorder/arguments.cpp recorder/audit.cpp recorder/connection.cpp recorder/objects.cpp
                          recorder/recording.cpp ../linking/starts.cpp ../linking/symbols.cpp recorder/visit.cpp)
trisafe_source_target(trisafe_recorder)
target_include_directories(trisafe_recorder PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(trisafe_recorder PRIVATE -fno-sanitize=all -fno-exceptions -fno-rtti -U_GLIBCXX_ASSERTIONS)
set_target_properties(
  trisafe_recorder
  PROPERTIES OUTPUT_NAME trisafe-recorder PREFIX "" CXX_VISIBILITY_PRESET hidden
             LINK_OPTIONS "-static-libgcc;LINKER:--as-needed,-z,now,-z,defs"
             LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${worker_from_bin})

pkg_check_modules(libelf REQUIRED IMPORTED_TARGET libelf)
target_sources(
  trisafe_host
  PRIVATE answer.cpp blind_spots.cpp calls.cpp command.cpp confirmation.cpp ../linking/elf_file.cpp ledger.cpp libraries.cpp
          program.cpp receiver.cpp remedy.cpp run.cpp terminal.cpp)
target_link_libraries(trisafe_host PRIVATE PkgConfig::libelf ${CMAKE_DL_LIBS})

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
