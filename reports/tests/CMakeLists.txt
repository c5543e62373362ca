trisafe_add_tests(
  trisafe_reports_tests
  SOURCES commands_test.cpp describe_test.cpp faults_test.cpp forms_test.cpp input_text_test.cpp literals_test.cpp unchecked_test.cpp wrong_entry_test.cpp
  LIBRARIES trisafe_host
  LONG StaysUnderThreeMegabytes)
