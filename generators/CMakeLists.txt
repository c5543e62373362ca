find_package(rapidcheck REQUIRED)

trisafe_add_part(
  trisafe_generators
  SOURCES draft.cpp edits.cpp families.cpp moves.cpp shrink.cpp values.cpp
          families/badly_scaled.cpp families/blocks.cpp families/boundary.cpp families/everyday.cpp
          families/denormal.cpp families/interface.cpp
          families/near_singular.cpp families/ordinary.cpp families/overflow_edge.cpp families/singular.cpp
          files/case_file.cpp files/case_settings.cpp files/exact_values.cpp)
target_link_libraries(trisafe_generators PUBLIC trisafe_oracle PRIVATE rapidcheck)

# Users' matrix files. matio brings HDF5 and some thirty more libraries, so it is loaded only for a .mat file.
find_package(LibArchive 3.6 REQUIRED)
find_package(ZLIB REQUIRED)
find_path(MATIO_INCLUDE_DIR matio.h REQUIRED)
find_library(MATIO_LIBRARY matio REQUIRED)
# The name to load is that of the library whose header is used: libmatio.so.11 for libmatio.so.11.0.2.
file(REAL_PATH ${MATIO_LIBRARY} matio_file)
string(REGEX MATCH "libmatio\\.so(\\.[0-9]+)?" matio_soname ${matio_file})
trisafe_add_part(
  trisafe_matrices
  SOURCES files/archive.cpp files/cells.cpp files/foreign_formats.cpp files/mat_file.cpp files/mat_variable.cpp
          files/matio_library.cpp
          files/matrix_builder.cpp files/matrix_file.cpp files/matrix_market.cpp files/npy.cpp files/octave_text.cpp
          files/solution_file.cpp files/sparse_npz.cpp files/stream.cpp files/table.cpp files/table_dialect.cpp
          files/user_system.cpp)
target_link_libraries(trisafe_matrices PUBLIC trisafe_oracle PRIVATE LibArchive::LibArchive ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_include_directories(trisafe_matrices SYSTEM PRIVATE ${MATIO_INCLUDE_DIR})
target_compile_definitions(trisafe_matrices PRIVATE TRISAFE_MATIO_SONAME="${matio_soname}")

if(TRISAFE_SANITIZE)
  # Coverage for the fuzzers. Without them linked in, the sanitizers' library ignores it.
  file(GLOB readers files/*.cpp)
  set_source_files_properties(${readers} PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endif()

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
