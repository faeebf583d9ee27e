mbj_suite(export mbj_formats PkgConfig::CJSON ZLIB::ZLIB sample_files)
target_compile_definitions(test_export PRIVATE
    C_COMPILER="${CMAKE_C_COMPILER}" CXX_COMPILER="${CMAKE_CXX_COMPILER}")

add_subdirectory(gltf)
