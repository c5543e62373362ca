trisafe_add_tests(
  trisafe_matrices_tests
  SOURCES harwell_boeing_test.cpp mat_file_test.cpp matrix_market_test.cpp npy_test.cpp octave_text_test.cpp table_test.cpp user_system_test.cpp
          written_tables_test.cpp
  LIBRARIES trisafe_matrices ${MATIO_LIBRARY} ZLIB::ZLIB
  END_TO_END WrittenTables.RsNames)
target_compile_definitions(trisafe_matrices_tests PRIVATE SEEDS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/seeds")

foreach(reader matrix_market npy sparse_npz table octave_text any_file)
  trisafe_add_fuzzer(${reader} fuzz_readers.cpp ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${reader} trisafe_matrices)
endforeach()
