trisafe_add_bats_tests()
