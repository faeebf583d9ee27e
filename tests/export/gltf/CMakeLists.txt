add_executable(write-glb-cases write_cases.c ../figures.c)
target_link_libraries(write-glb-cases PRIVATE mbj_formats mbj_pack mbj_texture PkgConfig::CJSON
                      sample_files)
mbj_warnings(write-glb-cases RELAXED)

find_program(NODE_PROGRAM node)
if(NOT NODE_PROGRAM OR NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/node_modules/three)
    mbj_leave_out("the glTF test" "node, and npm ci in tests/export/gltf")
    return()
endif()

set(folder ${PROJECT_BINARY_DIR}/samples)
set(samples ${folder}/squire.txt ${folder}/squire.obj)

# Adds a sample, and the MBJ file that a tool makes of it.
function(add_converted_sample tool sample)
    set(converted ${CMAKE_CURRENT_BINARY_DIR}/${sample}.mbj)
    add_test(NAME gltf_${tool} COMMAND ${tool} ${folder}/${sample} -o ${converted} ${ARGN})
    set_tests_properties(gltf_${tool} PROPERTIES FIXTURES_SETUP gltf_samples)
    set(samples ${samples} ${folder}/${sample} ${converted} PARENT_SCOPE)
endfunction()

add_converted_sample(md2conv squire.md2 --weapon ${folder}/sword.md2)
add_converted_sample(ms3dconv squire.ms3d)
add_converted_sample(trextract level4.tr4)

add_test(NAME gltf COMMAND ${NODE_PROGRAM} ${CMAKE_CURRENT_SOURCE_DIR}/check.js
         $<TARGET_FILE:write-glb-cases> ${samples})
set_tests_properties(gltf PROPERTIES TIMEOUT 600 FIXTURES_REQUIRED gltf_samples)
