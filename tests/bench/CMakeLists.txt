# The benchmark fails where a baseline and the runtime disagree. Its times are not judged here.
if(NOT TARGET mbj-bench)
    return()
endif()

function(bench_test name comparisons)
    add_test(NAME ${name} COMMAND mbj-bench --only ${comparisons} ${ARGN})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION "left out")
endfunction()

set(morph ${CMAKE_CURRENT_SOURCE_DIR}/morph.gltf)

bench_test(bench md2,skin,frame,fade,lod,worst,memory,load,cull,rooms)
# No baseline plays morph targets, so the comparisons of players must pass over that file.
bench_test(bench_morph frame,fade,worst,memory ${morph})
bench_test(bench_textures textures,files ${PROJECT_BINARY_DIR}/samples/sword.md2)

# A cell with a dash would mean that a peer gave no result.
bench_test(bench_glb load ${PROJECT_BINARY_DIR}/samples/squire.glb)
set_property(TEST bench_glb APPEND PROPERTY FAIL_REGULAR_EXPRESSION " - [|]")

find_program(NODE_PROGRAM node)
if(NOT NODE_PROGRAM OR NOT EXISTS ${PROJECT_SOURCE_DIR}/bench/gltf/node_modules/gltfpack)
    mbj_leave_out("the test of the comparison with gltfpack" "node, and npm ci in bench/gltf")
    return()
endif()

bench_test(bench_size size ${morph})
set_property(TEST bench_size APPEND PROPERTY FAIL_REGULAR_EXPRESSION " - [|]")
