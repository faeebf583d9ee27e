mbj_suite(image test_sources ZLIB::ZLIB)
target_compile_definitions(test_image PRIVATE IMAGE_FILES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/files")
