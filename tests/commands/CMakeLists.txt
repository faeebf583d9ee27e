# Runs command lines within a test: for the suites of the layers from lib/convert up.
add_library(test_commands STATIC harness.c)
target_link_libraries(test_commands PUBLIC test_support mbj_cli sample_files)
mbj_warnings(test_commands RELAXED)
