# mbj-bench. scripts/bench builds and runs it, and docs/performance.md explains it.
file(GLOB baselines CONFIGURE_DEPENDS baselines/*.c)
file(GLOB sources CONFIGURE_DEPENDS *.c comparisons/*.c)
add_executable(mbj-bench ${sources} ${baselines})
target_include_directories(mbj-bench PRIVATE .)
target_link_libraries(mbj-bench PRIVATE mbj_convert sample_files)
mbj_warnings(mbj-bench)

# A game would let the compiler fuse multiplies and adds, which the tools forbid.
set_source_files_properties(${baselines} PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=fast")
