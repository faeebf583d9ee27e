mbj_suite(runtime test_packed ZLIB::ZLIB)

# The README's example is compiled as it stands there, and run by readme.c.
mbj_doc_example(README.md readme_example.inc)
target_compile_definitions(test_runtime PRIVATE DOCS_DIR="${PROJECT_SOURCE_DIR}/docs")
target_include_directories(test_runtime PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
