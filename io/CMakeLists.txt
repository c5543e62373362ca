find_package(Iconv REQUIRED)
find_path(UTFCPP_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)

trisafe_add_part(trisafe_io SOURCES child.cpp error.cpp files.cpp installation.cpp interrupt.cpp json.cpp memory.cpp output.cpp
                                    text.cpp wrap.cpp)
target_link_libraries(trisafe_io PRIVATE Iconv::Iconv PUBLIC fmt::fmt nlohmann_json::nlohmann_json)
target_include_directories(trisafe_io SYSTEM PRIVATE ${UTFCPP_INCLUDE_DIR})
target_compile_definitions(
  trisafe_io PRIVATE TRISAFE_VERSION="${PROJECT_VERSION}" TRISAFE_WORKER_FROM_BIN="${worker_from_bin}/trisafe-worker"
                     TRISAFE_CORPUS_FROM_BIN="${corpus_from_bin}" TRISAFE_LIBRARIES_FROM_BIN="${libraries_from_bin}"
                     TRISAFE_MANUAL_FROM_BIN="${manual_from_bin}")

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
