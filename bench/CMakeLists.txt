# mbj-bench. scripts/bench builds and runs it, and docs/performance.md explains it.
pkg_check_modules(ASSIMP QUIET IMPORTED_TARGET assimp)
if(NOT ASSIMP_FOUND)
    mbj_leave_out("the benchmark" "assimp")
    return()
endif()

file(GLOB baselines CONFIGURE_DEPENDS baselines/*.c)
file(GLOB sources CONFIGURE_DEPENDS *.c comparisons/*.c)
add_executable(mbj-bench ${sources} ${baselines} baselines/importer.cpp)
target_include_directories(mbj-bench PRIVATE .)
target_compile_definitions(mbj-bench PRIVATE
    MEASURE_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/gltf/measure.js")
target_link_libraries(mbj-bench PRIVATE mbj_cli sample_files PkgConfig::ASSIMP)
mbj_warnings(mbj-bench)

# A game would let the compiler fuse multiplies and adds, which the tools forbid.
set_source_files_properties(${baselines} PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=fast")
