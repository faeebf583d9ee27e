# What cmake --install and CPack deliver. No installed file names the prefix, so the tree can move.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(staging ${PROJECT_BINARY_DIR}/package)
set(source_folder ${CMAKE_INSTALL_DATADIR}/mbj/runtime)
set(single_folder ${CMAKE_INSTALL_DATADIR}/mbj/single)
set(public_headers runtime/mbj.h runtime/mbj_audio.h runtime/mbj_gameplay.h runtime/mbj_level.h
    runtime/mbj_scene.h runtime/mbj_texture.h)

install(TARGETS mbj_runtime)
install(FILES ${public_headers} TYPE INCLUDE)
install(DIRECTORY runtime/ DESTINATION ${source_folder})

# mbj_install_single(FOLDER NAME): builds and installs a folder as one header and one source.
function(mbj_install_single folder name)
    set(output ${PROJECT_BINARY_DIR}/single)
    set(script ${PROJECT_SOURCE_DIR}/cmake/Amalgamate.cmake)
    file(GLOB files CONFIGURE_DEPENDS ${folder}/*.c ${folder}/*.h)
    add_custom_command(OUTPUT ${output}/${name}.h ${output}/${name}.c
        COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/${folder} -DNAME=${name}
                -DOUTPUT=${output} -P ${script}
        DEPENDS ${script} ${files} LICENSE
        VERBATIM)
    add_custom_target(${name}_single ALL DEPENDS ${output}/${name}.c)
    install(FILES ${output}/${name}.h ${output}/${name}.c DESTINATION ${single_folder})
endfunction()

mbj_install_single(runtime mbj)
mbj_install_single(adapters/gl mbj_gl)
install(FILES adapters/gl/mbj_gl_preview.h DESTINATION ${single_folder})

# The pages keep their places in the tree, with all that they link to.
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN build EXCLUDE)
install(FILES ${public_headers} runtime/compact_priors.c DESTINATION ${CMAKE_INSTALL_DOCDIR}/runtime)
install(DIRECTORY adapters TYPE DOC FILES_MATCHING PATTERN mbj_gl.h PATTERN *.md PATTERN *.d.ts
        PATTERN node_modules EXCLUDE)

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
              single_folder
    NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
# A game written against any release works with every later one.
write_basic_package_version_file(${staging}/mbj-config-version.cmake
    COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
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
        "Converters for glTF, MD2, MS3D, Tomb Raider and OBJ assets, and the runtime that plays them.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_SOURCE_GENERATOR "") # git archive does that without the build folders
    set(CPACK_VERBATIM_VARIABLES ON)
    include(CPack)
endif()
