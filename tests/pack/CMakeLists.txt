mbj_suite(pack test_packed)
target_compile_definitions(test_pack PRIVATE RELEASE_DIR="${PROJECT_SOURCE_DIR}/tests/release")
