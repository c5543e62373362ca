find_path(UTFCPP_INCLUDE_DIR utf8.h REQUIRED)

trisafe_add_part(trisafe_io SOURCES child.cpp files.cpp json.cpp memory.cpp text.cpp)
target_link_libraries(trisafe_io PUBLIC fmt::fmt nlohmann_json::nlohmann_json)
target_include_directories(trisafe_io SYSTEM PRIVATE ${UTFCPP_INCLUDE_DIR})

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
