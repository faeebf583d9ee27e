# The targets and the small files serve the tests in ../harden too. scripts/fuzz runs the programs.
file(GLOB sources CONFIGURE_DEPENDS targets/*.c seeds/*.c)
add_library(fuzz_targets STATIC ${sources})
target_include_directories(fuzz_targets PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(fuzz_targets PRIVATE _GNU_SOURCE) # memmem
target_link_libraries(fuzz_targets PUBLIC test_sources mbj_cli mbj_sample_level ZLIB::ZLIB)
mbj_warnings(fuzz_targets RELAXED)

add_executable(write-seeds write_seeds.c)
target_link_libraries(write-seeds PRIVATE fuzz_targets sample_files PkgConfig::STB)
target_compile_definitions(write-seeds PRIVATE TESTS_DIR="${PROJECT_SOURCE_DIR}/tests"
    IMAGE_FILES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/../image/files")
mbj_warnings(write-seeds RELAXED)

# Every build compiles the entry points; only one that counts coverage can make a fuzzer of them.
add_library(fuzz_entry OBJECT fuzzer.c)
target_link_libraries(fuzz_entry PUBLIC fuzz_targets)
mbj_warnings(fuzz_entry RELAXED)
if(CMAKE_C_FLAGS MATCHES "fuzzer-no-link|inline-8bit-counters")
    add_executable(fuzzer EXCLUDE_FROM_ALL)
    target_link_libraries(fuzzer PRIVATE fuzz_entry)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
