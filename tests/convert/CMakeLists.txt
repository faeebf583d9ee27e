mbj_suite(convert mbj_convert sample_files)
target_compile_definitions(test_convert PRIVATE DOCS_DIR="${PROJECT_SOURCE_DIR}/docs"
    RELEASE_DIR="${PROJECT_SOURCE_DIR}/tests/release/1")
