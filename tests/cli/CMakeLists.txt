mbj_suite(cli test_commands)
target_compile_definitions(test_cli PRIVATE DOCS_DIR="${PROJECT_SOURCE_DIR}/docs"
    RELEASE_DIR="${PROJECT_SOURCE_DIR}/tests/release")

# Each script runs the built programs in a folder of its own.
file(GLOB scripts CONFIGURE_DEPENDS test_*.sh)
foreach(script ${scripts})
    cmake_path(GET script STEM stem)
    string(REPLACE "test_" "cli_" name ${stem})
    add_test(NAME ${name} COMMAND sh ${script} ${PROJECT_BINARY_DIR})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
    mbj_may_skip(${name})
endforeach()
