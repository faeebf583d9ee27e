# Made-up source files: for the suites of the readers, and the fuzzers' seeds.
add_library(test_sources STATIC gltf.c sources.c)
target_link_libraries(test_sources PUBLIC test_support mbj_formats)
mbj_warnings(test_sources RELAXED)
