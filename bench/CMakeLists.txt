# mbj-bench. scripts/bench builds and runs it, and docs/performance.md explains it.
pkg_check_modules(ASSIMP QUIET IMPORTED_TARGET assimp)
pkg_check_modules(JPEG QUIET IMPORTED_TARGET libjpeg)
if(NOT ASSIMP_FOUND OR NOT JPEG_FOUND)
    mbj_leave_out("the benchmark" "assimp and libjpeg-turbo")
    return()
endif()

file(GLOB baselines CONFIGURE_DEPENDS baselines/*.c)
file(GLOB sources CONFIGURE_DEPENDS *.c comparisons/*.c)
add_executable(mbj-bench ${sources} ${baselines} baselines/importer.cpp)
target_include_directories(mbj-bench PRIVATE .)
target_compile_definitions(mbj-bench PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(mbj-bench PRIVATE mbj_cli sample_files PkgConfig::ASSIMP PkgConfig::JPEG
    PkgConfig::WEBP ZLIB::ZLIB)
mbj_warnings(mbj-bench)

# `arm` compiles this for AArch64 when it runs. Building it here too keeps it from going stale.
add_library(bench_arm_player OBJECT arm/player.c)
target_include_directories(bench_arm_player PRIVATE .)
target_link_libraries(bench_arm_player PRIVATE mbj_formats mbj_runtime)
mbj_warnings(bench_arm_player)

# A game would let the compiler fuse multiplies and adds, which the tools forbid.
set_source_files_properties(${baselines} PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=fast")
