include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ExpressDB)
get_property(libraries GLOBAL PROPERTY EXPRESSDB_LIBRARIES)

install(TARGETS ${libraries} expressdb_express_generated expressdb EXPORT ExpressDBTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS expressdb-compile EXPORT ExpressDBTargets
        RUNTIME DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/expressdb)
foreach(library IN LISTS libraries)
  get_target_property(folders ${library} INTERFACE_INCLUDE_DIRECTORIES)
  list(FILTER folders INCLUDE REGEX "^\\$<BUILD_INTERFACE:")
  list(TRANSFORM folders REPLACE "^\\$<BUILD_INTERFACE:(.*)>$" "\\1/")
  install(DIRECTORY ${folders} TYPE INCLUDE OPTIONAL FILES_MATCHING PATTERN *.hpp)
endforeach()

install(EXPORT ExpressDBTargets NAMESPACE ExpressDB:: DESTINATION ${package_folder})
write_basic_package_version_file(ExpressDBConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/ExpressDBConfig.cmake cmake/ExpressDBAddSchema.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/ExpressDBConfigVersion.cmake
        DESTINATION ${package_folder})

add_custom_command(
  OUTPUT expressdb.1
  COMMAND ${PROJECT_SOURCE_DIR}/packaging/write-man-page $<TARGET_FILE:expressdb> expressdb.1
  DEPENDS expressdb packaging/write-man-page
  VERBATIM)
add_custom_target(man_page ALL DEPENDS expressdb.1)

install(FILES ${PROJECT_BINARY_DIR}/expressdb.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/bash-completion RENAME expressdb
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/expressdb
        FILES_MATCHING PATTERN *.exp)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/expressdb)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/expressdb)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME expressdb)
set(CPACK_PACKAGE_CONTACT "The ExpressDB project")
set(CPACK_PACKAGE_DESCRIPTION "Compiles ISO 10303-11 schemas into C++ classes over an LMDB store,
and reads, writes, validates and queries ISO 10303-21 and -28 files.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
# The libraries are static, so a program that uses them links what they use.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "pkg-config, libantlr4-runtime-dev, libfast-float-dev, libfmt-dev, \
liblmdb-dev, libuchardet-dev, libxlsxwriter-dev, libxml2-dev, libxxhash-dev, libzip-dev, \
nettle-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ca-certificates, curl, graphviz")
include(CPack)
