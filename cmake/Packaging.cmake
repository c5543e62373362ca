# What `cmake --install` lays out, and the .deb that CPack makes of it.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/trisafe)

install(TARGETS ${solver_libraries} EXPORT trisafe)
install(DIRECTORY solver/include/ TYPE INCLUDE)
install(EXPORT trisafe NAMESPACE trisafe:: FILE trisafe-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(trisafe-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/trisafe-config.cmake cmake/TrisafeGate.cmake ${PROJECT_BINARY_DIR}/trisafe-config-version.cmake
        DESTINATION ${package_folder})

# Relative to the file itself, so that an installed tree can be moved.
file(RELATIVE_PATH includes_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(library IN LISTS solver_libraries)
  string(REPLACE _solver "" library ${library})
  string(REPLACE _ - name ${library})
  set(flags -l${library})
  # CMake's pkg_check_modules moves every -l behind all other flags, where the --pop-state has already undone the
  # --no-as-needed, and it drops the -L. So a drop-in is also named, by its path, inside the one linker flag.
  if(is_elf AND library MATCHES lapack)
    set(flags "-Wl,--push-state,--no-as-needed,\${libdir}/lib${library}.so,--pop-state ${flags}")
  endif()
  configure_file(cmake/trisafe.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

if(TRISAFE_HARNESS)
  install(TARGETS trisafe_program EXPORT trisafe)
  install(TARGETS trisafe_worker trisafe_recorder trisafe_replacer DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/trisafe)
  install(DIRECTORY suites/corpus ci/baselines ci/templates DESTINATION ${CMAKE_INSTALL_DATADIR}/trisafe)
  install(DIRECTORY subjects/servers/ DESTINATION ${CMAKE_INSTALL_DATADIR}/trisafe/subject PATTERN __pycache__ EXCLUDE)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs TYPE DOC PATTERN trisafe.1 EXCLUDE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS docs/trisafe.1)
  file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/trisafe.1.gz PATHS ${PROJECT_SOURCE_DIR}/docs/trisafe.1 FORMAT raw
       COMPRESSION GZip)
  install(FILES ${PROJECT_BINARY_DIR}/trisafe.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The trisafe project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  if(TRISAFE_HARNESS)
    # These are opened at run time, if they are there.
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "liblapack3, libblas3, liblapacke, ${matio_package}")
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libopenblas0-pthread, libflame1")
  endif()
  include(CPack)
endif()
