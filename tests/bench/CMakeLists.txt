# The benchmark fails where a baseline and the runtime disagree. Its times are not judged here.
if(TARGET mbj-bench)
    add_test(NAME bench COMMAND mbj-bench --only md2,skin,frame,fade,lod,worst,memory,load,cull,rooms
        --release-1 $<TARGET_FILE:mbjtool>)
    add_test(NAME bench_textures
        COMMAND mbj-bench --only textures,files ${PROJECT_BINARY_DIR}/samples/sword.md2)
    set_tests_properties(bench bench_textures PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION "left out")
endif()
