# The program finds its worker, corpus and manual relative to itself, so the build tree gets the installed layout.
set(worker_folder ${CMAKE_INSTALL_FULL_LIBEXECDIR}/trisafe)
set(corpus_folder ${CMAKE_INSTALL_FULL_DATADIR}/trisafe/corpus)
file(RELATIVE_PATH worker_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${worker_folder})
file(RELATIVE_PATH corpus_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${corpus_folder})
file(RELATIVE_PATH manual_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DOCDIR}/docs)
file(RELATIVE_PATH libraries_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH libraries_from_worker ${worker_folder} ${CMAKE_INSTALL_FULL_LIBDIR})
