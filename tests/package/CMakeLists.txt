# Each script uses MBJ as a game would: from a package or a git URL, outside the checkout.
if(NOT MBJ_INSTALL)
    return()
endif()

set(tests tarball deb git assets single gl)
find_program(AARCH64_COMPILER aarch64-linux-gnu-gcc)
if(AARCH64_COMPILER)
    list(APPEND tests cross)
else()
    mbj_leave_out("the test of a cross-compiled game" "scripts/install-packages cross")
endif()

foreach(test ${tests})
    add_test(NAME package_${test} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/test_${test}.sh
             ${PROJECT_BINARY_DIR})
    # Installing writes a list of its files into the build folder.
    set_tests_properties(package_${test} PROPERTIES TIMEOUT 600 RESOURCE_LOCK install)
    mbj_may_skip(package_${test})
endforeach()
