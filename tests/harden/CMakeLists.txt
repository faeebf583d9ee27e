mbj_suite(harden fuzz_targets sample_files PkgConfig::STB PkgConfig::WEBP)
target_compile_definitions(test_harden PRIVATE
    FINDINGS_DIR="${CMAKE_CURRENT_SOURCE_DIR}/../fuzz/findings")
