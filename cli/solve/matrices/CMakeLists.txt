# matio brings HDF5 and some thirty more libraries, so it is loaded only for a .mat file.
find_package(LibArchive 3.6 REQUIRED)
find_package(ZLIB REQUIRED)
find_path(MATIO_INCLUDE_DIR matio.h REQUIRED)
find_library(MATIO_LIBRARY matio REQUIRED)
# The name to load is that of the library whose header is used: libmatio.so.11 for libmatio.so.11.0.2.
file(REAL_PATH ${MATIO_LIBRARY} matio_file)
string(REGEX MATCH "libmatio\\.so(\\.[0-9]+)?" matio_soname ${matio_file})
string(REPLACE .so. "" matio_package ${matio_soname})
set(matio_package ${matio_package} PARENT_SCOPE)
trisafe_add_part(
  trisafe_matrices FUZZED
  SOURCES archive.cpp cells.cpp foreign_formats.cpp fortran_fields.cpp harwell_boeing.cpp mat_file.cpp mat_variable.cpp
          matio_library.cpp matrix_builder.cpp
          matrix_file.cpp matrix_market.cpp npy.cpp octave_names.cpp octave_text.cpp solution_file.cpp sparse_npz.cpp
          stream.cpp table.cpp table_dialect.cpp table_frame.cpp thousands.cpp user_system.cpp)
target_link_libraries(trisafe_matrices PUBLIC trisafe_oracle PRIVATE LibArchive::LibArchive ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_include_directories(trisafe_matrices SYSTEM PRIVATE ${MATIO_INCLUDE_DIR})
target_compile_definitions(trisafe_matrices PRIVATE TRISAFE_MATIO_SONAME="${matio_soname}"
                                                    TRISAFE_MATIO_PACKAGE="${matio_package}")

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
