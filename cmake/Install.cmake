# What cmake --install and CPack deliver. No installed file names the prefix, so the tree can move.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(staging ${PROJECT_BINARY_DIR}/package)
set(source_folder ${CMAKE_INSTALL_DATADIR}/mbj/runtime)

install(TARGETS mbj_runtime)
install(FILES runtime/mbj.h runtime/mbj_level.h TYPE INCLUDE)
install(DIRECTORY runtime/ DESTINATION ${source_folder})
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs/ TYPE DOC)

if(MBJ_BUILD_TOOLS)
    install(TARGETS md2conv ms3dconv trextract mbjtool)
endif()
if(TARGET man_pages)
    install(DIRECTORY ${PROJECT_BINARY_DIR}/man/ TYPE MAN)
endif()

file(RELATIVE_PATH pc_to_headers
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/package/mbj.pc.in ${staging}/mbj.pc @ONLY)
install(FILES ${staging}/mbj.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The CMake package serves games for any CPU, so it goes with the data and not with the library.
set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/mbj)
set(library_name ${CMAKE_STATIC_LIBRARY_PREFIX}mbj${CMAKE_STATIC_LIBRARY_SUFFIX})
configure_package_config_file(cmake/package/mbj-config.cmake.in ${staging}/mbj-config.cmake
    INSTALL_DESTINATION ${package_folder}
    PATH_VARS CMAKE_INSTALL_BINDIR CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR source_folder
    NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(${staging}/mbj-config-version.cmake
    COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${staging}/mbj-config.cmake ${staging}/mbj-config-version.cmake
              cmake/package/mbj-assets.cmake
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    find_program(DPKG_SHLIBDEPS_PROGRAM dpkg-shlibdeps)
    if(DPKG_SHLIBDEPS_PROGRAM)
        list(APPEND CPACK_GENERATOR DEB)
    endif()
    set(CPACK_PACKAGE_FILE_NAME mbj-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
    set(CPACK_PACKAGE_CONTACT "The MBJ authors")
    set(CPACK_PACKAGE_DESCRIPTION
        "Converters for MD2, MS3D, Tomb Raider and OBJ assets, and the runtime that plays them.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_SOURCE_GENERATOR "") # git archive does that without the build folders
    set(CPACK_VERBATIM_VARIABLES ON)
    include(CPack)
endif()
