find_package(cereal 1.3 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_path(LAPACKE_INCLUDE_DIR lapacke.h REQUIRED)

# What the program and its workers share.
trisafe_add_part(trisafe_protocol SOURCES common/abilities.cpp common/answers.cpp common/archive.cpp common/loader.cpp
                                          common/processes.cpp common/shared_file.cpp common/steps.cpp)
target_link_libraries(trisafe_protocol PUBLIC trisafe_oracle PRIVATE cereal::cereal ${CMAKE_DL_LIBS})

# The protocol of subjects that are programs.
trisafe_add_part(trisafe_wire FUZZED SOURCES programs/replies.cpp programs/requests.cpp)
target_link_libraries(trisafe_wire PUBLIC trisafe_protocol)

# The program's side.
target_sources(
  trisafe_host
  PRIVATE host/child.cpp host/code_files.cpp host/connection.cpp host/environments.cpp host/group_clock.cpp
          host/lapacke.cpp host/library_connection.cpp host/probes.cpp host/process.cpp host/python.cpp host/spec.cpp
          host/subject.cpp host/vendors.cpp host/worker.cpp host/xerbla_message.cpp
          programs/conversation.cpp programs/exits.cpp programs/program_connection.cpp)
target_link_libraries(trisafe_host PUBLIC trisafe_wire trisafe_generators PRIVATE OpenSSL::Crypto ${CMAKE_DL_LIBS})
target_include_directories(trisafe_host SYSTEM PRIVATE ${LAPACKE_INCLUDE_DIR})
target_compile_definitions(trisafe_host PRIVATE TRISAFE_LIBRARY_ARCHITECTURE="${debian_architecture}")

# The worker's side.
trisafe_add_part(
  trisafe_calling
  SOURCES worker/blas_convention.cpp worker/caller.cpp worker/concurrency.cpp worker/counters.cpp
          worker/examination.cpp worker/float_mode.cpp worker/fortran_call.cpp worker/growth.cpp worker/guarded_array.cpp
          worker/keeper.cpp worker/library.cpp worker/own_helpers.cpp worker/own_solver.cpp worker/passing.cpp
          worker/scalar_arguments.cpp worker/xerbla.cpp)
target_link_libraries(trisafe_calling PUBLIC trisafe_protocol PRIVATE Threads::Threads trisafe::solver ${CMAKE_DL_LIBS})

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
