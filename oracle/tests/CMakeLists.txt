trisafe_add_tests(
  trisafe_oracle_tests
  SOURCES arithmetic_test.cpp judge_test.cpp
  LIBRARIES trisafe_oracle Boost::headers PkgConfig::MPFR)
