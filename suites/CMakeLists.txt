find_package(cereal 1.3 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(hwy 1.0 REQUIRED)
find_path(LAPACKE_INCLUDE_DIR lapacke.h REQUIRED)

# What the program and its workers share.
trisafe_add_part(trisafe_protocol SOURCES ../subjects/archive.cpp ../subjects/shared_file.cpp ../subjects/steps.cpp)
target_link_libraries(trisafe_protocol PUBLIC trisafe_oracle PRIVATE cereal::cereal)

trisafe_add_part(
  trisafe_suites
  SOURCES ../io/installation.cpp
          ../bench/cells.cpp
          commands/audit.cpp commands/bench.cpp commands/campaign_run.cpp commands/choices.cpp commands/gate.cpp
          commands/hunt.cpp commands/list.cpp commands/planning.cpp commands/replay.cpp commands/report.cpp
          commands/reproduce.cpp commands/selection.cpp
          ../runs/batch.cpp ../runs/corpus.cpp ../runs/evidence.cpp ../runs/host.cpp ../runs/hunt.cpp ../runs/jobs.cpp ../runs/pinning.cpp
          ../runs/plan.cpp ../runs/run_folder.cpp ../runs/runner.cpp ../runs/shards.cpp ../runs/verify.cpp
          ../subjects/lapacke.cpp ../subjects/process.cpp ../subjects/spec.cpp ../subjects/subject.cpp ../subjects/worker.cpp
          ../subjects/xerbla_message.cpp)
target_link_libraries(trisafe_suites PUBLIC trisafe_protocol trisafe_generators trisafe_reports Threads::Threads
                                     PRIVATE OpenSSL::Crypto ${CMAKE_DL_LIBS})
target_include_directories(trisafe_suites SYSTEM PRIVATE ${LAPACKE_INCLUDE_DIR})

trisafe_add_part(trisafe_solve SOURCES solve/command.cpp solve/outputs.cpp solve/rounding.cpp solve/solutions.cpp
                                       solve/summary.cpp)
target_link_libraries(trisafe_solve PUBLIC trisafe_suites trisafe_matrices)

add_executable(trisafe_program commands/main.cpp)
add_executable(trisafe::trisafe ALIAS trisafe_program)
trisafe_source_target(trisafe_program)
target_link_libraries(trisafe_program PRIVATE trisafe_solve trisafe_watch trisafe_suites CLI11::CLI11)
set_target_properties(trisafe_program PROPERTIES OUTPUT_NAME trisafe EXPORT_NAME trisafe)

# The worker is a program of its own, so that no LAPACK and no thread is in it before the subject.
add_executable(
  trisafe_worker
  ../subjects/worker/blas_convention.cpp ../subjects/worker/caller.cpp ../subjects/worker/concurrency.cpp ../subjects/worker/examination.cpp ../subjects/worker/float_mode.cpp
  ../subjects/worker/fortran_call.cpp ../subjects/worker/guarded_array.cpp ../subjects/worker/library.cpp ../subjects/worker/loader.cpp worker/main.cpp
  ../subjects/worker/own_helpers.cpp ../subjects/worker/own_solver.cpp ../subjects/worker/scalar_arguments.cpp ../subjects/worker/xerbla.cpp
  ../bench/callers.cpp ../bench/systems.cpp ../bench/timing.cpp)
trisafe_source_target(trisafe_worker)
target_link_libraries(trisafe_worker PRIVATE trisafe_protocol Threads::Threads trisafe::solver hwy::hwy ${CMAKE_DL_LIBS})
target_link_options(trisafe_worker PRIVATE LINKER:--dynamic-list=${CMAKE_CURRENT_SOURCE_DIR}/worker/exports.list
                                           LINKER:--as-needed)
target_compile_definitions(trisafe_worker PRIVATE $<TARGET_PROPERTY:trisafe_objects,INTERFACE_COMPILE_DEFINITIONS>)
add_dependencies(trisafe_program trisafe_worker trisafe_lapack trisafe_lapack64)

# The program finds its worker and corpus relative to itself, so the build tree gets the installed layout.
set(worker_folder ${CMAKE_INSTALL_FULL_LIBEXECDIR}/trisafe)
set(corpus_folder ${CMAKE_INSTALL_FULL_DATADIR}/trisafe/corpus)
file(RELATIVE_PATH worker_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${worker_folder})
file(RELATIVE_PATH corpus_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${corpus_folder})
file(RELATIVE_PATH libraries_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH libraries_from_worker ${worker_folder} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(
  trisafe_worker PROPERTIES OUTPUT_NAME trisafe-worker INSTALL_RPATH $ORIGIN/${libraries_from_worker}
                            RUNTIME_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${worker_from_bin})
cmake_path(SET corpus_link NORMALIZE ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${corpus_from_bin})
cmake_path(GET corpus_link PARENT_PATH corpus_parent)
file(MAKE_DIRECTORY ${corpus_parent})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/corpus ${corpus_link} SYMBOLIC)
target_compile_definitions(
  trisafe_suites
  PRIVATE TRISAFE_VERSION="${PROJECT_VERSION}" TRISAFE_LIBRARY_ARCHITECTURE="${CMAKE_LIBRARY_ARCHITECTURE}"
          TRISAFE_WORKER_FROM_BIN="${worker_from_bin}/trisafe-worker" TRISAFE_CORPUS_FROM_BIN="${corpus_from_bin}"
          TRISAFE_LIBRARIES_FROM_BIN="${libraries_from_bin}")

add_subdirectory(../watch watch)

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
